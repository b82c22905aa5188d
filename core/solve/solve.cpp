#include "core/solve/solve.h"

#include "core/market/cancellation.h"
#include "core/solve/audit.h"
#include "core/solve/each_group.h"
#include "core/solve/methods.h"
#include "core/solve/network/network.h"
#include "core/solve/semi_lagrangian/posted_price.h"
#include "core/solve/semi_lagrangian/replay.h"
#include "core/solve/semi_lagrangian/rows.h"

#include <chrono>

namespace mfg {
namespace {

SearchResult searchForPrice(History& history, const SolveOptions& options) {
    checkMethodFits(*history.market, options.stop);
    if (history.market->postedPrice)
        return answerPostedPrice(history, options);
    return infoOf(history.market->scenario.solver.method).search(history, options);
}

} // namespace

void checkMethodFits(const Market& market, const std::stop_token& stop) {
    if (!market.postedPrice)
        infoOf(market.scenario.solver.method).checkFit(market, stop);
}

Solution solve(std::shared_ptr<const Market> market, const SolveOptions& options) {
    return solveBy(searchForPrice, std::move(market), options);
}

Solution alongAnotherPath(const Solution& solution, std::shared_ptr<const Market> market,
                          const std::stop_token& stop) {
    Solution other{{market, latticesOf(*market), {}}, {}, solution.summary};
    if (solution.history.working) {
        showOnRows(other.history, *solution.history.working);
        other.fields = replayAll(other.history, other.history.size() - 1, stop);
        return other;
    }
    const auto retrace = [&](History& history, const SolveOptions&) {
        return retraceNetwork(solution, history);
    };
    other = solveBy(retrace, std::move(market), {stop});
    throwIfStopped(stop);
    other.summary.seconds = solution.summary.seconds;
    return other;
}

Solution solveBy(const SearchFunction& search, std::shared_ptr<const Market> market,
                 const SolveOptions& options) {
    const auto start = std::chrono::steady_clock::now();
    Solution solution;
    History& history = solution.history;
    history.lattices = latticesOf(*market);
    history.market = std::move(market);
    try {
        const SearchResult result = search(history, options);
        const int last = history.size() - 1;
        std::vector<std::shared_ptr<const Fields>> fields(history.market->groups.size());
        std::vector<Audit> audits(fields.size());
        forEachGroup(*history.market, [&](int group) {
            Fields own = replay(history.scheme(), last, options.stop, group);
            audits[static_cast<std::size_t>(group)] = audit(history.scheme(), own, result, options.stop);
            fields[static_cast<std::size_t>(group)] = std::make_shared<const Fields>(
                fieldsOnRows(history, std::move(own), history[last].demandOf(group), options.stop));
        });
        solution.summary = withEvidence(result.summary, history.scheme(), audits);
        solution.summary.clearingResidual = history.last().clearingResidual;
        solution.fields = FieldSet(std::move(fields));
    } catch (const Cancelled&) {
        solution.summary.reason = StopReason::Cancelled;
    }
    solution.summary.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return solution;
}

} // namespace mfg

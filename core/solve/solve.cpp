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

SearchResult searchForPrice(IterationLog& log, const SolveOptions& options) {
    checkMethodFits(*log.market, options.stop);
    if (log.market->postedPrice)
        return answerPostedPrice(log, options);
    return infoOf(log.market->scenario.solver.method).search(log, options);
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
    if (solution.log.working) {
        showOnRows(other.log, *solution.log.working);
        other.fields = replayAll(other.log, other.log.size() - 1, stop);
        return other;
    }
    const auto retrace = [&](IterationLog& log, const SolveOptions&) {
        return retraceNetwork(solution, log);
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
    IterationLog& log = solution.log;
    log.lattices = latticesOf(*market);
    log.market = std::move(market);
    try {
        const SearchResult result = search(log, options);
        const int last = log.size() - 1;
        std::vector<std::shared_ptr<const Fields>> fields(log.market->groups.size());
        std::vector<Audit> audits(fields.size());
        forEachGroup(*log.market, [&](int group) {
            Fields own = replay(log.scheme(), last, options.stop, group);
            audits[static_cast<std::size_t>(group)] = audit(log.scheme(), own, result, options.stop);
            fields[static_cast<std::size_t>(group)] = std::make_shared<const Fields>(
                fieldsOnRows(log, std::move(own), log[last].demandOf(group), options.stop));
        });
        solution.summary = withEvidence(result.summary, log.scheme(), audits);
        solution.summary.clearingResidual = log.last().clearingResidual;
        solution.fields = FieldSet(std::move(fields));
    } catch (const Cancelled&) {
        solution.summary.reason = StopReason::Cancelled;
    }
    solution.summary.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return solution;
}

} // namespace mfg

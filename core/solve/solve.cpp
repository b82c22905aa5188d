#include "core/solve/solve.h"

#include "core/market/cancellation.h"
#include "core/market/parallel.h"
#include "core/market/stopwatch.h"
#include "core/solve/audit.h"
#include "core/solve/methods.h"
#include "core/solve/network/network.h"
#include "core/solve/semi_lagrangian/replay.h"
#include "core/solve/semi_lagrangian/resampled_fields.h"
#include "core/solve/semi_lagrangian/semi_lagrangian.h"

namespace mfg {
namespace {

SearchResult searchForPrice(IterationLog& log, const SolveOptions& options) {
    checkMethodFits(*log.market, options.stop);
    return log.market->postedPrice ? answerPostedPrice(log, options)
                                   : infoOf(log.market->scenario.solver.method).search(log, options);
}

void addFieldsAndEvidence(Solution& solution, const SearchResult& result, const std::stop_token& stop) {
    const IterationLog& log = solution.log;
    std::vector<std::shared_ptr<const Fields>> fields(log.market->groups.size());
    std::vector<Audit> audits(fields.size());
    parallelFor(log.market->groupCount(), [&](int group) {
        const Iteration& answer = log.last();
        Fields own =
            answer.scheme ? replay(*answer.scheme, group, stop) : answer.snapshot->fields(*log.market, stop);
        audits[static_cast<std::size_t>(group)] = audit(log, own, result, stop);
        fields[static_cast<std::size_t>(group)] = std::make_shared<const Fields>(
            answer.scheme
                ? resampledFields(std::move(own), *answer.scheme, *log.market, answer.demandOf(group), stop)
                : std::move(own));
    });
    solution.summary = withEvidence(result.summary, audits);
    solution.summary.clearingResidual = log.last().clearingResidual;
    solution.fields = FieldSet(std::move(fields));
}

} // namespace

void checkMethodFits(const Market& market, const std::stop_token& stop) {
    if (!market.postedPrice)
        infoOf(market.scenario.solver.method).checkFit(market, stop);
}

Solution solve(std::shared_ptr<const Market> market, const SolveOptions& options) {
    return solveBy(searchForPrice, std::move(market), options);
}

Solution solveOrThrow(Market market, const std::stop_token& stop) {
    Solution solution = solve(std::make_shared<const Market>(std::move(market)), {stop});
    throwIfStopped(stop);
    if (solution.summary.refusal)
        throw InputError(*solution.summary.refusal);
    return solution;
}

Solution alongAnotherPath(const Solution& solution, std::shared_ptr<const Market> market,
                          const std::stop_token& stop) {
    if (solution.log.last().scheme) {
        Solution other{{std::move(market)}, {}, solution.summary};
        SchemeIterations iterations;
        for (const auto& iteration : solution.log.iterations)
            iterations.push_back(iteration->scheme);
        extendLog(other.log, iterations, Progress::Finished);
        other.fields = replayAll(other.log, other.log.size() - 1, stop);
        return other;
    }
    const auto retrace = [&](IterationLog& log, const SolveOptions&) {
        return retraceNetwork(solution, log);
    };
    Solution other = solveBy(retrace, std::move(market), {stop});
    throwIfStopped(stop);
    other.summary.seconds = solution.summary.seconds;
    return other;
}

Solution solveBy(const SearchFunction& search, std::shared_ptr<const Market> market,
                 const SolveOptions& options) {
    const Stopwatch watch;
    Solution solution{{std::move(market)}, {}, {}};
    try {
        if (const SearchResult result = search(solution.log, options); result.summary.refusal)
            solution.summary = result.summary;
        else
            addFieldsAndEvidence(solution, result, options.stop);
    } catch (const Cancelled&) {
        solution.summary.reason = StopReason::Cancelled;
    }
    solution.summary.seconds = watch.seconds();
    return solution;
}

} // namespace mfg

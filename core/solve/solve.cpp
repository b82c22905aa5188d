#include "core/solve/solve.h"

#include "core/market/cancellation.h"
#include "core/solve/methods.h"
#include "core/solve/response/escape_watch.h"
#include "core/solve/response/noise_step.h"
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

/// Measures mass and storage on the returned density itself.
Summary auditDensity(const Market& market, const Fields& fields, const SearchResult& result,
                     const std::stop_token& stop) {
    const Grid& grid = market.agents().grid;
    Summary summary = result.summary;
    const Series holdings = grid.holdings(fields.padding);
    const Interval safe = safeStretch(grid, fields.padding);
    double massAtWalls = 0;
    double reflected = 0;
    for (int k = 0; k <= grid.timeSteps; ++k) {
        throwIfStopped(stop);
        const auto mass = fields.density.row(k).transpose() * grid.dx();
        summary.massError = std::max(summary.massError, std::abs(mass.sum() - 1));
        if (k > 0)
            reflected += grid.dx() * NoiseStep::reflection(market.agents().noise.weight(grid), mass[0],
                                                           mass[mass.size() - 1]);
        summary.storageError = std::max(
            summary.storageError, std::abs((mass * holdings).sum() - result.meanHoldings[k] - reflected));
        const auto massAtEnds = [&](int left, int right) {
            return mass.head(left).sum() + mass.tail(right).sum();
        };
        summary.massOutsideWindow =
            std::max(summary.massOutsideWindow, massAtEnds(fields.padding.left, fields.padding.right));
        if (summary.pathsEscape) {
            const int margin = fields.padding.left + static_cast<int>(safe.min);
            massAtWalls = std::max(massAtWalls, massAtEnds(margin, margin));
        }
    }
    // Walls that hold agents back make this the answer to another market.
    if (massAtWalls > 1e-9)
        summary.reason = StopReason::AgentsEscape;
    return summary;
}

} // namespace

void checkMethodFits(const Market& market, const std::stop_token& stop) {
    if (!market.postedPrice)
        infoOf(market.scenario.solver.method).checkFit(market, stop);
}

Solution solve(std::shared_ptr<const Market> market, const SolveOptions& options) {
    return solveBy(searchForPrice, std::move(market), options);
}

Solution solveBy(const SearchFunction& search, std::shared_ptr<const Market> market,
                 const SolveOptions& options) {
    const auto start = std::chrono::steady_clock::now();
    Solution solution;
    History& history = solution.history;
    history.lattice = market->agents().lattice;
    history.market = std::move(market);
    try {
        const SearchResult result = search(history, options);
        const int last = history.size() - 1;
        Fields fields = replay(history.scheme(), last, options.stop);
        solution.summary = auditDensity(*history.scheme().market, fields, result, options.stop);
        solution.summary.clearingResidual = history.last().clearingResidual;
        solution.fields = std::make_shared<const Fields>(
            fieldsOnRows(history, std::move(fields), history[last].demand, options.stop));
    } catch (const Cancelled&) {
        solution.summary.reason = StopReason::Cancelled;
    }
    solution.summary.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return solution;
}

} // namespace mfg

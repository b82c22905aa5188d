#include "core/analysis/economics/price_response.h"

#include "core/edits/experiments.h"
#include "core/market/cancellation.h"
#include "core/market/feasibility.h"
#include "core/solve/solve.h"

namespace mfg {
namespace {

struct Disturbance {
    int step;
    double quantity;
};

/// Nothing if the disturbed market does not clear.
std::optional<Series> disturbedPrice(const IterationLog& base, Disturbance extra,
                                     const std::stop_token& stop) {
    Series more = Series::Zero(base.market->timeline.timeSteps);
    more[extra.step] = extra.quantity / base.market->timeline.dt();
    auto market = std::make_shared<const Market>(withExtraSupply(base.solvedOn(), more, more));
    if (whyCannotClear(*market))
        return std::nullopt;
    const Solution solution = solve(std::move(market), {.stop = stop, .warmStart = base.stepPrice()});
    throwIfStopped(stop);
    return solution.summary.converged() ? std::optional(solution.log.last().price) : std::nullopt;
}

} // namespace

PriceResponse measurePriceResponse(Scenario scenario, const std::stop_token& stop,
                                   const std::function<void(double)>& onProgress) {
    scenario.solver = {.spaceSteps = std::min(scenario.solver.spaceSteps, 400),
                       .timeSteps = std::min(scenario.solver.timeSteps, 100),
                       .timing = Timing::Paper}; // It keeps the spike on one row.
    // The map is of the equilibrium, with a supply known in advance.
    endExperiment(scenario, Experiment::Auction);
    endExperiment(scenario, Experiment::RandomSupply);
    const Solution base = solveOrThrow(buildMarket(scenario, stop), stop);
    const Grid& grid = base.log.market->agents().grid;
    const int steps = grid.timeSteps;
    PriceResponse response{grid, Field::Zero(steps, steps)};

    // A whole cell leaves the agents placed among the nodes as before, so the grid's own ripple cancels.
    double quantity = 0;
    for (const Group& group : base.log.market->groups)
        quantity += group.size * group.grid.dx();
    if (quantity == 0)
        quantity = 1e-3 * base.log.market->volume * grid.dt();
    for (int s = 0; s < steps; ++s) {
        const auto more = disturbedPrice(base.log, {s, quantity}, stop);
        const auto less = disturbedPrice(base.log, {s, -quantity}, stop);
        if (more && less) {
            response.change.col(s) = (*more - *less) / (2 * quantity);
            // Away from the spike the response is continuous, so the step before stands in for it.
            response.change(s, s) = steps == 1 ? 0 : response.change(s == 0 ? 1 : s - 1, s);
        } else {
            ++response.failures;
        }
        if (onProgress)
            onProgress((s + 1.0) / steps);
    }
    return response;
}

} // namespace mfg

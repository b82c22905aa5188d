#include "core/analysis/accuracy/reference.h"

#include "core/market/cancellation.h"
#include "core/solve/solve.h"

namespace mfg {

void checkPriceIsSought(const Market& market) {
    if (market.postedPrice)
        throw InputError("The price is posted, not solved for, so it has no error to measure.");
    if (market.risk)
        throw InputError("The scheme cannot solve a random supply, so there are no methods to compare.");
}

Solution solveWith(Scenario scenario, const SolverSettings& settings, const std::stop_token& stop) {
    scenario.solver = settings;
    return solveOrThrow(buildMarket(scenario, stop), stop);
}

bool averagesSamples(const Market& market) {
    return (SupplyCurve(*market.supplyCurve).onRows(market.timeline, true, {}).base != market.supply.base)
        .any();
}

std::optional<Solution> bestByCharacteristics(const Scenario& scenario, const std::stop_token& stop) {
    try {
        Solution solution = solveWith(scenario,
                                      {.method = Method::Characteristics,
                                       .spaceSteps = scenario.solver.spaceSteps,
                                       .timeSteps = scenario.solver.timeSteps,
                                       .tolerance = 1e-9},
                                      stop);
        if (solution.summary.clearingResidual < 1e-6 * solution.log.market->agents().typicalRate() &&
            lastChangeOf(solution) < 1e-5 && !averagesSamples(*solution.log.market) &&
            solution.summary.reason != StopReason::IterationLimit)
            return solution;
    } catch (const InputError&) {
        // Outside its range; the caller has other ways.
    }
    return std::nullopt;
}

double lastChangeOf(const Solution& solution) {
    const auto* resolution = solution.summary.diagnostic<CrowdResolution>();
    return resolution ? resolution->priceChange : 0;
}

} // namespace mfg

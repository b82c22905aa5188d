#include "core/analysis/economics/foresight.h"

#include "core/analysis/accuracy/refinement.h"
#include "core/analysis/economics/welfare.h"
#include "core/market/cancellation.h"

namespace mfg {
namespace {

std::optional<Solution> solveWithForesight(const Solution& solution, int path, const std::stop_token& stop,
                                           int& iterations) {
    const Market& market = *solution.log.market;
    Scenario scenario = withForesight(market.scenario, market.news, path);
    scenario.solver.pace.clear();
    try {
        const Solution found = solveOrThrow(buildMarket(scenario, stop), stop);
        iterations += found.log.size();
        return found.summary.converged() ? std::optional(found) : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

} // namespace

std::optional<Series> foresightPriceOf(const Solution& solution, Care care, const std::stop_token& stop,
                                       int& iterations) {
    std::optional<Solution> foreseen =
        solveWithForesight(solution, solution.log.market->news.shown, stop, iterations);
    if (!foreseen)
        return std::nullopt;
    if (care == Care::Refined && foreseen->log.market->accuracy > 0)
        refine(*foreseen, {stop, usualBudget / 4}, iterations);
    return foreseen->log.last().price;
}

std::optional<double> valueOfKnowing(const Solution& solution, const std::stop_token& stop, int& iterations) {
    const News& news = solution.log.market->news;
    const std::optional<Welfare> unknowing = welfareOf(solution);
    if (!unknowing || !solution.log.market->refillingGroups().empty())
        return std::nullopt;
    double gain = 0;
    for (int path = 0; news.pathCount() > 1 && path < news.pathCount(); ++path) {
        const std::optional<Solution> foreseen = solveWithForesight(solution, path, stop, iterations);
        const std::optional<Welfare> knowing = foreseen ? welfareOf(*foreseen) : std::nullopt;
        if (!knowing)
            return std::nullopt;
        gain += news.path(path).chance * (knowing->total() - unknowing->total());
    }
    // Less than this is the solver's tolerance.
    const Market& market = *solution.log.market;
    return std::abs(gain) > 1e-7 * market.timeline.horizon * market.volume * market.priceLevel ? gain : 0;
}

} // namespace mfg

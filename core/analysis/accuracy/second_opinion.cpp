#include "core/analysis/accuracy/second_opinion.h"

#include "core/analysis/accuracy/reference.h"

namespace mfg {
namespace {

// Errors are absolute until seekSecondOpinion() scales them.

double distanceBetween(const Series& price, const Series& other) {
    return (price - other).abs().maxCoeff();
}

/// The scheme is of first order on smooth markets, so the finer price is off by about its distance from the
/// coarser one. Kinks and walls lower the order; twice that distance allows for it.
SecondOpinion refineScheme(const Scenario& scenario, const Digest& first, const std::stop_token& stop) {
    constexpr double mostNodes = 6e6;
    const SolverSettings standard;
    Grid grid = first.grid;
    while (grid.spaceSteps < 4 * std::max(first.grid.spaceSteps, standard.spaceSteps) &&
           4.0 * static_cast<double>(grid.nodes()) < mostNodes) {
        grid.spaceSteps *= 2;
        grid.timeSteps *= 2;
    }

    const auto solveOn = [&](int divisor) {
        const Solution solution = solveWith(scenario,
                                            {.spaceSteps = std::max(2, grid.spaceSteps / divisor),
                                             .timeSteps = std::max(1, grid.timeSteps / divisor)},
                                            stop);
        return std::pair{priceOnSteps(digestOf(solution), first.grid.timeSteps),
                         solution.summary.converged()};
    };
    const auto [fine, fineCleared] = solveOn(1);
    const auto [coarse, coarseCleared] = solveOn(2);
    const bool finer = grid.timeSteps > first.grid.timeSteps;
    if (!finer)
        grid = {{grid.horizon, grid.timeSteps / 2}, grid.domain, grid.spaceSteps / 2};
    return {"the semi-Lagrangian scheme on " + nameOf(grid), finer ? fine : coarse,
            distanceBetween(first.price, fine) + 2 * distanceBetween(coarse, fine),
            fineCleared && coarseCleared};
}

SecondOpinion solveAnotherWay(const Scenario& scenario, const Digest& first, const std::stop_token& stop) {
    const std::optional<Solution> best = bestByCharacteristics(scenario, stop);
    if (!best)
        return refineScheme(scenario, first, stop);
    const Series& price = best->history.last().price;
    return {scenario.solver.method == Method::Characteristics ? "the same method at a tolerance of 1e-9"
                                                              : "the method of characteristics",
            price,
            1.05 * distanceBetween(first.price, price) +
                (3 * lastChangeOf(*best) + 1e-10) * price.abs().maxCoeff()};
}

} // namespace

int SecondOpinion::digits() const {
    return static_cast<int>(std::clamp(std::floor(-std::log10(error)), 0.0, 10.0));
}

std::string SecondOpinion::verdict() const {
    if (!converged)
        return "No verdict: " + source + " did not converge, so it cannot vouch for this price.";
    if (priceIsZero)
        return "The price is zero throughout, to within " +
               roughly(std::max(error + price.abs().maxCoeff(), 1e-15), 1) + ", judged by " + source + '.';
    const std::string trust = digits() == 0   ? "Trust no digit"
                              : digits() == 1 ? "Trust 1 digit"
                                              : "Trust " + std::to_string(digits()) + " digits";
    const std::string size = error >= 0.995  ? roughly(error, 2) + " times"
                             : error >= 1e-3 ? roughly(100 * error, 2) + "% of"
                                             : roughly(std::max(error, 1e-10), 2) + " of";
    return trust + " of the price: it is off by up to " + size + " its largest value, judged by " + source +
           '.' + (lostDetail > error / 2 ? " Most of that is supply that changes within a time step." : "");
}

SecondOpinion seekSecondOpinion(const Solution& solution, const std::stop_token& stop) {
    const Market& market = *solution.history.market;
    checkPriceIsSought(market);
    const Digest first = digestOf(solution);
    SecondOpinion opinion = solveAnotherWay(market.scenario, first, stop);
    // On one grid every method sees the same averaged supply, so their agreement says nothing about that.
    const auto marginalImpact = [&](double rate) { return market.agents().impact.slope(rate); };
    const Series& supply = market.supply.total;
    const Series shift =
        supply.unaryExpr(marginalImpact) - (supply + market.supply.averagedOut).unaryExpr(marginalImpact);
    const std::optional<double> size = sizeOfPrice(first, opinion.price);
    opinion.priceIsZero = !size;
    opinion.lostDetail = shift.abs().maxCoeff() / size.value_or(1);
    opinion.error = opinion.error / size.value_or(1) + opinion.lostDetail;
    return opinion;
}

} // namespace mfg

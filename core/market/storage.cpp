#include "core/market/storage.h"

#include "core/market/settings_check.h"
#include "core/market/supply_curve.h"

namespace mfg {
namespace {

InputError supplyError(const Scenario& scenario, const std::string& rule) {
    if (!scenario.hasFixedSupply()) { // Then only a load can be more than the market bears.
        const auto load = std::ranges::find(scenario.consumers, "", &PartySpec::curve);
        if (load != scenario.consumers.end())
            return Formula({Key::Load, static_cast<int>(load - scenario.consumers.begin())}, scenario)
                .error(rule);
    }
    const Key key = supplyKey(scenario);
    const std::string* formula = scenario.formula(key);
    return {key,
            formula ? inQuotes(*formula) : "a list of " + std::to_string(scenario.supply.values.get().size()),
            rule};
}

} // namespace

InputError cannotClear(const Scenario& scenario, Excess excess, const std::string& cause,
                       const std::string& remedy) {
    const Key bound = excess == Excess::Glut ? Key::PriceFloor : Key::PriceCap;
    return supplyError(scenario, (scenario.hasFixedSupply() ? "No price can clear this supply: "
                                                            : "No price can clear the market: ") +
                                     cause + ". " + remedy + ", or set " + pathOf(bound) + '.')
        .curedBy(bound);
}

InputError cannotRefill(const Scenario& scenario, int group, const std::string& cause) {
    return {
        Key::Refill, "true", cause + ", or set refill = false.", {}, scenario.ownerOf({Key::Refill, group})};
}

InputError cannotRefill(const Scenario& scenario, int group, Excess excess) {
    return cannotRefill(scenario, group,
                        excess == Excess::Shortage
                            ? "The market clears only if the group ends with less than it began with, "
                              "because nobody can sell it enough. Raise a capacity, lower a load"
                            : "The market clears only if the group ends with more than it began with, "
                              "because nobody can take enough from it. Add a consumer");
}

Series accumulateHoldings(const Grid& grid, const Series& initialMass, const Series& supply) {
    Series mean(grid.timeSteps + 1);
    mean[0] = (initialMass * grid.holdings()).sum();
    for (int k = 0; k < grid.timeSteps; ++k)
        mean[k + 1] = mean[k] + grid.dt() * supply[k];
    return mean;
}

// A quarter of the window, plus the noise's reach and the furthest that the supply carries the mean that way.
Padding startingPadding(const Scenario& scenario, const Group& group) {
    const Grid& grid = group.grid;
    const Series& mean = group.meanHoldings;
    const Noise noise = group.noise;
    const double fall = mean[0] - mean.minCoeff();
    const double rise = mean.maxCoeff() - mean[0];
    if (std::max(fall, rise) > (widestPaddingInWindows - 1) * grid.domain.width())
        throw supplyError(scenario,
                          "The supply moves mean holdings by " + roughly(std::max(fall, rise), 3) +
                              ", more than " + std::to_string(widestPaddingInWindows - 1) +
                              " times the width of the domain. Scale the supply down or widen the domain.");
    if (noise.reach(grid) > (widestPaddingInWindows - 1) * grid.domain.width())
        throw Formula({Key::Noise, group.index}, scenario)
            .error("The noise carries agents as far as " + roughly(noise.reach(grid), 3) + ", more than " +
                   std::to_string(widestPaddingInWindows - 1) +
                   " times the width of the domain. Lower it or widen the domain.");
    const double margin = std::max(grid.spaceSteps / 4.0, 16.0) + noise.reach(grid) / grid.dx();
    const double left =
        std::max(std::ceil(margin + fall / grid.dx()), std::round(-group.followed.min * grid.spaceSteps));
    const double right =
        std::max(std::ceil(margin + rise / grid.dx()), std::round(group.followed.max * grid.spaceSteps));
    checkNodeCount(grid, left + right);
    return {static_cast<int>(left), static_cast<int>(right)};
}

} // namespace mfg

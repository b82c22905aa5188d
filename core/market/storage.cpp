#include "core/market/storage.h"

#include "core/market/settings_check.h"
#include "core/market/supply_curve.h"

#include <numbers>

namespace mfg {
namespace {

InputError supplyError(const Scenario& scenario, const std::string& rule) {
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
    return supplyError(scenario, "No price can clear this supply: " + cause + ". " + remedy + ", or set " +
                                     pathOf(bound) + '.')
        .curedBy(bound);
}

Series accumulateHoldings(const Grid& grid, const Series& initialMass, const Series& supply) {
    Series mean(grid.timeSteps + 1);
    mean[0] = (initialMass * grid.holdings()).sum();
    for (int k = 0; k < grid.timeSteps; ++k)
        mean[k + 1] = mean[k] + grid.dt() * supply[k];
    return mean;
}

// A wall reflects noise, which returns up to σ·√(dt/2) of holdings a step; only a supply beyond that is
// refused.
void checkStorage(const Scenario& scenario, const Grid& grid, const Series& mean, Noise noise) {
    for (int k = 1; k < mean.size(); ++k) {
        const double slack =
            1e-12 * grid.domain.width() + (k - 1) * noise.perStep(grid) / std::numbers::sqrt2;
        const bool full = mean[k] > grid.domain.max + slack;
        if (!full && mean[k] >= grid.domain.min - slack)
            continue;
        const double wall = full ? grid.domain.max : grid.domain.min;
        while (k > 1 && (mean[k - 1] - wall) * (mean[k] - wall) > 0)
            --k;
        const double time =
            grid.t(k - 1) + grid.dt() * std::max(0.0, (wall - mean[k - 1]) / (mean[k] - mean[k - 1]));
        throw cannotClear(scenario, full ? Excess::Glut : Excess::Shortage,
                          std::string("storage ") + (full ? "fills" : "empties") +
                              " at t = " + roughly(time, 3) +
                              ", when mean holdings reach the wall at x = " + roughly(wall),
                          "Scale the supply down, widen the domain, open the boundary");
    }
}

// A quarter of the window, plus the noise's reach and the furthest that the supply carries the mean that way.
Padding startingPadding(const Scenario& scenario, int group, const Grid& grid, const Series& mean,
                        Noise noise) {
    const double fall = mean[0] - mean.minCoeff();
    const double rise = mean.maxCoeff() - mean[0];
    if (std::max(fall, rise) > (widestPaddingInWindows - 1) * grid.domain.width())
        throw supplyError(scenario,
                          "The supply moves mean holdings by " + roughly(std::max(fall, rise), 3) +
                              ", more than " + std::to_string(widestPaddingInWindows - 1) +
                              " times the width of the domain. Scale the supply down or widen the domain.");
    if (noise.reach(grid) > (widestPaddingInWindows - 1) * grid.domain.width())
        throw Formula({Key::Noise, group}, scenario)
            .error("The noise carries agents as far as " + roughly(noise.reach(grid), 3) + ", more than " +
                   std::to_string(widestPaddingInWindows - 1) +
                   " times the width of the domain. Lower it or widen the domain.");
    const double margin = std::max(grid.spaceSteps / 4.0, 16.0) + noise.reach(grid) / grid.dx();
    const double left = std::ceil(margin + fall / grid.dx());
    const double right = std::ceil(margin + rise / grid.dx());
    checkNodeCount(grid, left + right);
    return {static_cast<int>(left), static_cast<int>(right)};
}

} // namespace mfg

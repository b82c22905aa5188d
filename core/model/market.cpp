#include "core/model/market.h"

#include "core/model/cancellation.h"
#include "core/model/limits.h"

namespace mfg {
namespace {

void checkAtLeast(Key key, int value, int least) {
    if (value < least)
        throw InputError(key, std::to_string(value), "It must be at least " + std::to_string(least) + '.');
}

void checkSettings(const Scenario& scenario) {
    const SolverSettings& solver = scenario.solver;
    if (!(solver.tolerance.value() > 0) || !std::isfinite(solver.tolerance.value()))
        throw InputError(Key::Tolerance, solver.tolerance.text(), "It must be a positive number.");
    checkAtLeast(Key::MaxIterations, solver.maxIterations, 1);
    if (solver.maxIterations > limits::iterations)
        throw InputError(Key::MaxIterations, std::to_string(solver.maxIterations),
                         "The limit is 100,000 iterations.");
    for (const Key key : {Key::Noise, Key::Volatility})
        if (const Formula formula(key, scenario); scenario.uses(key) && formula.constant() != 0)
            throw formula.error("This version does not support " + std::string(infoOf(key).name) +
                                "; it must be 0.");
}

void checkNodeCount(const Grid& grid, double paddingCells) {
    const double nodes = (grid.spaceSteps + 1.0 + paddingCells) * (grid.timeSteps + 1.0);
    if (nodes <= static_cast<double>(limits::gridNodes))
        return;
    const bool blameSpace = grid.spaceSteps >= grid.timeSteps;
    throw InputError(blameSpace ? Key::SpaceSteps : Key::TimeSteps,
                     std::to_string(blameSpace ? grid.spaceSteps : grid.timeSteps),
                     "A grid of " + std::to_string(grid.spaceSteps) + " × " + std::to_string(grid.timeSteps) +
                         " steps has " + roughly(nodes / 1e6, 5) + " million nodes" +
                         (paddingCells > 0 ? ", counting the open boundary's padding" : "") +
                         "; the limit is 20 million grid nodes.");
}

Series sampleInitialMass(const Formula& formula, const Grid& grid, const std::stop_token& stop) {
    Evaluator density(formula);
    Series mass(grid.columns());
    for (int i = 0; i < mass.size(); ++i) {
        throwIfStopped(stop);
        mass[i] = density(grid.x(i));
    }
    // Rounding may leave a formula such as cos(pi*x/2) a hair below zero at its ends.
    if (Eigen::Index lowest = 0; mass.minCoeff(&lowest) < -1e-14 * mass.maxCoeff() && mass[lowest] < 0)
        throw formula.error("A density cannot be negative, but it is " + roughly(mass[lowest]) +
                            " at x = " + roughly(grid.x(static_cast<int>(lowest))) + '.');
    mass = mass.max(0);
    if (mass.sum() < 1e-290)
        throw formula.error("The density is empty: it is zero at every grid node between " +
                            roughly(grid.domain.min) + " and " + roughly(grid.domain.max) +
                            ". Widen it, or move it into the domain.");
    return mass / mass.sum();
}

Series accumulateHoldings(const Grid& grid, const Series& initialMass, const Series& supply) {
    Series mean(grid.timeSteps + 1);
    mean[0] = (initialMass * grid.holdings()).sum();
    for (int k = 0; k < grid.timeSteps; ++k)
        mean[k + 1] = mean[k] + grid.dt() * supply[k];
    return mean;
}

InputError supplyError(const Scenario& scenario, const std::string& rule) {
    const Key key = supplyKey(scenario);
    const std::string* formula = scenario.formula(key);
    return {key,
            formula ? inQuotes(*formula) : "a list of " + std::to_string(scenario.supply.values.get().size()),
            rule};
}

void checkStorage(const Scenario& scenario, const Grid& grid, const Series& mean) {
    const double slack = 1e-12 * grid.domain.width();
    for (int k = 1; k < mean.size(); ++k) {
        const bool full = mean[k] > grid.domain.max + slack;
        if (!full && mean[k] >= grid.domain.min - slack)
            continue;
        const double wall = full ? grid.domain.max : grid.domain.min;
        const double time =
            grid.t(k - 1) + grid.dt() * std::max(0.0, (wall - mean[k - 1]) / (mean[k] - mean[k - 1]));
        throw supplyError(scenario, std::string("No price can clear this supply: storage ") +
                                        (full ? "fills" : "empties") + " at t = " + roughly(time, 3) +
                                        ", when mean holdings reach the wall at x = " + roughly(wall) +
                                        ". Scale the supply down, widen the domain or open the boundary.");
    }
}

/// A quarter of the window, plus the furthest that the supply carries the mean that way.
Padding startingPadding(const Scenario& scenario, const Grid& grid, const Series& mean) {
    const double fall = mean[0] - mean.minCoeff();
    const double rise = mean.maxCoeff() - mean[0];
    if (std::max(fall, rise) > (widestPaddingInWindows - 1) * grid.domain.width())
        throw supplyError(scenario,
                          "The supply moves mean holdings by " + roughly(std::max(fall, rise), 3) +
                              ", more than " + std::to_string(widestPaddingInWindows - 1) +
                              " times the width of the domain. Scale the supply down or widen the domain.");
    const double margin = std::max(grid.spaceSteps / 4.0, 16.0);
    const double left = std::ceil(margin + fall / grid.dx());
    const double right = std::ceil(margin + rise / grid.dx());
    checkNodeCount(grid, left + right);
    return {static_cast<int>(left), static_cast<int>(right)};
}

std::optional<Series> sampleInitialPrice(const Scenario& scenario, const Grid& grid) {
    if (trimmed(scenario.solver.initialPrice).empty())
        return std::nullopt;
    Evaluator price(Formula(Key::InitialPrice, scenario));
    return Series(grid.times(grid.timeSteps).unaryExpr([&](double t) { return price(t); }));
}

} // namespace

Grid buildGrid(const Scenario& scenario) {
    const Formula horizon(Key::Horizon, scenario);
    const Grid grid{{Formula(Key::Domain, scenario.domainMin, scenario.parameters).constant(),
                     Formula(Key::Domain, scenario.domainMax, scenario.parameters).constant()},
                    horizon.constant(),
                    scenario.solver.spaceSteps,
                    scenario.solver.timeSteps};
    constexpr Interval workable{1e-12, 1e15};
    if (!workable.contains(grid.horizon))
        throw horizon.error(grid.horizon <= 0 ? "The horizon must be positive."
                                              : "The horizon must lie between 1e-12 and 1e15.");
    const std::string domain =
        '[' + formatNumber(grid.domain.min) + ", " + formatNumber(grid.domain.max) + ']';
    if (grid.domain.width() <= 0)
        throw InputError(Key::Domain, domain, "The lower end must be less than the upper end.");
    if (!workable.contains(grid.domain.width()) ||
        grid.domain.width() < 1e-8 * std::abs(grid.domain.centre()))
        throw InputError(
            Key::Domain, domain,
            "The width must lie between 1e-12 and 1e15, and be at least 1e-8 of the ends' size.");
    checkAtLeast(Key::SpaceSteps, grid.spaceSteps, 2);
    checkAtLeast(Key::TimeSteps, grid.timeSteps, 1);
    checkNodeCount(grid, 0);
    return grid;
}

Market buildMarket(const Scenario& scenario, const std::stop_token& stop) {
    checkSettings(scenario);
    const Grid grid = buildGrid(scenario);
    const Formula impact(Key::Impact, scenario);
    const Formula potential(Key::Potential, scenario);
    const Formula terminal(Key::Terminal, scenario);

    GridSupply supply = SupplyCurve(scenario, grid.horizon).onGrid(grid, stop);
    Series mass = sampleInitialMass(Formula(Key::Density, scenario), grid, stop);
    Series mean = accumulateHoldings(grid, mass, supply.total);
    Padding padding;
    if (scenario.boundary == Boundary::Walls)
        checkStorage(scenario, grid, mean);
    else
        padding = startingPadding(scenario, grid, mean);

    const double largestSupply = supply.total.abs().maxCoeff();
    const double typicalRate = std::max(largestSupply, grid.domain.width() / grid.horizon);
    const RateScales scales{
        std::max(largestSupply / 10, typicalRate / 1000), typicalRate,
        std::max(4 * typicalRate, (2 * widestPaddingInWindows + 1) * grid.domain.width() / grid.dt())};
    return {scenario,
            grid,
            std::move(supply),
            std::move(mass),
            std::move(mean),
            typicalRate,
            Impact(impact, scales),
            potential,
            terminal,
            std::make_shared<const Lattice>(sampleLattice(potential, terminal, grid, padding, stop)),
            sampleInitialPrice(scenario, grid)};
}

} // namespace mfg

#include "core/market/market.h"

#include "core/market/cancellation.h"
#include "core/scenario/limits.h"

namespace mfg {
namespace {

double sizeOfChance(Key key, const Scenario& scenario) {
    if (!scenario.uses(key))
        return 0;
    const Formula formula(key, scenario);
    if (formula.constant() < 0)
        throw formula.error("It cannot be negative.");
    return formula.constant();
}

/// Makes the supply one path of a random one, if it has any volatility.
std::optional<SupplyRisk> addSurprises(const Scenario& scenario, const Grid& grid, GridSupply& supply,
                                       const std::stop_token& stop) {
    const double volatility = sizeOfChance(Key::Volatility, scenario);
    if (volatility == 0)
        return std::nullopt;
    const SupplyRisk risk(grid, Formula(Key::Reversion, scenario).constant(), supply.scale * volatility);
    supply.total += risk.strayAfter(risk.drawShocks({Luck::Use::Supply, scenario.supply.seed}, stop));
    if (!(supply.total.abs() <= limits::magnitude).all())
        throw Formula(Key::Volatility, scenario)
            .error("The shocks grow without bound. Use a larger reversion.");
    return risk;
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

Series samplePrice(Key key, const Scenario& scenario, const Grid& grid) {
    Evaluator price(Formula(key, scenario));
    return grid.times(grid.timeSteps).unaryExpr([&](double t) { return price(t); });
}

std::optional<Series> sampleInitialPrice(const Scenario& scenario, const Grid& grid) {
    if (trimmed(scenario.solver.initialPrice).empty())
        return std::nullopt;
    return samplePrice(Key::InitialPrice, scenario, grid);
}

std::optional<double> paceOf(const Scenario& scenario) {
    if (trimmed(scenario.solver.pace).empty())
        return std::nullopt;
    const Formula pace(Key::Pace, scenario);
    if (pace.constant() <= 0 || pace.constant() > 1)
        throw pace.error("It must be above 0 and at most 1.");
    return pace.constant();
}

std::optional<Series> samplePostedPrice(const Scenario& scenario, const Grid& grid) {
    if (scenario.uses(Key::PostedFormula))
        return samplePrice(Key::PostedFormula, scenario, grid);
    if (!scenario.uses(Key::PostedValues))
        return std::nullopt;
    const Polyline samples{scenario.postedPrice.times.get(), scenario.postedPrice.values.get()};
    samples.check(Key::PostedTimes, Key::PostedValues);
    return Series(Series::NullaryExpr(
        grid.timeSteps, [&](Eigen::Index k) { return samples.onGrid(grid, static_cast<int>(k)); }));
}

} // namespace

Market buildMarket(const Scenario& scenario, const std::stop_token& stop) {
    checkSettings(scenario);
    const Grid grid = buildGrid(scenario);
    const Formula impact(Key::Impact, scenario);
    const Formula potential(Key::Potential, scenario);
    const Formula terminal(Key::Terminal, scenario);

    GridSupply supply = SupplyCurve(scenario, grid.horizon).onGrid(grid, stop);
    const std::optional<SupplyRisk> risk = addSurprises(scenario, grid, supply, stop);
    const Noise noise{sizeOfChance(Key::Noise, scenario)};
    std::optional<Series> postedPrice = samplePostedPrice(scenario, grid);
    Series mass = sampleInitialMass(Formula(Key::Density, scenario), grid, stop);
    Series mean = accumulateHoldings(grid, mass, supply.total);
    Padding padding;
    if (scenario.boundary == Boundary::Open)
        padding = startingPadding(scenario, grid, mean, noise);
    else if (!postedPrice && !risk) // A posted price need not clear, and walls refuse any random supply.
        checkStorage(scenario, grid, mean, noise);

    const double largestSupply = supply.total.abs().maxCoeff();
    const double typicalRate = std::max(largestSupply, grid.domain.width() / grid.horizon);
    const RateScales scales{
        std::max(largestSupply / 10, typicalRate / 1000), typicalRate,
        std::max(4 * typicalRate, (2 * widestPaddingInWindows + 1) * grid.domain.width() / grid.dt())};
    Market market{scenario, Timeline{grid}, std::move(supply), {}, {}, {}, std::move(postedPrice), risk};
    market.groups.push_back({grid, scenario.boundary, std::move(mass), std::move(mean), typicalRate, Impact(impact, scales), potential, terminal,
            std::make_shared<const Lattice>(sampleLattice(potential, terminal, grid, padding, stop)), noise});
    market.initialPrice = sampleInitialPrice(scenario, grid);
    market.pace = paceOf(scenario);
    return market;
}

} // namespace mfg

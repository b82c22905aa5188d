#include "core/market/market.h"

#include "core/market/cancellation.h"
#include "core/market/quadrature.h"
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

/// Nodes alone would move a jump of the density, or its cut at the domain's ends, by up to half a cell, and
/// the mean holdings with it. So each cell gives half its mass to either node, and a cell with a jump is
/// integrated.
Series shareOutCells(Evaluator& density, const Grid& grid, const Series& atNodes) {
    constexpr int parts = 256;
    const auto rise = [&](int cell) {
        return cell < 0 || cell >= grid.spaceSteps ? 0 : std::abs(atNodes[cell + 1] - atNodes[cell]);
    };
    const double noticeable = 1e-3 * atNodes.maxCoeff();
    Series mass = Series::Zero(atNodes.size());
    for (int cell = 0, jumps = 0; cell < grid.spaceSteps; ++cell) {
        if (rise(cell) < 2 * (rise(cell - 1) + rise(cell + 1)) + noticeable || ++jumps > 100) {
            mass.segment<2>(cell) += atNodes.segment<2>(cell) / 2;
            continue;
        }
        for (int part = 0; part < parts; ++part) {
            const double place = (part + 0.5) / parts;
            if (const double here = density.unchecked(grid.x(cell) + place * grid.dx());
                here > 0 && here <= limits::magnitude)
                mass.segment<2>(cell) += here / parts * Eigen::Array2d(1 - place, place);
        }
    }
    return mass.sum() > 0 ? mass : atNodes;
}

Series sampleInitialMass(const Formula& formula, const Grid& grid, bool centred,
                         const std::stop_token& stop) {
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
    if (centred)
        mass = shareOutCells(density, grid, mass);
    return mass / mass.sum();
}

Series samplePrice(Key key, const Scenario& scenario, const Grid& grid) {
    Evaluator price(Formula(key, scenario));
    return grid.times(grid.timeSteps).unaryExpr([&](double t) { return price(t); });
}

/// Finds a jump to a thousandth of a step.
constexpr int halvingsOfAStep = 10;

Series meanPrice(Key key, const Scenario& scenario, const Grid& grid, const Series& atStarts) {
    return meansOverSteps(Evaluator(Formula(key, scenario)), grid, 1e-7 * largestSize(atStarts),
                          halvingsOfAStep);
}

std::optional<Series> sampleInitialPrice(const Scenario& scenario, const Grid& grid, bool centred) {
    if (trimmed(scenario.solver.initialPrice).empty())
        return std::nullopt;
    const Series atStarts = samplePrice(Key::InitialPrice, scenario, grid);
    return centred && atStarts.minCoeff() < atStarts.maxCoeff()
               ? meanPrice(Key::InitialPrice, scenario, grid, atStarts)
               : atStarts;
}

Series meanPostedPrice(const Scenario& scenario, const Grid& grid, const Series& atStarts) {
    if (scenario.uses(Key::PostedFormula))
        return meanPrice(Key::PostedFormula, scenario, grid, atStarts);
    const Polyline samples{scenario.postedPrice.times.get(), scenario.postedPrice.values.get()};
    return grid.times(grid.timeSteps).unaryExpr([&](double t) {
        return samples.meanOver({t, t + grid.dt()});
    });
}

double accuracyOf(const Scenario& scenario) {
    const SolverSettings& solver = scenario.solver;
    if (trimmed(solver.accuracy).empty())
        return solver.hasUsualGrid() && !solver.usesPaperUpdate() ? SolverSettings::usualAccuracy : 0;
    const Formula accuracy(Key::Accuracy, scenario);
    if (accuracy.constant() < 0 || accuracy.constant() >= 1)
        throw accuracy.error("It must be at least 0 and below 1. It is a share of the price: 0.001 is 0.1%.");
    return accuracy.constant();
}

/// Only the scheme's own passes have a timing. A random supply's news arrives at the start of each step.
bool isCentred(const SolverSettings& solver, bool posted, bool random) {
    const bool wanted =
        solver.timing == Timing::Automatic ? !solver.usesPaperUpdate() : solver.timing == Timing::Centred;
    return wanted && !random && (posted || solver.method == Method::SemiLagrangian);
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

    SupplyCurve curve(scenario, grid.horizon);
    GridSupply supply = curve.onGrid(grid, stop);
    const std::optional<SupplyRisk> risk = addSurprises(scenario, grid, supply, stop);
    const Noise noise{sizeOfChance(Key::Noise, scenario)};
    std::optional<Series> postedPrice = samplePostedPrice(scenario, grid);
    const bool centred = isCentred(scenario.solver, postedPrice.has_value(), risk.has_value());
    Series mass = sampleInitialMass(Formula(Key::Density, scenario), grid, centred, stop);
    supply.onSteps = centred ? curve.meansOver(grid, 1e-7 * largestSize(supply.total), halvingsOfAStep, stop)
                             : supply.total;
    Series mean = accumulateHoldings(grid, mass, supply.onSteps);
    Padding padding;
    if (scenario.boundary == Boundary::Open)
        padding = startingPadding(scenario, grid, mean, noise);
    else if (!postedPrice && !risk) // A posted price need not clear, and walls refuse any random supply.
        checkStorage(scenario, grid, mean, noise);

    const double largestSupply = std::max(largestSize(supply.total), largestSize(supply.onSteps));
    const double typicalRate = std::max(largestSupply, grid.domain.width() / grid.horizon);
    const RateScales scales{
        std::max(largestSupply / 10, typicalRate / 1000), typicalRate,
        std::max(4 * typicalRate, (2 * widestPaddingInWindows + 1) * grid.domain.width() / grid.dt())};
    Market market{
        scenario, Timeline{grid}, std::move(supply), {}, {}, {}, postedPrice, {}, accuracyOf(scenario), risk};
    if (postedPrice)
        market.postedOnSteps = centred ? meanPostedPrice(scenario, grid, *postedPrice) : *postedPrice;
    market.groups.push_back(
        {grid, scenario.boundary, std::move(mass), std::move(mean), typicalRate, Impact(impact, scales),
         potential, terminal,
         std::make_shared<const Lattice>(sampleLattice(potential, terminal, grid, padding, centred, stop)),
         noise, centred});
    market.initialPrice = sampleInitialPrice(scenario, grid, centred);
    market.pace = paceOf(scenario);
    return market;
}

} // namespace mfg

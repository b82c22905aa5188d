#include "core/market/group.h"

#include "core/market/cancellation.h"
#include "core/market/quadrature.h"
#include "core/scenario/limits.h"

namespace mfg {
namespace {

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

/// Fills in one of the terms, at every time.
void sampleTerm(const Formula& formula, double TradeConstraints::*term, const Timeline& timeline,
                bool centred, Frictions& frictions) {
    Evaluator evaluator(formula);
    const auto at = [&](double t) {
        const double value = evaluator(t);
        if (term == &TradeConstraints::usage)
            return value;
        if (value < -1e-14) // Rounding may leave a formula such as sin(pi*t) a hair below zero.
            throw formula.error("A limit cannot be negative, but it is " + roughly(value) +
                                " at t = " + roughly(t) + '.');
        return std::max(value, 0.0);
    };
    const Series atRows = timeline.times(timeline.timeSteps).unaryExpr(at);
    const Series means =
        centred ? meansOverSteps(at, timeline, 1e-7 * maxNorm(atRows), halvingsOfAStep) : atRows;
    for (int k = 0; k < timeline.timeSteps; ++k) {
        const auto step = static_cast<std::size_t>(k);
        frictions.atRows[step].*term = atRows[k];
        // Quadrature must not turn a constant limit into a slightly different one.
        frictions.onSteps[step].*term =
            std::abs(means[k] - atRows[k]) < 1e-9 * std::abs(atRows[k]) ? atRows[k] : means[k];
    }
}

} // namespace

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

Frictions sampleFrictions(const Scenario& scenario, int group, const Timeline& timeline, bool centred) {
    const Formula efficiency({Key::Efficiency, group}, scenario);
    if (efficiency.constant() <= 0 || efficiency.constant() > 1)
        throw efficiency.error(
            "It must be above 0 and at most 1. It is a share: 0.9 loses a tenth each way.");
    if (efficiency.constant() < 1e-6)
        throw efficiency.error("It is too small to compute with: it must be at least 1e-6.");
    const std::vector<TradeConstraints> lossy(static_cast<std::size_t>(timeline.timeSteps),
                                              {.efficiency = efficiency.constant()});
    Frictions frictions{lossy, lossy};
    for (const auto& [key, term] : {std::pair{Key::MaxBuy, &TradeConstraints::maxBuy},
                                    {Key::MaxSell, &TradeConstraints::maxSell},
                                    {Key::Usage, &TradeConstraints::usage}})
        if (trimmed(*scenario.formula({key, group})) != *Scenario{}.formula(key))
            sampleTerm(Formula({key, group}, scenario), term, timeline, centred, frictions);
    const auto areFree = [](const std::vector<TradeConstraints>& all) {
        return std::ranges::count(all, TradeConstraints{}) == std::ssize(all);
    };
    return areFree(frictions.onSteps) && areFree(frictions.atRows) ? Frictions{} : frictions;
}

Interval Frictions::reach() const {
    Interval widest{-on(0).maxSell, on(0).maxBuy};
    for (const std::vector<TradeConstraints>* all : {&onSteps, &atRows})
        for (const TradeConstraints& terms : *all)
            widest = {std::min(widest.min, -terms.maxSell), std::max(widest.max, terms.maxBuy)};
    return widest;
}

double Frictions::largestUsage() const {
    double largest = 0;
    for (const TradeConstraints& terms : onSteps)
        largest = std::max(largest, std::abs(terms.usage));
    return largest;
}

double Group::bestRate(double price, double marginalValue, const TradeConstraints& terms) const {
    const double toBuyers = marginalValue * terms.efficiency - price;
    const double toSellers = marginalValue / terms.efficiency - price;
    const double bought = std::clamp(impact.bestTrade(toBuyers).rate, 0.0, terms.maxBuy);
    const double sold = std::clamp(impact.bestTrade(toSellers).rate, -terms.maxSell, 0.0);
    if (bought == 0 || sold == 0)
        return bought + sold;
    return toBuyers * bought - impact.cost(bought) >= toSellers * sold - impact.cost(sold) ? bought : sold;
}

} // namespace mfg

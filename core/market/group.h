#pragma once

#include "core/market/frictions.h"
#include "core/market/noise.h"
#include "core/market/sampled_costs.h"
#include "core/market/step_tree.h"
#include "core/market/tolerances.h"
#include "core/market/trade_cost.h"

#include <memory>

namespace mfg {

/// Agents who are alike but for what they hold, whatever grid they are solved on.
struct GroupModel {
    int index;
    double size;
    Grid grid; ///< Of the results.
    Boundary boundary;
    Formula density;
    Formula potential;
    Formula terminal;
    Noise noise;
    Frictions frictions;
    std::vector<TradeConstraints> constraintsAtRows;
    Interval reach;      ///< The widest that the limits ever are, as rates.
    bool constrained;    ///< It has some limit, loss, usage, decay or tax.
    double largestUsage; ///< With any decay or growth that presses against a wall.
    RateScales rates;
    Impact impact;

    /// The share of the market's flows that it is taken to carry, for each of its agents. It only sizes
    /// things.
    double share;

    double largestTax = 0;
    bool refills = false; ///< It must end with the mean holdings that it began with.
    double fixedCost = 0;
    /// Roughly how far the price must move to change an agent's rate by one, even if there is no impact.
    double curvature = 1;

    /// A fee, a tax or losses keep an agent at rest over a range of prices.
    bool hasKinkAtRest = false;

    /// Where the impact is straight, or nearly, the c of the first c·a²/2 that is added to it. Otherwise
    /// zero.
    double regularisation = 0;

    /// On each unit that an empty agent goes without, or a full one spills. Were a wall to hold them for
    /// nothing, they would not plan ahead.
    double violationPenalty = 0;

    /// How far beyond the window an open boundary has had to follow agents, in windows.
    Interval followed{0, 0};

    double typicalRate() const { return rates.typical; } ///< The size of a brisk trade in its units.
    double negligibleRate() const { return tolerance::atRest * rates.typical; }
    bool isOpen() const { return boundary == Boundary::Open; }
    bool canGoWithout() const {
        return largestUsage > 0 && !isOpen() && (std::isfinite(reach.min) || std::isfinite(reach.max));
    }
    const TradeConstraints& constraintsAt(int row) const {
        return constraintsAtRows[static_cast<std::size_t>(row)];
    }
    TradeCost tradeCostAt(int row) const { return {impact, constraintsAt(row)}; }
};

/// The same on a grid, with all that is needed to answer a price. Its `grid` has that grid's steps in space.
struct Group : GroupModel {
    std::shared_ptr<const StepTree> steps; ///< The market's.
    bool centred;       ///< Each step's price and rate belong to its middle, not its start.
    Series initialMass; ///< The share of agents on each node of the window; it sums to 1.
    std::vector<TradeConstraints> constraintsByDepth;

    /// In each step, its share of what nobody outside can take. For one group alone it is the supply.
    Series unavoidableRate = {};

    /// What that leaves the average agent with, at every row and at the horizon.
    Series meanHoldings = {};

    std::shared_ptr<const SampledCosts> costs = {};

    Padding padding() const { return costs->padding; }
    int columns() const { return grid.columns(padding()); }
    std::int64_t nodes(Padding padding) const {
        return std::int64_t{grid.columns(padding)} * steps->sizeWithEnds();
    }

    /// For how long a step's inflow counts at its end. With decay δ that is (1 − exp(−δ·dt))/δ, and otherwise
    /// dt.
    double keptTimeOf(int step) const {
        return steps->dtOf(step) * meanRemainder(frictions.decay() * steps->dtOf(step));
    }
    /// The inflow that moves an agent by one cell in a step.
    double ratePerCell(int step) const { return grid.dx() / keptTimeOf(step); }
    /// What refilling adds to the terminal cost, if leftovers are worth P: −P·(x − the mean at the start).
    Series leftoverCost(double worth, Padding padding) const {
        return -worth * (grid.holdings(padding) - meanHoldings[0]);
    }
    const TradeConstraints& constraintsOn(int step) const {
        return constraintsByDepth[static_cast<std::size_t>((*steps)[step].depth)];
    }
    TradeCost tradeCostOn(int step) const { return {impact, constraintsOn(step)}; }

    /// The holding cost that goes with a step: at its middle if it is centred, and otherwise at its start.
    auto potentialOn(int step) const { return costs->potentialAt((*steps)[step].depth); }

    /// The penalty in the money of a step. A unit can be bought long before it is missed, so with discounting
    /// the penalty grows as any saved money would.
    double violationPenaltyOn(int step) const {
        const double time = steps->spanOf(step).centre();
        return violationPenalty * std::max(grid.discountOver(-time), grid.discountOver(grid.horizon - time));
    }
};

} // namespace mfg

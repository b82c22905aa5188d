#pragma once

#include "core/market/impact.h"
#include "core/market/noise.h"
#include "core/market/sampled_costs.h"
#include "core/market/step_tree.h"
#include "core/market/trade_constraints.h"

namespace mfg {

/// Limits, losses and usage. Both lists are empty for agents who have none.
struct Frictions {
    std::vector<TradeConstraints> onSteps; ///< The means over each row, if centred.
    std::vector<TradeConstraints> atRows;  ///< At the start of each step.

    /// On each unit that an empty agent goes without, or a full one spills. Were a wall to hold them for
    /// nothing, they would not plan ahead.
    double fine = 0;

    explicit operator bool() const { return !onSteps.empty(); }
    TradeConstraints on(int step) const {
        return *this ? onSteps[static_cast<std::size_t>(step)] : TradeConstraints{};
    }
    TradeConstraints at(int row) const {
        return *this ? atRows[static_cast<std::size_t>(row)] : TradeConstraints{};
    }

    /// The widest that the limits ever are, as rates.
    Interval reach() const;
    double largestUsage() const;
};

/// Agents who are alike but for what they hold, checked and sampled. It is all that is needed to answer a
/// price.
struct Group {
    Grid grid;
    Boundary boundary;
    Series initialMass; ///< The share of agents on each node of the window; it sums to 1.

    /// What the supply leaves the average agent with, at every time up to the horizon. Unless the market is
    /// plain, all but the first are only a guess.
    Series meanHoldings;
    double typicalRate; ///< The size of a brisk trade in its units.
    Impact impact;
    Formula potential;
    Formula terminal;
    std::shared_ptr<const SampledCosts> costs;
    Noise noise;
    bool centred; ///< Each step's price and rate belong to its middle, not its start.
    int index = 0;
    double size = 1;
    Frictions frictions = {};
    std::shared_ptr<const StepTree> steps = {}; ///< The market's.

    /// Roughly how far the price must move to change an agent's rate by one, even if there is no impact.
    double curvature = 1;
    bool hasStraightImpact = false; ///< Or nearly: the curvature is then only a stand-in.

    std::int64_t nodes(Padding padding) const {
        return std::int64_t{grid.columns(padding)} * steps->sizeWithEnds();
    }
    /// The trading rate at which an agent without frictions moves by one cell in a step.
    double ratePerCell(int step) const { return grid.dx() / (grid.dt() * (*steps)[step].length); }
    TradeConstraints constraintsOn(int step) const { return frictions.on((*steps)[step].row); }
    bool isOpen() const { return boundary == Boundary::Open; }

    /// The rate that does best where a unit held is worth `marginalValue`.
    double bestRate(double price, double marginalValue, const TradeConstraints& terms) const;
};

/// Throws InputError.
Frictions sampleFrictions(const Scenario& scenario, int group, const Timeline& timeline, bool centred);

/// The share of a group's agents on each node of the window. Throws InputError or Cancelled.
Series sampleInitialMass(const Formula& formula, const Grid& grid, bool centred, const std::stop_token& stop);

} // namespace mfg

#pragma once

#include "core/market/market.h"

// The potential is the mass to the left of each edge between two cells, and cells are centred on the nodes.
// Lengths are counted in cells and times in steps, so a flux is the mass that crosses an edge in one step,
// a move is a rate in cells per step, and a marginal value is money per cell.
namespace mfg::variational {

/// The convex programme for one market between the walls of one padded grid:
///
///     minimise Σ edgeMass·moveCost(flux/edgeMass) + Σ holdingCost·mass,  with mass ≥ 0 and Σ flux = supply.
struct Problem {
    /// Throws Cancelled.
    Problem(const Market& market, const SampledCosts& costs, const std::stop_token& stop);

    int steps() const { return grid.timeSteps; }
    int cells() const { return grid.columns(padding); }
    int edges() const { return cells() - 1; }
    double ratePerMove() const { return grid.dx() / grid.dt(); }

    Grid grid;
    Padding padding;
    Series initialMass;
    Series meanSupply; ///< Over each step, in the market's units.
    Field potential;   ///< V at every time, the horizon included.
    Series terminal;
    Field holdingCost; ///< V by the trapezoidal rule, and g. Each row's least is zero.
    double costScale;  ///< What it costs to trade briskly throughout, plus to stay put.
};

/// The impact in cells and steps, less its cost at rest.
class MoveCost {
public:
    explicit MoveCost(const Market& market);

    double cost(double move) const { return dt_ * (impact_.cost(move * dx_ / dt_) - atRest_); }
    double slope(double move) const { return dx_ * impact_.slope(move * dx_ / dt_); }
    Trade bestMove(double marginalValue) const {
        const Trade trade = impact_.bestTrade(marginalValue / dx_);
        return {trade.rate * dt_ / dx_, dt_ * (trade.gain + atRest_)};
    }

    /// The slope of the chord of l′ between `move` and the best move at `marginalValue`. Unlike l″, it is of
    /// use at a kink and where l″ is zero or infinite; it tends to l″ as the two moves meet. The chord spans
    /// at least `blur` brisk moves.
    double curvature(double move, double marginalValue, double best, double blur) const;

    /// `marginalValue`, drawn back so that its best move lies no further from `from` than `furthest` does.
    double restrained(double marginalValue, double from, double furthest) const;

private:
    const Impact& impact_;
    double dx_;
    double dt_;
    double atRest_;
    double briskMove_;
    double briskCurvature_;
};

/// The mean of the four masses around each edge and step.
Field edgeMassOf(const Field& mass);

/// The transpose: gives a quarter of each edge's amount to the four masses around it.
Field spreadToCells(const Field& onEdges);

/// The potential of each row of masses.
Field cumulativeOf(const Field& mass);

} // namespace mfg::variational

#pragma once

#include "core/solve/variational/newton_system.h"
#include "core/solve/variational/problem.h"

namespace mfg::variational {

/// The primal and dual unknowns, or a change in them. Mass and flux are both kept, because differences of
/// the potential would lose the tiny masses of empty cells to rounding.
struct Point {
    Field mass;          ///< At every time.
    Field flux;          ///< On every edge in every step.
    Field marginalValue; ///< The marginal impact there: the dual of the flux.
    Field slack;         ///< The multiplier of mass ≥ 0, at every time but the first.
    Series price;        ///< The multiplier of Σ flux = supply, in every step.
};

/// Mehrotra's predictor-corrector method. It starts from an even spread at rest, and meets the initial
/// density and the supply at the pace at which the barrier falls, so it needs no feasible start.
class InteriorPoint {
public:
    /// The market and the problem must outlive it. Throws Cancelled.
    InteriorPoint(const Market& market, const Problem& problem, const std::stop_token& stop);

    /// One Newton step towards a duality gap of `aimedGap`. False, with the point unchanged, if rounding
    /// leaves no finite step. Throws Cancelled.
    bool advance(double aimedGap);

    const Point& point() const { return point_; }

    /// What the population pays at the point's price, less a lower bound on what it could pay.
    double dualityGap() const;

    /// The share of the start's distance from the initial density and the supply that remains.
    double infeasibility() const { return infeasibility_; }

private:
    /// What a direction should achieve, to first order.
    struct Aim {
        double feasibleShare; ///< The share of the infeasibility to remove.
        Field product;        ///< mass·slack
        Field extraFlux;      ///< The second-order part of edgeMass·move.
        Field extraGain;      ///< The second-order part of the gain.
    };

    void findBestMoves();
    void linearise();
    Aim chooseAim(double aimedGap) const;
    Point centredDirection(Aim aim) const;
    Point direction(const Aim& aim, int rounds) const;
    Point changeFor(const Field& potentialChange, const Series& priceChange, const Aim& aim) const;
    Field imbalance(const Field& marginalValue, const Series& price, const Field& gain,
                    const Field& slack) const;
    double barrier() const;
    double longestStep(const Point& change) const;
    Field productAfter(const Point& change, double step) const;

    const Problem& problem_;
    MoveCost moveCost_;
    std::stop_token stop_;
    NewtonSystem system_;
    Point point_;
    double infeasibility_ = 1;
    Field edgeMass_;
    Field gain_; ///< Of the best move at each marginal value.
    Field curvature_;
    Stiffness stiffness_;
};

} // namespace mfg::variational

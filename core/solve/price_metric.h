#pragma once

#include "core/solve/best_response.h"

#include <deque>

namespace mfg {

/// How a market answers extra supply if its costs are quadratic with the population's mean curvatures.
struct Stiffness {
    Series impact;  ///< l″ at the population's typical rate, for each time step.
    Series holding; ///< The mean V″ at each time step, and last the mean g″.

    explicit Stiffness(int timeSteps = 0) : impact(timeSteps), holding(timeSteps + 1) {}

    /// Call for each moment of a forward pass, then call finish().
    void measure(const Moment& moment, const BestResponse& response, const Market& market);
    void finish(const Market& market);
};

/// Turns an imbalance into the price change that should remove it: the quadratic market's response,
/// corrected by BFGS with what the passes have shown. Each product costs O(time steps) a pair.
class PriceMetric {
public:
    void setStiffness(const Stiffness& stiffness, double dt);

    /// Records that raising the price by `step` lowered the imbalance by `drop`.
    void learn(Series step, Series drop);

    Series operator()(const Series& imbalance) const;

private:
    struct Pair {
        Series step;
        Series drop;
        double inverseProduct;
    };

    Series quadraticResponse(const Series& imbalance) const;

    Series impact_;
    Series holding_; ///< dt·(g″ + dt·Σ of V″ over the later steps).
    std::deque<Pair> pairs_;
};

} // namespace mfg

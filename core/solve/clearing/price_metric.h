#pragma once

#include "core/solve/clearing/buyers.h"

#include <deque>

namespace mfg {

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

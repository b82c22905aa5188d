#pragma once

#include "core/market/market.h"

namespace mfg {

enum class CostShape { Linear, ConvexQuadratic, Other };

/// The shape in x that V and g share, found by sampling them on the padded grid and far beyond it.
CostShape shapeOfCosts(const Group& group, const std::stop_token& stop);

/// value + slope·(x − centre) + curvature·(x − centre)²/2
struct Parabola {
    double centre = 0;
    double value = 0;
    double slope = 0;
    double curvature = 0;

    /// Through the two ends and the middle of `span`.
    static Parabola through(Evaluator& cost, Interval span, double time);

    template <class Holdings>
    auto operator()(const Holdings& x) const {
        return value + (slope + curvature / 2 * (x - centre)) * (x - centre);
    }
    double slopeAt(double x) const { return slope + curvature * (x - centre); }
};

} // namespace mfg

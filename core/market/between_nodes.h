#pragma once

#include "core/market/timeline.h"

#include <algorithm>

namespace mfg {

/// A place between two of some evenly spaced nodes, for linear interpolation and its adjoint.
struct BetweenNodes {
    Eigen::Index below;
    double share; ///< Of the way to the next.

    /// `place` counts cells from the first of at least two `nodes`. Beyond the ends it is put on them.
    BetweenNodes(double place, Eigen::Index nodes)
        : below(static_cast<Eigen::Index>(std::clamp(place, 0.0, static_cast<double>(nodes - 2)))),
          share(std::clamp(place - static_cast<double>(below), 0.0, 1.0)) {}

    template <class Row>
    double in(const Row& row) const {
        return (1 - share) * row[below] + share * row[below + 1];
    }

    template <class Row>
    void deposit(double mass, Row& row) const {
        row[below] += (1 - share) * mass;
        row[below + 1] += share * mass;
    }
};

/// Values at `count` evenly spaced points with the same two ends.
inline Series resampledEvenly(const Series& values, Eigen::Index count) {
    return Series::NullaryExpr(count, [&](Eigen::Index i) {
        return BetweenNodes(static_cast<double>(i * (values.size() - 1)) / static_cast<double>(count - 1),
                            values.size())
            .in(values);
    });
}

} // namespace mfg

#pragma once

#include "core/market/grid.h"

namespace mfg::characteristics {

/// The slopes, per index, of at least five smooth values: fourth-order differences.
Series slopesByIndex(const Series& values);

/// The same for rising values, kept close enough to their differences that the cubics rise too.
Series risingSlopesByIndex(const Series& values);

/// The piecewise cubic through `values` with `slopes` at the rising `knots`, at rising `points`. Beyond the
/// knots it keeps its last value.
void interpolateHermite(const Series& knots, const Series& values, const Series& slopes,
                        const Eigen::Ref<const Series>& points, Eigen::Ref<Series> result);

/// 0, 1, … count − 1
inline Series indices(Eigen::Index count) {
    return Series::LinSpaced(count, 0, static_cast<double>(count - 1));
}

} // namespace mfg::characteristics

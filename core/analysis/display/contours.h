#pragma once

#include "core/analysis/display/surface.h"

namespace mfg {

struct ContourSegment {
    double level;
    Eigen::Array2d from; ///< Time, then position.
    Eigen::Array2d to;
};

/// Contours at the multiples of `spacing` within `levels`, by marching squares on at most 80 × 80 cells.
std::vector<ContourSegment> contoursOf(const Surface& surface, Interval levels, double spacing);

} // namespace mfg

#pragma once

#include "core/market/initial_density.h"

namespace mfg::characteristics {

/// Rising points with positive weights that sum to 1.
struct GaussRule {
    Series points;
    Series weights;

    int size() const { return static_cast<int>(points.size()); }
};

/// The rule of at most `count` points that shares the density's first 2·count moments.
GaussRule gaussRuleFor(const DensityPoints& density, int count);

/// The rule for a uniform density on [0, 1].
GaussRule legendreRule(int count);

} // namespace mfg::characteristics

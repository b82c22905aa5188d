#pragma once

#include "core/market/grid.h"

#include <algorithm>
#include <cmath>

namespace mfg {

/// The σ in dx = a·dt + σ·dW, and what it amounts to on a grid.
struct Noise {
    double sigma = 0;

    explicit operator bool() const { return sigma > 0; }

    /// The standard deviation that one step adds.
    double perStep(const Grid& grid) const { return sigma * std::sqrt(grid.dt()); }

    /// σ²·dt/(2·dx²), the weight of the second difference. Beyond the cap, one step evens out any grid.
    double weight(const Grid& grid) const {
        return std::min(std::pow(perStep(grid) / grid.dx(), 2) / 2, 1e16);
    }

    /// How far it carries all but one agent in a million.
    double reach(const Grid& grid) const { return 5 * sigma * std::sqrt(grid.horizon); }
};

} // namespace mfg

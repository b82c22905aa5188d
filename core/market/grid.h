#pragma once

#include "core/market/timeline.h"
#include "core/scenario/scenario.h"

#include <cstdint>

namespace mfg {

/// A quantity over the grid: one row per time, one column per holding.
using Field = Eigen::Array<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// The cells by which an open boundary continues the window on each side.
struct Padding {
    int left = 0;
    int right = 0;

    bool operator==(const Padding&) const = default;
};

/// One group's holdings along the timeline. x(0) … x(spaceSteps) span the domain; indices outside that range
/// lie in the padding.
struct Grid : Timeline {
    Interval domain;
    int spaceSteps = 1;

    double dx() const { return domain.width() / spaceSteps; }

    // One division, last, so that round holdings come out round.
    double x(int i) const { return (domain.min * (spaceSteps - i) + domain.max * i) / spaceSteps; }

    int columns(Padding padding = {}) const { return padding.left + spaceSteps + 1 + padding.right; }
    std::int64_t nodes(Padding padding = {}) const {
        return (std::int64_t{spaceSteps} + 1 + padding.left + padding.right) * (std::int64_t{timeSteps} + 1);
    }

    Series holdings(Padding padding = {}) const {
        return Series::NullaryExpr(columns(padding), [this, padding](Eigen::Index i) {
            return x(static_cast<int>(i) - padding.left);
        });
    }

    bool operator==(const Grid&) const = default;
};

/// How finely a market is solved. The time steps are a multiple of its rows, or fewer than those.
struct GridSize {
    int spaceSteps = 1;
    int timeSteps = 1;

    bool operator==(const GridSize&) const = default;
};

/// "400 × 100"
inline std::string nameOfGrid(int spaceSteps, int timeSteps) {
    return std::to_string(spaceSteps) + " × " + std::to_string(timeSteps);
}

inline std::string nameOf(GridSize size) {
    return nameOfGrid(size.spaceSteps, size.timeSteps);
}

inline std::string nameOf(const Grid& grid) {
    return nameOfGrid(grid.spaceSteps, grid.timeSteps);
}

} // namespace mfg

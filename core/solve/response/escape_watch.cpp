#include "core/solve/response/escape_watch.h"

#include <algorithm>

namespace mfg {
namespace {

/// The position from which the move ends at `target`.
double startOf(double target, const double* move, int nodes) {
    const auto foot = [move](int i) { return i + move[i]; };
    int below = 0;
    int above = nodes - 1;
    if (foot(below) >= target)
        return below;
    if (foot(above) <= target)
        return above;
    while (above - below > 1) {
        const int middle = (below + above) / 2;
        (foot(middle) < target ? below : above) = middle;
    }
    return below + (target - foot(below)) / (foot(above) - foot(below));
}

} // namespace

void EscapeWatch::stepBack(const double* move, int nodes) {
    staysSafe_ = {std::max(safe_.min, startOf(staysSafe_.min, move, nodes)),
                  std::min(safe_.max, startOf(staysSafe_.max, move, nodes))};
    escapes_.left = escapes_.left || staysSafe_.min > window_.min;
    escapes_.right = escapes_.right || staysSafe_.max < window_.max;
}

void EscapeWatch::join(const EscapeWatch& other) {
    staysSafe_ = {std::max(staysSafe_.min, other.staysSafe_.min),
                  std::min(staysSafe_.max, other.staysSafe_.max)};
    escapes_ = {escapes_.left || other.escapes_.left, escapes_.right || other.escapes_.right};
}

Interval safeStretch(const Grid& grid, Padding padding) {
    const double margin = std::max(grid.spaceSteps / 16.0, 4.0);
    return {margin - padding.left, grid.spaceSteps + padding.right - margin};
}

Padding beyondNoise(const Group& group, Padding padding) {
    const int room = group.isOpen() ? static_cast<int>(group.noise.reach(group.grid) / group.grid.dx()) : 0;
    return {padding.left - room, padding.right - room};
}

} // namespace mfg

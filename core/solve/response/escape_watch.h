#pragma once

#include "core/market/group.h"

namespace mfg {

struct Sides {
    bool left = false;
    bool right = false;

    bool any() const { return left || right; }
};

/// Finds, alongside a backward pass, whether a path that starts in the window at any time ever leaves a
/// safe stretch. Paths never cross, so the starts that stay safe form an interval, which is carried backward.
class EscapeWatch {
public:
    /// Both intervals are positions in cells from the first node.
    EscapeWatch(Interval window, Interval safe) : window_(window), safe_(safe), staysSafe_(safe) {}

    void stepBack(const double* move, int nodes);

    /// Keeps only what is safe in another history too.
    void join(const EscapeWatch& other);
    Sides escapes() const { return escapes_; }

private:
    Interval window_;
    Interval safe_;
    Interval staysSafe_;
    Sides escapes_;
};

/// The stretch, counted from the window's first node, in which a padding's walls cannot be felt. The margin
/// is for the mass that interpolation spreads around each path.
Interval safeStretch(const Grid& grid, Padding padding);

/// What is left of a padding for planned paths, once noise has its room.
Padding beyondNoise(const Group& group, Padding padding);

} // namespace mfg

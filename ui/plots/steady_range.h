#pragma once

#include "core/scenario/scenario.h"

#include <limits>

namespace mfg::ui {

enum class DataMotion {
    Resting, ///< The range is refitted if the data leaves it or has shrunk to a small part of it.
    Moving,  ///< A drag or a playback. The range only grows, and only when the data would leave it.
    Passing, ///< The same for unfinished work, but it leaves no mark: chance decides what is seen.
};

/// An axis range that changes as seldom as it can, so that change in the data is seen as change.
class SteadyRange {
public:
    /// However the data moves, the range never ends far above `ceiling`.
    Interval follow(Interval wanted, DataMotion motion, double ceiling = std::numeric_limits<double>::max());

    /// The present top if `wanted` lies above it by less than the factor; otherwise `wanted`.
    double topIfNear(double wanted, double factor) const {
        return held_ && wanted > held_->max && wanted < factor * held_->max ? held_->max : wanted;
    }

    void forget() { *this = {}; }

private:
    std::optional<Interval> shown_;
    std::optional<Interval> held_; ///< The last one shown that was not passing.
};

} // namespace mfg::ui

#include "ui/plots/steady_range.h"

#include <algorithm>

namespace mfg::ui {

Interval SteadyRange::follow(Interval wanted, DataMotion motion, double ceiling) {
    // What is wanted includes a margin, most of which the data may use up.
    const double slack = 0.07 * wanted.width();
    Interval range = (motion == DataMotion::Resting ? held_ : shown_).value_or(wanted);
    const bool leavesBelow = wanted.min + slack < range.min;
    const bool leavesAbove = wanted.max - slack > range.max;
    if (motion != DataMotion::Resting) {
        const double headroom = 0.25 * std::max(range.width(), wanted.width());
        range = {leavesBelow ? wanted.min - headroom : range.min,
                 leavesAbove ? wanted.max + headroom : range.max};
    } else if (leavesBelow || leavesAbove || wanted.width() < 0.45 * range.width()) {
        range = wanted;
    }
    if (range.max / 1.6 > ceiling)
        range.max = ceiling;
    shown_ = range;
    if (motion != DataMotion::Passing)
        held_ = range;
    return range;
}

} // namespace mfg::ui

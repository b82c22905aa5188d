#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// Evenly spaced points.
struct Scale {
    double first = 0;
    double step = 1;
    int count = 1;

    double at(double index) const { return first + step * index; }
    double indexOf(double position) const { return std::clamp((position - first) / step, 0.0, count - 1.0); }
    int nearest(double position) const { return static_cast<int>(std::lround(indexOf(position))); }

    /// From edge to edge of the cells centred on the points.
    Interval extent() const { return {at(-0.5), at(count - 0.5)}; }

    bool operator==(const Scale&) const = default;
};

/// A read-only view of values over time and one more axis. It keeps its storage alive.
class Surface {
public:
    /// Rows follow `time`; the columns from `firstColumn` on follow `across`.
    Surface(std::shared_ptr<const Field> field, Scale time, Scale across, int firstColumn = 0)
        : field_(std::move(field)), time_(time), across_(across), firstColumn_(firstColumn) {}

    /// The window of one of a solution's fields, such as &Fields::density.
    static Surface window(const std::shared_ptr<const Fields>& fields, const Field Fields::*member,
                          const Grid& grid);

    const Scale& time() const { return time_; }
    const Scale& across() const { return across_; }
    Eigen::Map<const Series> row(int step) const {
        return {field_->row(step).data() + firstColumn_, across_.count};
    }

    double interpolate(double time, double position) const;

    /// The part that lies within another surface's times and positions; nothing if that is under two columns
    /// wide.
    std::optional<Surface> within(const Surface& other) const;

    /// One row less another surface at the same points, or the row itself if there is no other.
    Series rowLess(int step, const std::optional<Surface>& other) const;

private:
    std::shared_ptr<const Field> field_;
    Scale time_;
    Scale across_;
    int firstColumn_;
};

/// The part of an axis to show, and the most cells that there is room for.
struct Viewport {
    Interval range;
    int cells;
};

/// The visible part of `surface` less `baseline`, small enough to draw. Where cells merge, the value of the
/// largest size survives, so that thin features stay visible.
Surface reduce(const Surface& surface, const std::optional<Surface>& baseline, Viewport time,
               Viewport across);

struct ValueRange {
    Interval all;
    Interval bulk; ///< Leaves out spikes, such as mass on a wall, that would flatten a colour scale.
};
ValueRange rangeOf(const Surface& surface);

} // namespace mfg

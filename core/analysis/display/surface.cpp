#include "core/analysis/display/surface.h"

namespace mfg {
namespace {

/// The points of a scale that a viewport shows, in groups that each become one cell.
struct Grouping {
    int first;
    int end;
    int size;
    Scale merged;

    Grouping(const Scale& scale, Viewport view)
        : first(scale.nearest(view.range.min)), end(scale.nearest(view.range.max) + 1),
          size((end - first - 1) / std::max(view.cells, 1) + 1), merged{scale.at(first + (size - 1) / 2.0),
                                                                        scale.step * size,
                                                                        (end - first - 1) / size + 1} {}

    int start(int group) const { return first + group * size; }
    int length(int group) const { return std::min(size, end - start(group)); }
};

} // namespace

Surface Surface::window(const std::shared_ptr<const Fields>& fields, const Field Fields::*member,
                        const Grid& grid) {
    const Field& field = (*fields).*member;
    return {{fields, &field},
            {0, grid.dt(), static_cast<int>(field.rows())},
            {grid.domain.min, grid.dx(), grid.columns()},
            fields->padding.left};
}

double Surface::interpolate(double time, double position) const {
    const double k = time_.indexOf(time);
    const double i = across_.indexOf(position);
    const auto step = static_cast<int>(k);
    const auto node = static_cast<int>(i);
    const auto along = [&](int at) {
        return row(at)[node] + (i - node) * (row(at)[std::min(node + 1, across_.count - 1)] - row(at)[node]);
    };
    return along(step) + (k - step) * (along(std::min(step + 1, time_.count - 1)) - along(step));
}

std::optional<Surface> Surface::within(const Surface& other) const {
    const auto pointsBelow = [](const Scale& scale, double position) {
        return static_cast<int>(
            std::clamp(std::ceil((position - scale.first) / scale.step), 0.0, 1.0 * scale.count));
    };
    const int rows = pointsBelow(time_, other.time_.extent().max);
    const int first = pointsBelow(across_, other.across_.extent().min);
    const int columns = pointsBelow(across_, other.across_.extent().max) - first;
    if (rows == 0 || columns < 2)
        return std::nullopt;
    return Surface(field_, {time_.first, time_.step, rows}, {across_.at(first), across_.step, columns},
                   firstColumn_ + first);
}

Series Surface::rowLess(int step, const std::optional<Surface>& other) const {
    if (!other)
        return row(step);
    if (other->time_ == time_ && other->across_ == across_)
        return row(step) - other->row(step);
    return row(step) - Series::NullaryExpr(across_.count, [&](Eigen::Index i) {
               return other->interpolate(time_.at(step), across_.at(static_cast<double>(i)));
           });
}

Surface reduce(const Surface& surface, const std::optional<Surface>& baseline, Viewport time,
               Viewport across) {
    const Grouping rows(surface.time(), time);
    const Grouping columns(surface.across(), across);
    auto reduced = std::make_shared<Field>(rows.merged.count, columns.merged.count);
    Series highest;
    Series lowest;
    for (int r = 0; r < rows.merged.count; ++r) {
        lowest = highest = surface.rowLess(rows.start(r), baseline);
        for (int k = 1; k < rows.length(r); ++k) {
            const Series next = surface.rowLess(rows.start(r) + k, baseline);
            highest = highest.max(next);
            lowest = lowest.min(next);
        }
        for (int c = 0; c < columns.merged.count; ++c) {
            double high = highest[columns.start(c)];
            double low = lowest[columns.start(c)];
            for (int i = 1; i < columns.length(c); ++i) {
                high = std::max(high, highest[columns.start(c) + i]);
                low = std::min(low, lowest[columns.start(c) + i]);
            }
            (*reduced)(r, c) = high >= -low ? high : low;
        }
    }
    return {std::move(reduced), rows.merged, columns.merged};
}

ValueRange rangeOf(const Surface& surface) {
    Interval all{surface.row(0)[0], surface.row(0)[0]};
    for (int k = 0; k < surface.time().count; ++k)
        all = {std::min(all.min, surface.row(k).minCoeff()), std::max(all.max, surface.row(k).maxCoeff())};

    // Empty cells are left out of the sample, or a narrow population would count as a spike.
    const double negligible = 1e-4 * std::max(-all.min, all.max);
    std::vector<double> sample;
    for (int k = 0; k < surface.time().count; k += surface.time().count / 40 + 1)
        for (int i = 1; i + 1 < surface.across().count; i += surface.across().count / 128 + 1)
            if (std::abs(surface.row(k)[i]) > negligible)
                sample.push_back(surface.row(k)[i]);
    if (sample.size() < 20)
        return {all, all};
    const auto tail = std::ssize(sample) / 100;
    std::nth_element(sample.begin(), sample.begin() + tail, sample.end());
    const double low = sample[static_cast<std::size_t>(tail)];
    std::nth_element(sample.begin(), sample.end() - 1 - tail, sample.end());
    const double high = *(sample.end() - 1 - tail);
    const double slack = std::max(high - low, 0.25 * std::max(-low, high));
    return {all,
            {all.min < low - slack ? low - slack / 4 : all.min,
             all.max > high + slack ? high + slack / 4 : all.max}};
}

} // namespace mfg

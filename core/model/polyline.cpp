#include "core/model/polyline.h"

#include <algorithm>
#include <cmath>

namespace mfg {

double Polyline::at(double time) const {
    const auto after = static_cast<std::size_t>(std::ranges::upper_bound(times, time) - times.begin());
    if (after == 0 || after == times.size())
        return after == 0 ? values.front() : values.back();
    return std::lerp(values[after - 1], values[after],
                     (time - times[after - 1]) / (times[after] - times[after - 1]));
}

double Polyline::meanOver(Interval span) const {
    double area = 0;
    double time = span.min;
    double value = at(time);
    for (auto i = static_cast<std::size_t>(std::ranges::upper_bound(times, span.min) - times.begin());
         i < times.size() && times[i] <= span.max; ++i) {
        area += (times[i] - time) * (value + values[i]) / 2;
        time = times[i];
        value = values[i];
    }
    return (area + (span.max - time) * (value + at(span.max)) / 2) / span.width();
}

std::ptrdiff_t Polyline::samplesIn(Interval span) const {
    return std::ranges::upper_bound(times, span.max) - std::ranges::upper_bound(times, span.min);
}

} // namespace mfg

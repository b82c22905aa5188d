#include "core/market/polyline.h"

#include "core/scenario/input_error.h"
#include "core/scenario/limits.h"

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

double Polyline::onGrid(const Grid& grid, int step) const {
    const double time = grid.t(step);
    const Interval around{std::max(time - grid.dt() / 2, 0.0), time + grid.dt() / 2};
    return samplesIn(around) >= 2 ? meanOver(around) : at(time);
}

void Polyline::check(Key timesKey, Key valuesKey) const {
    if (times.empty())
        throw InputError(timesKey, "[]", "There must be at least one sample.");
    if (times.size() != values.size())
        throw InputError(valuesKey, "a list of " + std::to_string(values.size()),
                         "There must be one value for each of the " + std::to_string(times.size()) +
                             " times.");
    for (std::size_t i = 0; i < times.size(); ++i) {
        for (const auto& [key, number] : {std::pair{timesKey, times[i]}, {valuesKey, values[i]}})
            if (!(std::abs(number) <= limits::magnitude))
                throw InputError(key, "[… " + formatNumber(number) + " …]",
                                 "Sample " + std::to_string(i + 1) +
                                     " must be finite and smaller than 1e60.");
        if (i > 0 && times[i] <= times[i - 1])
            throw InputError(timesKey,
                             "[… " + formatNumber(times[i - 1]) + ", " + formatNumber(times[i]) + " …]",
                             "The times must increase, but sample " + std::to_string(i + 1) + " does not.");
    }
}

} // namespace mfg

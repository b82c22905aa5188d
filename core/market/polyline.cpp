#include "core/market/polyline.h"

#include "core/formula/data_series.h"
#include "core/market/tolerances.h"
#include "core/scenario/input_error.h"
#include "core/scenario/limits.h"

#include <algorithm>
#include <cmath>

namespace mfg {

double Polyline::at(double time) const {
    return DataSeries{times, values}.at(time);
}

Signal Polyline::signal() const {
    return [line = *this](std::span<double> each) {
        std::ranges::transform(each, each.begin(), [&](double time) { return line.at(time); });
    };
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

double Polyline::atRow(const Timeline& timeline, int row) const {
    const auto after = std::ranges::upper_bound(times, timeline.t(row));
    const bool inAJump = after != times.begin() && after != times.end() &&
                         *after - *(after - 1) < tolerance::shortestStep * timeline.dt();
    return at(inAJump ? *after : timeline.t(row));
}

double Polyline::around(Interval step) const {
    const Interval near{std::max(step.min - step.width() / 2, 0.0), step.centre()};
    return samplesIn(near) >= 2 ? meanOver(near) : at(step.min);
}

Series Polyline::onSpans(const std::vector<Interval>& spans, bool centred) const {
    Series all(std::ssize(spans));
    std::ranges::transform(spans, all.begin(),
                           [&](Interval span) { return centred ? meanOver(span) : around(span); });
    return all;
}

void Polyline::check(Key timesKey, Key valuesKey, const Owner& owner) const {
    if (times.empty())
        throw InputError(timesKey, "[]", "There must be at least one sample.", {}, owner);
    if (times.size() != values.size())
        throw InputError(
            valuesKey, "a list of " + std::to_string(values.size()),
            "There must be one value for each of the " + std::to_string(times.size()) + " times.", {}, owner);
    for (std::size_t i = 0; i < times.size(); ++i) {
        for (const auto& [key, number] : {std::pair{timesKey, times[i]}, {valuesKey, values[i]}})
            if (!(std::abs(number) <= limits::magnitude))
                throw InputError(key, "[… " + formatNumber(number) + " …]",
                                 "Sample " + std::to_string(i + 1) + " must be finite and smaller than 1e60.",
                                 {}, owner);
        if (i > 0 && times[i] <= times[i - 1])
            throw InputError(
                timesKey, "[… " + formatNumber(times[i - 1]) + ", " + formatNumber(times[i]) + " …]",
                "The times must increase, but sample " + std::to_string(i + 1) + " does not.", {}, owner);
    }
}

} // namespace mfg

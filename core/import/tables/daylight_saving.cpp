#include "core/import/tables/samples.h"
#include "core/import/tables/stamps.h"
#include "core/import/time_zones.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

namespace mfg::tables {
namespace {

std::string isoDateOf(double time) {
    return dateOfDay(dayOf(time)).toString(Qt::ISODate).toStdString();
}

struct ClockChange {
    double time = 0; ///< Seconds since 1970 on the local clock, just after the change.
    bool forward = false;
};

/// A table does not say where it is from, so a zone stands for each rule of the large power markets.
std::vector<ClockChange> findClockChanges(int year) {
    std::vector<ClockChange> changes;
    const double start = dayNumber(year, 1, 1).value_or(0) * secondsPerDay;
    for (const char* zone :
         {"Europe/London", "Europe/Berlin", "Europe/Helsinki", "America/New_York", "America/Mexico_City",
          "America/Santiago", "America/Sao_Paulo", "Australia/Sydney", "Pacific/Auckland", "Asia/Jerusalem"})
        for (const ZoneTransition& change : transitionsOf(zone, start, start + 366 * secondsPerDay))
            if (std::abs(change.offset - change.offsetBefore) == secondsPerHour)
                changes.push_back({change.at + change.offset, change.offset > change.offsetBefore});
    // In an autumn when the clocks go both ways on one day, more tables are from the north, where they go
    // back.
    const std::vector<ClockChange> all = changes;
    std::erase_if(changes, [&](const ClockChange& change) {
        return change.forward && dateOfDay(dayOf(change.time)).month() > 6 &&
               std::ranges::any_of(all, [&](const ClockChange& other) {
                   return !other.forward && dayOf(other.time) == dayOf(change.time);
               });
    });
    return changes;
}

bool clocksChangeBetween(double from, double to, bool forward) {
    static std::mutex mutex;
    static std::map<int, std::vector<ClockChange>> byYear;
    const int year = dateOfDay(dayOf(from)).year();
    if (year < 1970 || year > 2100)
        return false;
    const std::scoped_lock lock(mutex);
    if (!byYear.contains(year))
        byYear[year] = findClockChanges(year);
    return std::ranges::any_of(byYear[year], [&](const ClockChange& change) {
        return change.forward == forward && change.time >= from && change.time <= to;
    });
}

} // namespace

bool clocksGoForwardOn(int day) {
    return clocksChangeBetween(day * secondsPerDay, (day + 1) * secondsPerDay - 1, true);
}

void unfoldRepeatedHours(Samples& samples) {
    std::vector<Sample>& all = samples.all;
    const auto repeats = [&](std::size_t i) { return i + 1 < all.size() && all[i].time == all[i + 1].time; };
    std::vector<double> delays;
    for (std::size_t i = 0, end = 0; i < all.size(); i = std::max(end, i + 1)) {
        const double start = all[i].time;
        for (end = i; repeats(end) && !repeats(end + 1) && all[end].time < start + secondsPerHour;)
            end += 2;
        // In a table of two series every hour is there twice. Hours may be named by their start or their end.
        if (end == i || repeats(end) || (i >= 2 && repeats(i - 2)) ||
            !clocksChangeBetween(start - secondsPerHour, start + secondsPerHour, false) ||
            !samples.remarks.repair(Repair::ClockChange,
                                    "An hour occurs twice on " + isoDateOf(start) +
                                        ", when daylight saving ends; both were kept, in the file's order."))
            continue;
        // If the file begins or ends in that hour, the rows between the two passes have no twin, and are of
        // the other pass.
        const std::pair between = std::minmax(all[end - 2].row, all[i + 1].row);
        delays.resize(all.size());
        for (std::size_t j = 0; j < all.size(); ++j) {
            const bool lone = all[j].row > between.first && all[j].row < between.second &&
                              std::abs(all[j].time - start) < secondsPerHour;
            const bool later = j >= i && j < end ? (j - i) % 2 == 1 : (j >= end) != lone;
            delays[j] += later ? secondsPerHour : 0;
        }
    }
    for (std::size_t j = 0; j < delays.size(); ++j)
        all[j].delay(delays[j]);
    if (!delays.empty())
        std::ranges::stable_sort(all, {}, &Sample::time);
}

void closeSkippedHours(Samples& samples, double step) {
    if (step > secondsPerHour)
        return;
    double shift = 0;
    double previous = samples.all.front().time;
    for (Sample& sample : samples.all) {
        const double time = sample.time;
        if (time - previous == step + secondsPerHour &&
            clocksChangeBetween(time - secondsPerHour, time, true) &&
            samples.remarks.repair(Repair::ClockChange,
                                   "The hour missing on " + isoDateOf(time) +
                                       " was taken as the start of daylight saving, not as a gap."))
            shift += secondsPerHour;
        previous = time;
        sample.delay(-shift);
    }
}

} // namespace mfg::tables

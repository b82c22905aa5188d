#include "core/import/tables/samples.h"
#include "core/import/tables/stamps.h"

#include <QTimeZone>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

namespace mfg::tables {
namespace {

int dayOf(double time) {
    return static_cast<int>(std::floor(time / secondsPerDay));
}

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
    const QDateTime start = QDate(year, 1, 1).startOfDay(QTimeZone::utc());
    for (const char* name : {"Europe/London", "Europe/Berlin", "Europe/Helsinki", "America/New_York",
                             "America/Mexico_City", "America/Santiago", "America/Sao_Paulo",
                             "Australia/Sydney", "Pacific/Auckland", "Asia/Jerusalem"}) {
        const QTimeZone zone(name);
        for (const QTimeZone::OffsetData& change : zone.transitions(start, start.addYears(1)))
            if (const int shift = change.offsetFromUtc - zone.offsetFromUtc(change.atUtc.addSecs(-1));
                std::abs(shift) == 3600)
                changes.push_back(
                    {static_cast<double>(change.atUtc.toSecsSinceEpoch() + change.offsetFromUtc), shift > 0});
    }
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
    double shift = 0;
    for (std::size_t i = 0; i < all.size();) {
        const double start = all[i].time;
        std::size_t end = i;
        while (repeats(end) && !repeats(end + 1) && all[end].time < start + secondsPerHour)
            end += 2;
        // In a table of two series every hour is there twice.
        const bool alone = end > i && !repeats(end) && (i < 2 || all[i - 1].time != all[i - 2].time);
        // Hours may be named by their start or their end.
        if (!alone || !clocksChangeBetween(start - secondsPerHour, start + secondsPerHour, false)) {
            for (const std::size_t stop = std::max(end, i + 1); i < stop; ++i)
                all[i].delay(shift);
            continue;
        }
        for (; i < end; i += 2) {
            all[i].delay(shift);
            all[i + 1].delay(shift + secondsPerHour);
        }
        shift += secondsPerHour;
        samples.remarks.note("An hour occurs twice on " + isoDateOf(start) +
                             ", when daylight saving ends; both were kept, in the file's order.");
    }
    if (shift > 0)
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
            clocksChangeBetween(time - secondsPerHour, time, true)) {
            shift += secondsPerHour;
            samples.remarks.note("The hour missing on " + isoDateOf(time) +
                                 " was taken as the start of daylight saving, not as a gap.");
        }
        previous = time;
        sample.delay(-shift);
    }
}

} // namespace mfg::tables

#include "core/import/tables/samples.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <map>
#include <utility>

namespace mfg::tables {
namespace {

int periodsPerHour(int highest, const std::string& name, Remarks& remarks) {
    const bool halves = hasWordAmong(name, " half settlement sp ") && timeWordOf(name) != TimeWord::Hour;
    int perHour = 12;
    if (highest <= 25 && !(halves && highest < 23))
        perHour = 1;
    else if (highest <= 50)
        perHour = 2;
    else if (highest <= 100)
        perHour = 4;
    else if (highest <= 150)
        perHour = 6;
    if (perHour > 1 || timeWordOf(name) != TimeWord::Hour)
        remarks.note("Each step of " + cited(name) + " was taken as " + std::to_string(60 / perHour) +
                     " minutes.");
    return perHour;
}

/// Numbers such as 2030 or 203000. Periods would count through 60 to 99 on their way to 100.
bool placeSpelledClocks(std::vector<Moment>& moments, int highest) {
    const auto skipsToHundred = [](const Moment& moment) { return moment.period % 100 < 60; };
    if (highest <= 300 && (highest < 100 || !std::ranges::all_of(moments, skipsToHundred)))
        return false;
    for (Moment& moment : moments) {
        const int spelled = highest > 2400 ? moment.period : 100 * moment.period;
        const int seconds = spelled / 10'000 * 3600 + spelled / 100 % 100 * 60 + spelled % 100;
        moment.clock += seconds;
    }
    return true;
}

/// Each moment's day, if the clocks run this way: 1 forwards, -1 backwards.
std::optional<std::vector<int>> daysOfClocks(const std::vector<Moment>& moments, int direction) {
    std::vector<int> days = {0};
    for (std::size_t i = 1; i < moments.size(); ++i) {
        const double fall = direction * (moments[i - 1].clock - moments[i].clock);
        if (fall > 0 && fall < secondsPerDay / 2)
            return std::nullopt;
        days.push_back(days.back() + (fall > 0 ? direction : 0));
    }
    return days;
}

std::size_t changesOfStep(const std::vector<Moment>& moments) {
    const auto at = [&](std::size_t i) {
        return moments[i].day * secondsPerDay + moments[i].clock - moments[i].offset.value_or(0);
    };
    std::size_t changes = 0;
    for (std::size_t i = 2; i < moments.size(); ++i)
        changes += at(i) - at(i - 1) != at(i - 1) - at(i - 2) ? 1 : 0;
    return changes;
}

} // namespace

// Periods count elapsed time, so a day with an hour more or less of them moves all later days.
std::vector<float> placePeriods(std::vector<Moment>& moments, const std::string& heading, Remarks& remarks) {
    const int highest = std::ranges::max(moments, {}, &Moment::period).period;
    const int base = std::min(1, std::ranges::min(moments, {}, &Moment::period).period);
    const int parts = std::max(1, std::ranges::max(moments, {}, &Moment::part).part);
    if (placeSpelledClocks(moments, highest)) {
        remarks.note(cited(heading) + " was read as hours and minutes, HHMM.");
        return {};
    }
    const int perHour = periodsPerHour(highest, heading, remarks);
    std::map<int, int> lengths;
    for (const Moment& moment : moments)
        lengths[moment.day] = std::max(lengths[moment.day], moment.period - base + 1);
    std::map<int, int> shifts;
    int shift = 0;
    for (const auto& [day, length] : lengths) {
        shifts[day] = shift;
        const bool shorter = length == 23 * perHour && clocksGoForwardOn(day);
        if ((shorter || (length == 25 * perHour && base != 0)) &&
            remarks.repair(Repair::ClockChange, std::string("A day of ") + (shorter ? "23" : "25") +
                                                    " hours was taken as a change of daylight saving."))
            shift += shorter ? -1 : 1;
    }
    std::vector<float> delays;
    for (Moment& moment : moments) {
        moment.clock += (moment.period - base + (moment.part - 1.0) / parts) * secondsPerHour / perHour;
        delays.push_back(static_cast<float>(shifts[moment.day] * secondsPerHour));
        // Counted from 1 or 0, periods need no zone; a repeated number does.
        if (perHour > 1 || highest == 25)
            moment.offset = 0.0F;
    }
    return delays;
}

void placeClosingMidnights(std::vector<Moment>& moments, Remarks& remarks) {
    std::size_t rising = 0;
    bool noted = false;
    for (std::size_t i = 1; i < moments.size(); ++i) {
        Moment& moment = moments[i];
        const Moment& before = moments[i - 1];
        const bool sameDay = moment.day == before.day;
        const double step = moment.clock + secondsPerDay - before.clock;
        const bool goesOn = (rising >= 12 && step > 0 && step <= secondsPerHour) ||
                            (rising >= 2 && step == before.clock - moments[i - 2].clock);
        if (sameDay && goesOn && moment.clock < moments[i - 1 - rising].clock) {
            if (!std::exchange(noted, true) &&
                !remarks.repair(Repair::Rollover,
                                "Where a date's rows run on to 00:00 or past midnight, those were taken to "
                                "be of the next day, as if at 24:00 and later."))
                return;
            moment.clock += secondsPerDay;
        }
        rising = sameDay && moment.clock >= before.clock ? rising + 1 : 0;
    }
}

void countMidnights(std::vector<Moment>& moments, Remarks& remarks) {
    auto days = daysOfClocks(moments, 1);
    days = days ? days : daysOfClocks(moments, -1);
    if (days && days->back() != 0 &&
        remarks.repair(Repair::Rollover,
                       "The rows have no dates; a new day was begun where the clock passes midnight."))
        for (std::size_t i = 0; i < moments.size(); ++i)
            moments[i].day = (*days)[i];
}

bool isTypicalYear(const std::vector<Moment>& moments) {
    int months = 1;
    int years = 1;
    bool goesBack = false;
    // The last row may be the midnight that closes the year.
    const std::size_t end = moments.size() - (moments.size() > 12 ? 1 : 0);
    for (std::size_t i = 1; i < end; ++i) {
        if (moments[i].day == moments[i - 1].day)
            continue;
        const QDate before = dateOfDay(moments[i - 1].day);
        const QDate date = dateOfDay(moments[i].day);
        const int step = date.month() - before.month();
        if (step != 1 && (step != 0 || date.day() < before.day()))
            return false;
        months += step;
        goesBack = goesBack || (step == 1 && date.year() < before.year());
        years += date.year() != before.year() ? 1 : 0;
    }
    return goesBack && months >= years; // Dates that only rise mean what they say.
}

void placeInYear(std::vector<Moment>& moments, std::optional<int> year) {
    std::vector<int> turns = {0};
    std::optional<int> leapTurn;
    for (std::size_t i = 0; i < moments.size(); ++i) {
        const QDate date = dateOfDay(moments[i].day);
        if (i > 0) {
            const int step = date.month() - dateOfDay(moments[i - 1].day).month();
            turns.push_back(turns.back() + static_cast<int>(step < -6) - static_cast<int>(step > 6));
        }
        leapTurn = date.month() == 2 && date.day() == 29 ? turns.back() : leapTurn;
    }
    int first = year.value_or(2001);
    while (leapTurn && !QDate::isLeapYear(first + *leapTurn))
        ++first;
    for (std::size_t i = 0; i < moments.size(); ++i) {
        const QDate date = dateOfDay(moments[i].day);
        moments[i].day = dayNumber(first + turns[i], date.month(), 1).value_or(0) + date.day() - 1;
    }
}

void completeOffsets(std::vector<Moment>& moments, Remarks& remarks) {
    const auto hasOffset = [](const Moment& moment) { return moment.offset.has_value(); };
    const auto zoned = static_cast<std::size_t>(std::ranges::count_if(moments, hasOffset));
    if (zoned == 0 || zoned == moments.size())
        return;
    std::vector<Moment> continued = moments;
    std::optional<float> offset = std::ranges::find_if(moments, hasOffset)->offset;
    for (Moment& moment : continued) {
        offset = moment.offset ? moment.offset : offset;
        moment.offset = offset;
    }
    const bool universal = changesOfStep(moments) < changesOfStep(continued);
    remarks.note(std::string(universal ? "UTC" : "The zone of the neighbouring rows") + " was assumed for " +
                 counted(moments.size() - zoned, "time") + " without a zone.");
    if (!universal)
        moments = std::move(continued);
}

} // namespace mfg::tables

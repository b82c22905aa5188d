#pragma once

#include "core/import/tables/roles.h"

namespace mfg::tables {

struct Sample {
    double time = 0;  ///< Seconds for dated rows, otherwise the file's own number.
    double value = 0; ///< NaN where it is missing.
    std::uint32_t row = 0;
    float ahead = 0; ///< Seconds by which the file's own clock is ahead of `time`.

    void delay(double seconds) {
        time += seconds;
        ahead -= static_cast<float>(seconds);
    }
};

/// A series while it is being read.
struct Samples {
    std::vector<Sample> all;
    bool dated = false;
    bool onCalendar = false;      ///< The file gives the day and the year.
    bool mayRepeatAnHour = false; ///< The times are a local clock's, with nothing to mark daylight saving.
    bool maySkipAnHour = false;
    DateOrder dateOrder = DateOrder::Detect;
    Remarks remarks;
};

/// The column of values and its rows, in the file's order.
struct Selection {
    std::size_t column = 0;
    ColumnIndex filter;
    std::vector<Sample> rows;
};

/// Throws ImportQuestion.
Selection select(const Layout& layout, const Roles& roles, const ReadingPlan& plan);

/// Such as ` "Zone" has "North", "South".`
std::string describeFilters(const Roles& roles);

/// The decimal mark of a column, by the user's word, its own cells or the rest of the table. Throws
/// ImportQuestion.
DecimalMark decimalMarkOf(const Layout& layout, std::size_t column, DecimalMark chosen, Remarks& remarks);

/// Gives each sample its value, all in one unit, and returns that unit.
std::string readValues(const Layout& layout, std::size_t column, DecimalMark mark, Samples& samples,
                       const Stage& stage);

/// Refuses a damaged value or row, and drops a row whose cells have slipped.
void checkValues(const Layout& layout, std::size_t column, DecimalMark mark, Samples& samples);

/// For the finished samples: says what looks like a wrong guess.
void noteDoubts(const Layout& layout, std::size_t column, double step, Samples& samples);

/// Gives each sample its time, and drops those whose row has none.
void readTimes(const Layout& layout, const TimeColumns& time, bool mixesSeries, const ReadingPlan& plan,
               Samples& samples, const Stage& stage);

/// The two cases of readTimes() without a date or a clock: one column of numbers, and none at all.
void readNumberedTimes(const Layout& layout, const TimeColumns& time, DecimalMark chosen, bool mixesSeries,
                       Samples& samples, const Stage& stage);
void numberRows(const Layout& layout, bool chosen, Samples& samples);

/// Which of a date's numbers is the day, by the user's word or the column's cells. Throws ImportQuestion.
DateOrder dateOrderOf(const Layout& layout, std::size_t column, DateOrder chosen, Remarks& remarks,
                      const Stage& stage);

/// A row's time in pieces, before the rules that need all rows.
struct Moment {
    int day = 0; ///< Since 1970.
    int period = 0;
    int part = 1;
    std::optional<float> offset;
    double clock = 0;
};

/// The rules for moments in the file's order. Numbered periods become clocks; returns each one's delay.
std::vector<float> placePeriods(std::vector<Moment>& moments, const std::string& heading, Remarks& remarks);

/// Some tables close each day with 00:00 under that day's date, for 24:00. A gas day goes on to the morning.
void placeClosingMidnights(std::vector<Moment>& moments, Remarks& remarks);

/// Without dates, a clock that only ever falls back from evening to morning has passed midnight.
void countMidnights(std::vector<Moment>& moments, Remarks& remarks);

/// Whether the months run through one year, though each is taken from another.
bool isTypicalYear(const std::vector<Moment>& moments);

/// Keeps month and day, and begins a new year wherever the months begin again.
void placeInYear(std::vector<Moment>& moments, std::optional<int> year);

/// Where only some times have an offset, the others continue that clock, unless UTC makes the steps more
/// even.
void completeOffsets(std::vector<Moment>& moments, Remarks& remarks);

/// For sorted samples: moves the second pass through an hour that the clocks repeat, and all after it, an
/// hour on.
void unfoldRepeatedHours(Samples& samples);

/// For sorted samples: closes the gap where the clocks skip an hour. `step` is the usual one.
void closeSkippedHours(Samples& samples, double step);

/// Whether the clocks go forward on this day, counted from 1970, in one of the large power markets.
bool clocksGoForwardOn(int day);

TimeSeries assembleSeries(const Layout& layout, const Roles& roles, const ReadingPlan& plan,
                          const ImportControl& control);

} // namespace mfg::tables

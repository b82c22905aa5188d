#include "core/import/tables/samples.h"
#include "core/import/tables/stamps.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <array>
#include <utility>

namespace mfg::tables {
namespace {

class TimeReader {
public:
    TimeReader(const Layout& layout, const TimeColumns& time, Samples& samples)
        : layout_(layout), time_(time), samples_(samples), remarks_(samples.remarks), form_(time.stampForm) {}

    void read(DateOrder chosen, bool mixesSeries, const Stage& stage) {
        settleOrder(chosen, stage);
        std::vector<Sample>& all = samples_.all;
        moments_.reserve(all.size());
        for (std::size_t i = 0; i < all.size(); ++i) {
            stage.tick(i, all.size());
            if (const auto moment = momentOf(all[i].row)) {
                all[moments_.size()] = all[i];
                moments_.push_back(*moment);
            }
        }
        all.resize(moments_.size());
        samples_.dated = true;
        if (all.empty())
            return;
        settleYears();
        std::vector<float> delays;
        if (time_.period)
            delays = placePeriods(moments_, layout_.columns[*time_.period].name, remarks_);
        else if (time_.hasDate())
            placeClosingMidnights(moments_, remarks_);
        else if (!mixesSeries) // There a clock that falls back may as well begin the next series.
            countMidnights(moments_, remarks_);
        completeOffsets(moments_, remarks_);
        const bool offsetsVary = std::ranges::any_of(
            moments_, [&](const Moment& moment) { return moment.offset != moments_.front().offset; });
        const bool universal = time_.stamp && hasWordAmong(layout_.columns[*time_.stamp].name, " utc gmt ");
        samples_.mayRepeatAnHour = samples_.onCalendar && !offsetsVary && !universal && !typical_;
        samples_.maySkipAnHour = samples_.mayRepeatAnHour && !zoned_;
        for (std::size_t i = 0; i < all.size(); ++i) {
            all[i].time = moments_[i].day * secondsPerDay + moments_[i].clock;
            all[i].delay((delays.empty() ? 0 : delays[i]) -
                         (offsetsVary ? moments_[i].offset.value_or(0) : 0));
        }
        noteGuesses();
    }

private:
    const Layout& layout_;
    const TimeColumns& time_;
    Samples& samples_;
    Remarks& remarks_;
    PeriodForm form_;
    std::vector<Moment> moments_;
    int year_ = 0;
    bool shortYears_ = false;
    bool yearless_ = false;
    bool typical_ = false;
    bool zoned_ = false;

    [[noreturn]] void refuse(std::size_t row, std::size_t column, const std::string& expected) const {
        throw InputError(layout_.placeOf(row) + ": " + cited(layout_.cells.at(row, column)) + " in " +
                         cited(layout_.columns[column].name) + " is not " + expected + ".");
    }

    void settleOrder(DateOrder chosen, const Stage& stage) {
        if (time_.stamp && form_ == PeriodForm::FullDate)
            samples_.dateOrder = dateOrderOf(layout_, *time_.stamp, chosen, remarks_, stage);
        if (form_ != PeriodForm::DayAndMonth && form_ != PeriodForm::MonthAndDay)
            return;
        if (chosen == DateOrder::DayFirst || chosen == DateOrder::MonthFirst)
            form_ = chosen == DateOrder::DayFirst ? PeriodForm::DayAndMonth : PeriodForm::MonthAndDay;
        samples_.dateOrder = form_ == PeriodForm::DayAndMonth ? DateOrder::DayFirst : DateOrder::MonthFirst;
    }

    void settleYears() {
        samples_.onCalendar = (time_.stamp || time_.year) && (!yearless_ || layout_.titleYear);
        if (yearless_) {
            placeInYear(moments_, layout_.titleYear);
            remarks_.note("The dates have no year" +
                          (layout_.titleYear
                               ? "; " + std::to_string(*layout_.titleYear) + " was taken from the title."
                               : "."));
        } else if (isTypicalYear(moments_) &&
                   remarks_.repair(Repair::TypicalYear, "The months come in order but from different years, "
                                                        "so they were read as one typical year.")) {
            const int year = dateOfDay(moments_.front().day).year();
            placeInYear(moments_, QDate::isLeapYear(year) ? year + 1 : year);
            typical_ = true;
        }
    }

    void noteGuesses() {
        using Topic = ImportQuestion::Topic;
        if (shortYears_)
            remarks_.assume(Topic::DateOrder, "The last two digits of each date were taken as its year.");
        if (time_.stamp && form_ != PeriodForm::FullDate)
            remarks_.assume(yearless_ ? Topic::DateOrder : Topic::Time,
                            "Times such as " +
                                cited(layout_.cells.at(samples_.all.front().row, *time_.stamp)) +
                                " were read as " + std::string(nameOf(form_)) + ".");
        if (time_.guessedParts && !time_.chosen)
            remarks_.assume(
                Topic::Time,
                listed(layout_.namesOf(time_.all())) +
                    " were taken as the parts of a time, going by how they count" +
                    (time_.partOfYear ? ": years and " + std::string(nameOf(time_.partForm)) : "") + ".");
    }

    int countAt(std::size_t row, const ColumnIndex& column, int otherwise, int most) const {
        if (!column)
            return otherwise;
        const auto count = readOrdinal(layout_.cells.at(row, *column));
        if (!count || *count > most)
            refuse(row, *column, "a whole number up to " + std::to_string(most));
        return *count;
    }

    Stamp stampInOneCell(std::size_t row, std::size_t column) const {
        const std::string_view cell = layout_.cells.at(row, column);
        auto stamp = readPeriod(cell, form_);

        if (!stamp || !stamp->hasDate)
            refuse(row, column,
                   form_ == PeriodForm::FullDate ? "a date" : "like the other " + std::string(nameOf(form_)));
        if (stamp->orderOpen && samples_.dateOrder == DateOrder::MonthFirst)
            std::swap(stamp->day, stamp->month);
        if (stamp->orderOpen && stamp->shortYear && samples_.dateOrder == DateOrder::YearFirst) {
            stamp->day = std::exchange(stamp->year, 2000 + stamp->day) % 100;
            stamp->shortYear = false;
        }
        stamp->day = countAt(row, time_.day, stamp->day, 31);
        return *stamp;
    }

    Stamp stampAt(std::size_t row) {
        if (time_.stamp)
            return stampInOneCell(row, *time_.stamp);
        // Where cells were merged, only the first row of a year has it.
        if (!time_.year || !layout_.cells.at(row, *time_.year).empty())
            year_ = countAt(row, time_.year, 2000, 9999);
        if (time_.partOfYear) {
            const auto stamp = periodOfYear(year_, countAt(row, time_.partOfYear, 1, 366), time_.partForm);
            if (!stamp)
                refuse(row, *time_.partOfYear, "one of a year's " + std::string(nameOf(time_.partForm)));
            return *stamp;
        }
        return {.yearless = time_.month && !time_.year,
                .year = year_,
                .month = countAt(row, time_.month, 1, 12),
                .day = countAt(row, time_.day, 1, 31)};
    }

    std::optional<Moment> momentOf(std::size_t row) {
        const auto lacks = [&](const ColumnIndex& column) {
            return column && meansMissing(layout_.cells.at(row, *column)) &&
                   !readOrdinal(layout_.cells.at(row, *column));
        };
        const bool inheritsDate = lacks(time_.stamp) && (time_.clock || time_.period) && !moments_.empty();
        if ((lacks(time_.stamp) && !inheritsDate) || (lacks(time_.year) && year_ == 0) ||
            lacks(time_.month) || lacks(time_.partOfYear) || lacks(time_.clock) || lacks(time_.period))
            return std::nullopt;
        Stamp stamp = inheritsDate ? Stamp{} : stampAt(row);
        const auto day = inheritsDate ? moments_.back().day : dayNumber(stamp.year, stamp.month, stamp.day);
        if (!day) {
            const std::string order =
                samples_.dateOrder == DateOrder::MonthFirst ? " with the month first" : " with the day first";
            refuse(row, time_.stamp.value_or(time_.day.value_or(0)),
                   "a date" + (stamp.orderOpen ? order : ""));
        }
        shortYears_ = shortYears_ || (stamp.shortYear && stamp.orderOpen);
        yearless_ = yearless_ || stamp.yearless;
        addClock(row, stamp);
        const double clock = time_.period ? 0 : stamp.clock.value_or(0);
        return Moment{*day, countAt(row, time_.period, 0, 240'000), countAt(row, time_.part, 1, 12),
                      std::optional<float>(stamp.offset),
                      clock + 60 * countAt(row, time_.minute, 0, 59) + countAt(row, time_.second, 0, 60)};
    }

    void addClock(std::size_t row, Stamp& stamp) {
        if (time_.clock) {
            const auto clock = readStamp(layout_.cells.at(row, *time_.clock));
            if (!clock || !clock->clock)
                refuse(row, *time_.clock, "a time of day");
            stamp.clock = clock->clock;
            stamp.offset = clock->offset;
        }
        if (time_.zone && !stamp.offset)
            stamp.offset = readZone(layout_.cells.at(row, *time_.zone));
        zoned_ = zoned_ || stamp.offset;
    }
};

} // namespace

void readTimes(const Layout& layout, const TimeColumns& time, bool mixesSeries, const ReadingPlan& plan,
               Samples& samples, const Stage& stage) {
    const std::size_t rows = samples.all.size();
    if (time.number)
        readNumberedTimes(layout, time, plan.decimalMark, mixesSeries, samples, stage);
    else if (time.hasDate() || time.clock)
        TimeReader(layout, time, samples).read(plan.dateOrder, mixesSeries, stage);
    else
        numberRows(layout, time.chosen, samples);
    if (samples.all.size() < rows)
        samples.remarks.note("Skipped " + counted(rows - samples.all.size(), "row") + " without a time.");
}

} // namespace mfg::tables

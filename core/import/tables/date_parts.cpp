#include "core/import/tables/numbers.h"
#include "core/import/tables/roles.h"
#include "core/import/tables/totals.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <set>

namespace mfg::tables {
namespace {

/// Finds the columns of counts that make up a time: by their headings, or else by how they count.
class PartFinder {
public:
    PartFinder(const Layout& layout, const ColumnList& columns, TimeColumns& time)
        : layout_(layout), columns_(columns), time_(time) {}

    void findDate() {
        const ColumnIndex month = named(TimeWord::Month, 0, 13);
        const ColumnIndex day = named(TimeWord::Day, 1, 31);
        const bool hasHours = time_.clock || named(TimeWord::Hour, 0, 2400) || named(TimeWord::Time, 0, 2400);
        time_.year = named(TimeWord::Year, 1000, 9999);
        if (!time_.year)
            time_.year = find([&](std::size_t column) { return holdsYears(column); });
        if (month && (time_.year || day)) {
            time_.month = month;
            time_.day = day;
        } else if (const ColumnIndex dayOfYear = named(TimeWord::Day, 0, 366);
                   dayOfYear && (time_.year || hasHours)) {
            time_.partOfYear = dayOfYear;
            time_.partForm = PeriodForm::DayOfYear;
        } else if (!time_.year || !(findNamedPart() || guessPart())) {
            time_.year.reset();
        }
        if (time_.year && time_.month && !time_.day)
            time_.day = guessAfter(*time_.month, 31);
    }

    void findPartsOfDay() {
        if (time_.stamp && layout_.mostly(*time_.stamp, [&](std::string_view cell) {
                return readPeriod(cell, time_.stampForm).value_or(Stamp{}).day == 1;
            }))
            time_.day = named(TimeWord::Day, 1, 31);
        const ColumnIndex hour = named(TimeWord::Hour, 0, 2400);
        const ColumnIndex period = named(TimeWord::Period, 0, 300);
        time_.period = hour ? hour : period;
        if (hour) {
            time_.minute = named(TimeWord::Minute, 0, 59);
            time_.second = named(TimeWord::Second, 0, 59);
            if (period && !time_.minute && countsWithin(*period, 1, 12))
                time_.part = period;
            else if (period && !time_.minute)
                time_.period = period;
        }
        if (!time_.period)
            time_.period = named(TimeWord::Time, 0, 240'000);
        if (!time_.period)
            guessPartsOfDay();
    }

private:
    const Layout& layout_;
    const ColumnList& columns_;
    TimeColumns& time_;

    template <typename Test>
    ColumnIndex find(Test test) const {
        const ColumnList taken = time_.all();
        const auto found = std::ranges::find_if(columns_, [&](std::size_t column) {
            return std::ranges::count(taken, column) == 0 && test(column);
        });
        return found == columns_.end() ? std::nullopt : ColumnIndex(*found);
    }

    /// From the first rows, without the words of totals.
    std::vector<int> countsIn(std::size_t column) const {
        std::vector<int> counts;
        for (std::size_t i = 0; i < std::min<std::size_t>(layout_.body.size(), 800); ++i)
            if (const auto count = readOrdinal(layout_.cells.at(layout_.body[i], column)))
                counts.push_back(*count);
        return counts;
    }

    bool countsWithin(std::size_t column, int low, int high) const {
        int balance = 0; // Of counts over words.
        const bool fits = layout_.mostly(column, [&](std::string_view cell) {
            const auto count = readOrdinal(cell);
            balance += count ? 1 : -1;
            return count ? *count >= low && *count <= high
                         : !hasDigit(cell) || namesTotal(cell, PeriodForm::FullDate);
        });
        return fits && balance > 0;
    }

    ColumnIndex named(TimeWord word, int low, int high) const {
        return find([&](std::size_t column) {
            return timeWordOf(layout_.columns[column].name) == word && countsWithin(column, low, high);
        });
    }

    /// Whether what is known of the time so far leaves rows that it cannot tell apart.
    bool timeRepeats(const ColumnList& parts) const {
        std::set<std::string> seen;
        for (const std::size_t row : layout_.sample) {
            std::string key;
            for (const std::size_t column : parts)
                key.append(layout_.cells.at(row, column)).append("\n");
            if (!seen.insert(key).second)
                return true;
        }
        return false;
    }

    /// Some column must be left for the values.
    bool mayBeGuessed(std::size_t column) const {
        const auto holdsNumbers = [](const Column& other) { return other.kind == CellKind::Number; };
        return time_.chosen || (std::any_of(layout_.columns.begin() + static_cast<std::ptrdiff_t>(column) + 1,
                                            layout_.columns.end(), holdsNumbers) &&
                                !hasWordAmong(layout_.columns[column].name,
                                              " id code zone region area plant unit station site "));
    }

    bool holdsYears(std::size_t column) const {
        if (layout_.columns[column].kind != CellKind::Number || !mayBeGuessed(column) ||
            !countsWithin(column, 1900, 2100))
            return false;
        return timeRepeats({column}) && countsOn(column);
    }

    /// Whether the rows nearly always repeat the number above, step it by one, or begin a cycle again.
    bool countsOn(std::size_t column) const {
        const std::vector<int> counts = countsIn(column);
        if (counts.empty())
            return false;
        const auto [low, high] = std::ranges::minmax(counts);
        std::size_t breaks = 0;
        for (std::size_t i = 1; i < counts.size(); ++i) {
            const bool wraps =
                std::min(counts[i], counts[i - 1]) <= 1 && std::max(counts[i], counts[i - 1]) >= high - 3;
            breaks += std::abs(counts[i] - counts[i - 1]) <= 1 || (wraps && low <= 1) ? 0 : 1;
        }
        return 10 * breaks < counts.size();
    }

    ColumnIndex guessAfter(std::size_t before, int high) {
        const ColumnIndex next = find([&](std::size_t column) { return column == before + 1; });
        if (!next || !mayBeGuessed(*next) || !timeRepeats(time_.all()) || !countsWithin(*next, 0, high) ||
            !countsOn(*next))
            return std::nullopt;
        time_.guessedParts = true;
        return next;
    }

    void setPart(std::size_t column, PeriodForm form) {
        (form == PeriodForm::Month ? time_.month : time_.partOfYear) = column;
        time_.partForm = form;
    }

    /// By the word in its heading or in its cells, as in "Week", "Q3" or "March".
    bool findNamedPart() {
        std::optional<PeriodForm> form;
        const ColumnIndex part = find([&](std::size_t column) {
            const std::string_view cell = layout_.cells.at(layout_.body.front(), column);
            form = readMonthName(cell) ? PeriodForm::Month : formNamedIn(cell);
            if (const std::string& heading = layout_.columns[column].name; !form && mayBeGuessed(column))
                form = formNamedIn(heading);
            return form && *form <= PeriodForm::DayOfYear && countsWithin(column, 0, 366) &&
                   layout_.mostly(column, [&](std::string_view each) {
                       return *form == PeriodForm::Month
                                  ? readOrdinal(each).value_or(1) <= 13
                                  : periodOfYear(2020, readOrdinal(each).value_or(1), *form).has_value();
                   });
        });
        if (part)
            setPart(*part, form.value_or(PeriodForm::Month));
        return part.has_value();
    }

    /// The count at which a cycle turns over shows what it counts.
    bool guessPart() {
        const std::size_t year = time_.year.value_or(0);
        if (year >= 2 && find([&](std::size_t column) { return column + 2 == year; }) &&
            countsWithin(year - 1, 1, 12) && countsWithin(year - 2, 1, 31) && countsOn(year - 1) &&
            countsOn(year - 2) && timeRepeats({year - 1, year})) {
            time_.day = year - 2;
            time_.month = year - 1;
            time_.guessedParts = true;
            return true;
        }
        const ColumnIndex part = guessAfter(year, 366);
        if (!part)
            return false;
        const int high = std::ranges::max(countsIn(*part));
        const std::vector<int> years = countsIn(year);
        const bool turnsOver = years.front() != years.back();
        if (high == 4 && turnsOver)
            setPart(*part, PeriodForm::Quarter);
        else if (high <= 13 && (high >= 12 || !turnsOver))
            setPart(*part, PeriodForm::Month);
        else if (high <= 53 && (high >= 52 || !turnsOver))
            setPart(*part, PeriodForm::Week);
        else if (high >= 365 || !turnsOver)
            setPart(*part, PeriodForm::DayOfYear);
        time_.guessedParts = time_.month || time_.partOfYear;
        return time_.guessedParts;
    }

    /// Whatever its name, a count beside a date that repeats numbers the parts of the day or spells a clock.
    void guessPartsOfDay() {
        const ColumnList date = time_.all();
        const bool daily = time_.day ||
                           (time_.stamp && (time_.stampForm == PeriodForm::FullDate ||
                                            time_.stampForm >= PeriodForm::DayOfYear)) ||
                           time_.partForm == PeriodForm::DayOfYear;
        const ColumnIndex next =
            find([&](std::size_t column) { return time_.chosen || column == std::ranges::max(date) + 1; });
        if (!daily || !next || !countsWithin(*next, 0, 240'000))
            return;
        const std::vector<int> counts = countsIn(*next);
        const bool spellsClock =
            std::ranges::all_of(counts, [](int count) { return count % 100 < 60 && count % 5 == 0; }) &&
            !countsWithin(*next, 0, 99);
        const bool numbersDay = countsOn(*next) && countsWithin(*next, 0, 300) && !countsWithin(*next, 0, 19);
        if (time_.chosen || (mayBeGuessed(*next) && timeRepeats(date) && (spellsClock || numbersDay))) {
            time_.period = next;
            time_.guessedParts = true;
        }
        if (time_.chosen)
            time_.minute = find([&](std::size_t column) { return countsWithin(column, 0, 59); });
    }
};

} // namespace

void chooseDateParts(const Layout& layout, const ColumnList& columns, TimeColumns& time) {
    PartFinder(layout, columns, time).findDate();
}

void choosePartsOfDay(const Layout& layout, const ColumnList& columns, TimeColumns& time) {
    PartFinder(layout, columns, time).findPartsOfDay();
}

} // namespace mfg::tables

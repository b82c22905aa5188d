#include "core/import/tables/numbers.h"
#include "core/import/tables/roles.h"
#include "core/import/tables/words.h"

#include <algorithm>

namespace mfg::tables {
namespace {

bool liesWithin(const Layout& layout, std::size_t column, double low, double high) {
    return layout.mostly(column, [&](std::string_view cell) {
        const auto number = readNumber(cell);
        return number && *number >= low && *number <= high;
    });
}

bool isNamedAsTime(const Layout& layout, std::size_t column) {
    return timeWordOf(layout.columns[column].name) != TimeWord::None;
}

struct StampSurvey {
    bool dates = false;
    bool clocks = false;
    bool clockVaries = false;
    bool varies = false;
};

StampSurvey surveyStamps(const Layout& layout, std::size_t column, PeriodForm form) {
    StampSurvey survey;
    std::optional<Stamp> first;
    for (const std::size_t row : layout.sample) {
        const auto stamp = readPeriod(layout.cells.at(row, column), form);
        if (!stamp)
            continue;
        first = first ? first : stamp;
        survey.dates = survey.dates || stamp->hasDate;
        survey.clocks = survey.clocks || stamp->clock;
        survey.clockVaries = survey.clockVaries || stamp->clock.value_or(0) != first->clock.value_or(0);
        survey.varies = survey.varies || survey.clockVaries || stamp->day != first->day ||
                        stamp->month != first->month || stamp->year != first->year;
    }
    return survey;
}

/// How a column's cells are times, if they are. Plain numbers such as 202403 must also step evenly.
std::optional<PeriodForm> formOfColumn(const Layout& layout, std::size_t column, bool likely) {
    const Column& heading = layout.columns[column];
    const bool numeric = heading.kind == CellKind::Number && layout.columns.size() > 1;
    if (heading.kind != CellKind::Stamp && !numeric)
        return std::nullopt;
    // A year and a month alone, as in "2011-12", may be something else.
    if (layout.mostly(column, [](std::string_view cell) {
            const auto stamp = readStamp(cell);
            return stamp && (cell.size() > 7 || !stamp->hasDate || stamp->shortYear);
        }))
        return PeriodForm::FullDate;
    if (numeric && !(likely && layout.mostly(column, [](std::string_view cell) { return cell.size() > 4; })))
        return std::nullopt;
    std::vector<std::string_view> cells;
    for (std::size_t i = 0; i < std::min<std::size_t>(layout.body.size(), 1000); ++i)
        if (const std::string_view cell = layout.cells.at(layout.body[i], column); hasDigit(cell))
            cells.push_back(cell);
    const PeriodFit fit = fitPeriods(cells, heading.name);
    if (!numeric)
        return fit.form;
    const bool spelled = nameOf(fit.form) == nameOf(PeriodForm::Month) || fit.form == PeriodForm::Week ||
                         fit.form == PeriodForm::DayOfYear;
    // With one decimal each, they may as well be tenths of a year.
    const bool yearly = std::ranges::any_of(cells, [](std::string_view cell) {
        return cell.size() > (cell.find_first_of(".,") == std::string_view::npos ? 5U : 6U);
    });
    return fit.share > 0.9 && fit.evenness > 0.7 &&
                   ((spelled && yearly) || formNamedIn(heading.name) == fit.form)
               ? std::optional(fit.form)
               : std::nullopt;
}

/// Returns whether the chosen dates carry their own time of day.
bool chooseStamps(const Layout& layout, const ColumnList& columns, TimeColumns& time) {
    int bestScore = -1;
    bool complete = false;
    for (const std::size_t column : columns) {
        const Column& heading = layout.columns[column];
        const auto form = formOfColumn(
            layout, column, time.chosen || column == columns.front() || isNamedAsTime(layout, column));
        // Dates that are written once for each day begin in the first row, and stand before the values.
        const bool aside = layout.isSparse(column) && (layout.cells.at(layout.body.front(), column).empty() ||
                                                       (time.clock && column > *time.clock + 1));
        if (!form || (aside && !time.chosen))
            continue;
        const StampSurvey survey = surveyStamps(layout, column, *form);
        if (!survey.dates) {
            time.clock = time.clock || !survey.clocks ? time.clock : column;
            continue;
        }
        const bool secondary =
            hasWordAmong(heading.name, " publish published publication created updated issued ");
        const bool universal = survey.clockVaries && hasWordAmong(heading.name, " utc gmt ");
        const int score = (secondary ? 0 : 16) + (survey.clockVaries ? 8 : 0) + (survey.varies ? 4 : 0) +
                          (form == PeriodForm::FullDate ? 2 : 0) + (universal ? 1 : 0);
        if (score > bestScore) {
            bestScore = score;
            time.stamp = column;
            time.stampForm = *form;
            complete = survey.clockVaries;
        }
    }
    return complete;
}

bool fallsEvenly(const Layout& layout, std::size_t column) {
    std::vector<double> steps;
    for (std::size_t i = 1; i < std::min<std::size_t>(layout.body.size(), 50); ++i)
        steps.push_back(readNumber(layout.cells.at(layout.body[i], column)).value_or(0) -
                        readNumber(layout.cells.at(layout.body[i - 1], column)).value_or(0));
    return steps.size() > (liesWithin(layout, column, 1800, 2200) ? 1U : 2U) &&
           isMonotonic(layout, column, -1) && 4 * std::ranges::count(steps, steps[1]) > 3 * std::ssize(steps);
}

/// How many of a column's units make a second, if it can be Unix time. Under a time's name it may begin at
/// any date.
std::optional<double> unixUnitsIn(const Layout& layout, std::size_t column) {
    const bool named = isNamedAsTime(layout, column);
    for (const double units : {1.0, 1e3, 1e6, 1e9})
        if (liesWithin(layout, column, 6e8 * units, 4e9 * units) ||
            (named && units > 1 && liesWithin(layout, column, -4e9 * units, 4e9 * units) &&
             !liesWithin(layout, column, -4e7 * units, 4e7 * units)))
            return units;
    return std::nullopt;
}

ColumnIndex numberedTimeIn(const Layout& layout, ColumnList numeric) {
    const bool hasEmptyColumn = std::ranges::any_of(layout.columns, [](const Column& column) {
        return column.named && column.kind == CellKind::Missing;
    });
    std::erase_if(numeric,
                  [&](std::size_t column) { return layout.columns[column].kind != CellKind::Number; });
    if (numeric.size() < (hasEmptyColumn ? 1U : 2U))
        return std::nullopt;
    // Dates come before counts, whatever those are called.
    const auto meritOf = [&](std::size_t column) {
        const bool rises = isMonotonic(layout, column);
        const bool dates = unixUnitsIn(layout, column).has_value();
        if (isNamedAsTime(layout, column))
            return 2 + (rises ? 1 : 0) + (dates ? 2 : 0);
        return dates && numeric.size() > 1 && (rises || fallsEvenly(layout, column)) ? 1 : 0;
    };
    if (const std::size_t best = std::ranges::max(numeric, {}, meritOf); meritOf(best) > 0)
        return best;
    const bool ordered = isMonotonic(layout, numeric.front()) || fallsEvenly(layout, numeric.front());
    const bool counts =
        layout.mostly(numeric.front(), readCount) && liesWithin(layout, numeric.front(), 0, 2200);
    return ordered && (numeric.size() > 1 || (counts && numeric.front() == 0)) ? ColumnIndex(numeric.front())
                                                                               : std::nullopt;
}

void settleNumbering(const Layout& layout, std::size_t column, TimeColumns& time) {
    const TimeWord word = timeWordOf(layout.columns[column].name);
    if (const auto units = unixUnitsIn(layout, column)) {
        time.numbering = NumberedTime::Unix;
        time.perSecond = *units;
    } else if ((word == TimeWord::Date || word == TimeWord::Time) &&
               liesWithin(layout, column, 32'000, 55'000)) {
        time.numbering = NumberedTime::SpreadsheetDays;
    }
}

ColumnIndex zoneIn(const Layout& layout, const ColumnList& columns, bool chosen) {
    for (const std::size_t column : columns) {
        const Column& heading = layout.columns[column];
        if ((heading.kind == CellKind::Text || hasWordAmong(heading.name, " offset ")) &&
            (chosen || !heading.named ||
             hasWordAmong(heading.name, " time timezone tz offset zeitzone zone ")) &&
            layout.mostly(column, readZone))
            return column;
    }
    return std::nullopt;
}

/// A table beside another begins with a time of its own, after a blank column or under a heading met before.
bool beginsTable(const Layout& layout, std::size_t start, std::size_t column) {
    const std::vector<Column>& columns = layout.columns;
    const Column& heading = columns[column];
    if (heading.kind != CellKind::Stamp &&
        (heading.kind != CellKind::Number || !isNamedAsTime(layout, column)))
        return false;
    bool hasValues = false;
    bool repeatsHeading = false;
    for (std::size_t before = start; before < column; ++before) {
        hasValues = hasValues || (columns[before].kind == CellKind::Number && !isNamedAsTime(layout, before));
        repeatsHeading =
            repeatsHeading ||
            (columns[before].kind == heading.kind && heading.name.size() > 2 &&
             heading.name.starts_with(columns[before].name.substr(0, columns[before].name.find(" ("))));
    }
    const bool afterGap = columns[column - 1].kind == CellKind::Missing && !columns[column - 1].named;
    const bool ownDates =
        heading.kind == CellKind::Stamp && columns[start].kind == CellKind::Stamp &&
        surveyStamps(layout, column, PeriodForm::FullDate).varies &&
        !hasWordAmong(heading.name, " publish published publication created updated issued end to "
                                    "max min peak of local utc ") &&
        surveyStamps(layout, column, PeriodForm::FullDate).dates;
    return hasValues && (afterGap || repeatsHeading || ownDates);
}

} // namespace

bool isMonotonic(const Layout& layout, std::size_t column, int direction) {
    std::vector<double> numbers;
    for (const std::size_t row : layout.sample)
        if (const auto number = readNumber(layout.cells.at(row, column)))
            numbers.push_back(direction * *number);
    return std::ranges::adjacent_find(numbers, std::greater_equal{}) == numbers.end();
}

ColumnList TimeColumns::all() const {
    ColumnList columns;
    for (const ColumnIndex& column :
         {stamp, year, month, day, partOfYear, clock, period, part, minute, second, zone, number})
        if (column)
            columns.push_back(*column);
    return columns;
}

ColumnList tableAround(const Layout& layout, std::size_t column) {
    ColumnList table;
    for (std::size_t next = 0; next < layout.columns.size(); ++next) {
        if (!table.empty() && beginsTable(layout, table.front(), next)) {
            if (next > column)
                break;
            table.clear();
        }
        table.push_back(next);
    }
    return table;
}

TimeColumns chooseTime(const Layout& layout, const ColumnList& columns, bool chosen) {
    TimeColumns time;
    time.chosen = chosen;
    const bool complete = chooseStamps(layout, columns, time);
    if (!time.stamp)
        chooseDateParts(layout, columns, time);
    if (complete)
        time.clock.reset();
    else if (time.hasDate() && !time.clock)
        choosePartsOfDay(layout, columns, time);
    if (time.hasDate() || time.clock)
        time.zone = zoneIn(layout, columns, chosen);
    else if (!chosen)
        time.number = numberedTimeIn(layout, columns);
    else if (columns.size() == 1 && layout.columns[columns.front()].kind == CellKind::Number)
        time.number = columns.front();
    if (time.number)
        settleNumbering(layout, *time.number, time);
    const ColumnList used = time.all();
    for (const std::size_t column : columns)
        if (chosen && std::ranges::count(used, column) == 0)
            throw ImportQuestion(ImportQuestion::Topic::Time,
                                 cited(layout.columns[column].name) + ", which begins with " +
                                     cited(layout.cells.at(layout.body.front(), column)) +
                                     ", cannot be read as " +
                                     (columns.size() > 1 ? "a further part of the time." : "a time."));
    return time;
}

} // namespace mfg::tables

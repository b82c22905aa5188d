#pragma once

#include "core/import/tables/layout.h"
#include "core/import/tables/periods.h"

namespace mfg::tables {

enum class NumberedTime { Plain, Unix, SpreadsheetDays };

/// The columns that together give a row's time. With none, rows are counted from 0.
struct TimeColumns {
    ColumnIndex stamp; ///< A date, perhaps with its time of day, or a period.
    PeriodForm stampForm = PeriodForm::FullDate;
    ColumnIndex year, month, day;
    ColumnIndex partOfYear; ///< In place of month and day.
    PeriodForm partForm = PeriodForm::Week;
    ColumnIndex clock;
    ColumnIndex period; ///< An hour or another numbered part of the day.
    ColumnIndex part;   ///< A numbered part of the hour.
    ColumnIndex minute, second;
    ColumnIndex zone;
    ColumnIndex number;
    NumberedTime numbering = NumberedTime::Plain;
    double perSecond = 1; ///< For Unix time.

    bool guessedParts = false; ///< Known by their numbers alone, not by their headings.
    bool chosen = false;       ///< By the user.

    bool hasDate() const { return stamp || year || day || partOfYear; }
    ColumnList all() const;
};

struct Roles {
    TimeColumns time;
    ColumnList values;
    std::vector<FilterColumn> filters;
};

/// `time` names the columns of the time, if the user has.
Roles assignRoles(const Layout& layout, const std::optional<std::vector<std::string>>& time,
                  const Stage& stage);

/// The time that some of these columns give. If they are `chosen`, all of them must.
TimeColumns chooseTime(const Layout& layout, const ColumnList& columns, bool chosen = false);

/// Finds year, month and day, or year and week and the like, in columns of their own.
void chooseDateParts(const Layout& layout, const ColumnList& columns, TimeColumns& time);

/// Finds the hours, or other parts of the day, beside a date.
void choosePartsOfDay(const Layout& layout, const ColumnList& columns, TimeColumns& time);

/// All columns, or, where tables stand side by side, those of the table that has this one.
ColumnList tableAround(const Layout& layout, std::size_t column);

/// Whether the column's numbers rise, or for a `direction` of -1 fall, from row to row.
bool isMonotonic(const Layout& layout, std::size_t column, int direction = 1);

} // namespace mfg::tables

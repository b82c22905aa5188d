#pragma once

#include "core/import/tables/stamps.h"

#include <vector>

// Times that are no full dates. One cell, such as "Mar 24", may fit several forms; a column settles which.
namespace mfg::tables {

/// Of forms that fit a column equally well, the earlier wins.
enum class PeriodForm {
    FiscalYear,
    FullDate,
    Month,
    Quarter,
    Half,
    Week,
    Year,
    DayOfYear,
    DayAndMonth,
    MonthAndDay,
    ShortYearAndMonth,
    RewrittenMonth ///< By a spreadsheet: 2018.1 for 2018.10, and 1-Jan for Jan-01.
};

/// Such as "quarters".
std::string_view nameOf(PeriodForm form);

/// The first day of the period.
std::optional<Stamp> readPeriod(std::string_view cell, PeriodForm form);

/// The same for the part of a year with this number, counted from 1. Weeks are ISO weeks.
std::optional<Stamp> periodOfYear(int year, int number, PeriodForm form);

/// Whether the cell fits any form but a full date.
bool namesPeriod(std::string_view cell);

/// The number in "7", "Q3", "W07", "July" or "2A".
std::optional<int> readOrdinal(std::string_view cell);

/// What a word such as "Quarter" or "KW" counts, in a heading or beside a number.
std::optional<PeriodForm> formNamedIn(std::string_view text);

struct PeriodFit {
    PeriodForm form = PeriodForm::FullDate;
    double share = 0;    ///< Of the cells that it reads.
    double evenness = 0; ///< The share of steps that are the usual one.
};

/// The form that reads most of a column's cells, and of those the one with the most even steps.
PeriodFit fitPeriods(const std::vector<std::string_view>& cells, std::string_view heading);

} // namespace mfg::tables

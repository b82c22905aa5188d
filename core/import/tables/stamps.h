#pragma once

#include "core/import/tables/calendar.h"

namespace mfg::tables {

/// A date, a time of day or both, as one cell spells them. Of an interval, the start.
struct Stamp {
    bool hasDate = false;
    bool orderOpen = false; ///< Two numbers before the year: `day` holds the first and `month` the second.
    bool dotted = false;
    bool shortYear = false;
    bool yearless = false; ///< `year` is only a leap year to hold the day.
    int year = 0;
    int month = 0;
    int day = 0;
    std::optional<double> clock = {};  ///< Seconds since midnight.
    std::optional<double> offset = {}; ///< Seconds ahead of UTC.
};

std::optional<Stamp> readStamp(std::string_view cell);

/// Seconds ahead of UTC, for a cell such as "CEST" or "+02:00".
std::optional<double> readZone(std::string_view cell);

} // namespace mfg::tables

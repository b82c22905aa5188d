#pragma once

#include <QDate>

#include <cmath>
#include <optional>
#include <string_view>

namespace mfg::tables {

inline constexpr double secondsPerHour = 3600;
inline constexpr double secondsPerDay = 86400;

/// Seconds ahead of UTC, for a zone's abbreviation in lower case.
std::optional<double> offsetOfZone(std::string_view name);

/// 1 to 12 for a month's name or its abbreviation, in any of some forty languages.
std::optional<int> readMonthName(std::string_view word);

bool isWeekdayName(std::string_view word);

inline int dayOf(double time) {
    return static_cast<int>(std::floor(time / secondsPerDay));
}

inline QDate dateOfDay(int day) {
    return QDate(1970, 1, 1).addDays(day);
}

/// Days since 1970, if there is such a date.
std::optional<int> dayNumber(int year, int month, int day);

} // namespace mfg::tables

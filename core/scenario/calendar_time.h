#pragma once

#include <optional>
#include <string>

namespace mfg {

/// A time on a clock that never changes for summer, with or without a date.
struct CalendarTime {
    double hours = 0; ///< Since the start of 1970, or of the first day.
    bool hasDate = false;

    /// From "2024-09-16 06:00", or either half of that. A T may stand for the space, and seconds may follow.
    static std::optional<CalendarTime> parse(const std::string& text);

    CalendarTime after(double elapsed) const { return {hours + elapsed, hasDate}; }
    /// As parse() reads it.
    std::string text() const;
};

} // namespace mfg

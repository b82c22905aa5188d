#include "core/scenario/calendar_time.h"

#include <charconv>
#include <chrono>
#include <cmath>
#include <vector>

namespace mfg {
namespace {

/// Empty unless the text is just numbers with that mark between them.
std::vector<int> numbersIn(std::string_view text, char mark) {
    std::vector<int> numbers;
    for (const char* at = text.data();; ++at) {
        const char* end = text.data() + text.size();
        const std::from_chars_result read = std::from_chars(at, end, numbers.emplace_back());
        at = read.ptr;
        if (read.ec != std::errc() || numbers.back() < 0 || (at != end && *at != mark))
            return {};
        if (at == end)
            return numbers;
    }
}

std::string padded(long long number, std::size_t digits) {
    const std::string text = std::to_string(number);
    return std::string(digits - std::min(digits, text.size()), '0') + text;
}

} // namespace

std::optional<CalendarTime> CalendarTime::parse(const std::string& text) {
    using namespace std::chrono;
    CalendarTime time{0, text.find('-') != std::string::npos};
    std::string_view clock = text;
    if (time.hasDate) {
        const std::size_t end = std::min(text.find_first_of(" T"), text.size());
        const std::vector<int> parts = numbersIn(clock.substr(0, end), '-');
        if (parts.size() != 3 || parts[0] > 9999 || parts[1] > 12 || parts[2] > 31)
            return std::nullopt;
        const year_month_day date = year(parts[0]) / parts[1] / parts[2];
        if (!date.ok())
            return std::nullopt;
        time.hours = 24.0 * static_cast<double>(sys_days(date).time_since_epoch().count());
        clock = end == text.size() ? "0:0" : clock.substr(end + 1);
    }
    const std::vector<int> parts = numbersIn(clock, ':');
    if (parts.size() < 2 || parts.size() > 3 || parts[0] > 23 || parts[1] > 59 || parts.back() > 59)
        return std::nullopt;
    return time.after(parts[0] + parts[1] / 60.0 + (parts.size() == 3 ? parts[2] / 3600.0 : 0));
}

std::string CalendarTime::text() const {
    using namespace std::chrono;
    const sys_seconds instant{seconds(std::llround(hours * 3600))};
    const sys_days day = floor<days>(instant);
    const year_month_day date(day);
    const long long second = (instant - day).count();
    std::string clock = padded(second / 3600, 2) + ':' + padded(second / 60 % 60, 2) +
                        (second % 60 == 0 ? "" : ':' + padded(second % 60, 2));
    if (!hasDate)
        return clock;
    return padded(static_cast<int>(date.year()), 4) + '-' + padded(static_cast<unsigned>(date.month()), 2) +
           '-' + padded(static_cast<unsigned>(date.day()), 2) + ' ' + clock;
}

} // namespace mfg

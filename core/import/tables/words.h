#pragma once

#include <string>
#include <string_view>
#include <vector>

// The words that tables use, and those that messages about tables need.
namespace mfg::tables {

inline bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

inline bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

inline char lowered(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

std::string inLowerCase(std::string_view word);

/// The same for any alphabet.
std::string lowerWord(std::string_view word);
bool hasDigit(std::string_view text);

/// Without the spaces around it, no-break ones included.
std::string_view stripped(std::string_view text);

/// The form in which names are compared: one letter case and single spaces.
std::string folded(std::string_view text);

/// `list` has a space before and after each of its words.
bool isAmong(std::string_view word, std::string_view list);
bool hasWordAmong(std::string_view heading, std::string_view list);

bool meansMissing(std::string_view cell);
bool isUnit(std::string_view cell);
bool isComment(std::string_view firstCell);

enum class TimeWord { None, Year, Month, Day, Hour, Minute, Second, Period, Date, Time, Season };

/// What a heading says about time. "Hour ending" is an hour; "Hour ahead forecast" is nothing.
TimeWord timeWordOf(std::string_view heading);

/// Such as "2,016 rows".
std::string counted(std::size_t count, std::string_view noun);
std::string cited(std::string_view text);
std::string listed(const std::vector<std::string>& names);

} // namespace mfg::tables

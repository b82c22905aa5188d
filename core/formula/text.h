#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Text helpers that ignore the locale. All text is UTF-8.
namespace mfg {

/// The shortest text that reads back to the same double.
std::string formatNumber(double value);
void appendNumber(std::string& text, double value);

/// A few significant digits, for messages.
std::string roughly(double value, int digits = 4);
double roundToDigits(double value, int digits);

/// The finite number that the whole of `text` spells, if any.
std::optional<double> parseNumber(std::string_view text);

/// Of ASCII letters only.
inline char lowerCase(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

std::string_view trimmed(std::string_view text);
std::size_t countCharacters(std::string_view text);
std::string inQuotes(std::string_view text);

/// `text` cut to a length that fits in a message.
std::string excerpt(std::string_view text);

struct NearestName {
    std::string name;
    bool likelyTypo = false;
};
NearestName nearestName(std::string_view word, const std::vector<std::string>& candidates);

} // namespace mfg

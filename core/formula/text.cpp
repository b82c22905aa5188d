#include "core/formula/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

#ifdef MFG_USE_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

namespace mfg {
namespace {

#ifdef MFG_USE_FAST_FLOAT
using fast_float::from_chars;
#else
using std::from_chars;
#endif

bool continuesCharacter(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

std::size_t editDistance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 0; j < to.size(); ++j) {
            const std::size_t replaced = diagonal + (lowerCase(letter) == lowerCase(to[j]) ? 0 : 1);
            diagonal = row[j + 1];
            row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
        }
    }
    return row.back();
}

} // namespace

void appendNumber(std::string& text, double value) {
    std::array<char, 32> buffer{};
    // Adding zero turns −0 into 0.
    text.append(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value + 0.0).ptr);
}

std::string formatNumber(double value) {
    std::string text;
    appendNumber(text, value);
    return text;
}

std::string roughly(double value, int digits) {
    std::array<char, 40> buffer{};
    std::string text(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value + 0.0,
                                                  std::chars_format::general, digits)
                                        .ptr);
    // People write 1e-6, 2e9 and 200, not 1e-06, 2e+09 and 2e+02.
    if (const std::size_t e = text.find('e'); e != std::string::npos) {
        if (const double rounded = parseNumber(text).value_or(0);
            std::abs(rounded) >= 1 && std::abs(rounded) < 1e5)
            return std::to_string(std::lround(rounded));
        if (text[e + 2] == '0')
            text.erase(e + 2, 1);
        if (text[e + 1] == '+')
            text.erase(e + 1, 1);
    }
    return text;
}

double roundToDigits(double value, int digits) {
    return parseNumber(roughly(value, digits)).value_or(value);
}

std::optional<double> parseNumber(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.remove_prefix(1);
    double value = 0;
    const auto result = from_chars(text.data(), text.data() + text.size(), value);
    if (result.ec != std::errc{} || result.ptr != text.data() + text.size() || !std::isfinite(value))
        return std::nullopt;
    return value;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view whitespace = " \t\r\n";
    const std::size_t first = text.find_first_not_of(whitespace);
    if (first == std::string_view::npos)
        return {};
    return text.substr(first, text.find_last_not_of(whitespace) - first + 1);
}

std::size_t countCharacters(std::string_view text) {
    return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, continuesCharacter));
}

std::string inQuotes(std::string_view text) {
    return '"' + excerpt(text) + '"';
}

std::string excerpt(std::string_view text) {
    std::size_t length = 120;
    if (text.size() <= length + 8)
        return std::string(text);
    while (length > 0 && continuesCharacter(text[length]))
        --length;
    return std::string(text.substr(0, length)) + "…";
}

NearestName nearestName(std::string_view word, const std::vector<std::string>& candidates) {
    word = word.substr(0, 64);
    NearestName nearest;
    std::size_t least = std::string::npos;
    for (const std::string& candidate : candidates) {
        const std::size_t distance = editDistance(word, std::string_view(candidate).substr(0, 64));
        if (distance < least) {
            least = distance;
            nearest = {candidate, 3 * distance <= word.size()};
        }
    }
    return nearest;
}

} // namespace mfg

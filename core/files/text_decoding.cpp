#include "core/files/text_decoding.h"

#include "core/files/utf8.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

namespace mfg {
namespace {

struct WideEncoding {
    const char* name;
    std::string_view mark; ///< As long as any other unit of the text.
    std::endian order;

    char32_t firstUnitOf(std::string_view bytes) const {
        char32_t unit = 0;
        for (std::size_t i = 0; i < mark.size(); ++i)
            unit = unit << 8U |
                   static_cast<unsigned char>(bytes[order == std::endian::big ? i : mark.size() - 1 - i]);
        return unit;
    }
};

constexpr WideEncoding utf16Big{"UTF-16BE", "\xFE\xFF", std::endian::big};
constexpr WideEncoding utf16Little{"UTF-16LE", "\xFF\xFE", std::endian::little};
constexpr WideEncoding utf32Big{"UTF-32BE", {"\0\0\xFE\xFF", 4}, std::endian::big};
constexpr WideEncoding utf32Little{"UTF-32LE", {"\xFF\xFE\0\0", 4}, std::endian::little};

/// Unmarked UTF-16 shows itself by the zero half of each Latin letter.
std::optional<WideEncoding> wideEncodingOf(std::string_view bytes) {
    if (bytes.starts_with(utf8Mark))
        return std::nullopt;
    for (const WideEncoding& encoding : {utf32Big, utf32Little, utf16Big, utf16Little})
        if (bytes.starts_with(encoding.mark))
            return encoding;
    const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 500);
    int zerosFirst = 0;
    int zerosSecond = 0;
    for (std::size_t i = 0; i < pairs; ++i) {
        zerosFirst += bytes[2 * i] == 0 ? 1 : 0;
        zerosSecond += bytes[2 * i + 1] == 0 ? 1 : 0;
    }
    if (2 * std::abs(zerosFirst - zerosSecond) <= static_cast<int>(pairs))
        return std::nullopt;
    return zerosFirst > zerosSecond ? utf16Big : utf16Little;
}

std::string decodeWide(std::string_view bytes, const WideEncoding& encoding) {
    const std::size_t width = encoding.mark.size();
    if (bytes.starts_with(encoding.mark))
        bytes.remove_prefix(width);
    std::string text;
    text.reserve(bytes.size() / width);
    while (bytes.size() >= width) {
        char32_t code = encoding.firstUnitOf(bytes);
        bytes.remove_prefix(width);
        const bool opensPair = code >= 0xD800 && code < 0xDC00 && bytes.size() >= width;
        if (const char32_t low = opensPair ? encoding.firstUnitOf(bytes) : 0; low >= 0xDC00 && low < 0xE000) {
            code = 0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00);
            bytes.remove_prefix(width);
        }
        appendUtf8(text, code);
    }
    return text;
}

/// Windows-1252 is Latin-1, and so the start of Unicode, but for the 32 bytes from 0x80.
std::string decodeWestern(std::string_view bytes) {
    constexpr std::array<char32_t, 32> from0x80{
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    std::string text;
    for (const char c : bytes) {
        const auto byte = static_cast<unsigned char>(c);
        appendUtf8(text, byte >= 0x80 && byte < 0xA0 ? from0x80[byte - 0x80] : byte);
    }
    return text;
}

} // namespace

std::string decodeToUtf8(std::string_view bytes) {
    if (const auto wide = wideEncodingOf(bytes))
        return decodeWide(bytes, *wide);
    while (bytes.starts_with(utf8Mark))
        bytes.remove_prefix(utf8Mark.size());
    return isUtf8(bytes) ? std::string(bytes) : decodeWestern(bytes);
}

std::optional<std::string> unicodeEncodingOf(std::string_view bytes) {
    if (const auto wide = wideEncodingOf(bytes))
        return wide->name;
    return isUtf8(bytes) ? std::optional("UTF-8") : std::nullopt;
}

std::optional<int> lineInAnotherCodePage(std::string_view bytes) {
    if (unicodeEncodingOf(bytes))
        return std::nullopt;
    // Western words hardly ever have four letters in a row from beyond ASCII; Cyrillic, Greek or Chinese do.
    int line = 1;
    int run = 0;
    for (const char byte : bytes) {
        line += byte == '\n' ? 1 : 0;
        run = static_cast<unsigned char>(byte) >= 0x80 ? run + 1 : 0;
        if (run == 4)
            return line;
    }
    return std::nullopt;
}

} // namespace mfg

#include "core/files/utf8.h"

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace mfg {
namespace {

/// The first character that needs one, two, three and four bytes.
constexpr std::array<char32_t, 4> firstOfLength{0, 0x80, 0x800, 0x10000};

bool isUnicodeScalar(char32_t code) {
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

} // namespace

void appendUtf8(std::string& text, char32_t character) {
    constexpr std::array<char32_t, 4> leadBits{0, 0xC0, 0xE0, 0xF0};
    const char32_t code = isUnicodeScalar(character) ? character : replacementCharacter;
    std::size_t following = 0;
    while (following < 3 && code >= firstOfLength[following + 1])
        ++following;
    text += static_cast<char>(leadBits[following] | code >> (6 * following));
    while (following-- > 0)
        text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
}

std::optional<char32_t> takeUtf8(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    text.remove_prefix(1);
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length == 0)
        return lead;
    if (length == 1 || length > 4 || text.size() < length - 1)
        return std::nullopt;
    char32_t code = lead & (0x7FU >> length);
    for (const char next : text.substr(0, length - 1)) {
        const auto byte = static_cast<unsigned char>(next);
        if ((byte & 0xC0U) != 0x80U)
            return std::nullopt;
        code = code << 6U | (byte & 0x3FU);
    }
    if (code < firstOfLength[length - 1] || !isUnicodeScalar(code))
        return std::nullopt;
    text.remove_prefix(length - 1);
    return code;
}

bool isUtf8(std::string_view bytes) {
    while (!bytes.empty()) {
        // Large tables are nearly all ASCII, which can be passed eight bytes at a time.
        if (std::uint64_t eight = 0; bytes.size() >= sizeof eight) {
            std::memcpy(&eight, bytes.data(), sizeof eight);
            if ((eight & 0x8080'8080'8080'8080U) == 0) {
                bytes.remove_prefix(sizeof eight);
                continue;
            }
        }
        if (!takeUtf8(bytes))
            return false;
    }
    return true;
}

} // namespace mfg

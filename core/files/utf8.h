#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mfg {

inline constexpr char32_t replacementCharacter = 0xFFFD;

/// What is no character, such as half of a surrogate pair, becomes the replacement character.
void appendUtf8(std::string& text, char32_t character);

/// Removes the first character from `text`, which is not empty. If that is not UTF-8, it removes one byte and
/// returns nothing.
std::optional<char32_t> takeUtf8(std::string_view& text);

bool isUtf8(std::string_view bytes);

} // namespace mfg

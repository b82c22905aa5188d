#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mfg {

inline constexpr std::string_view utf8Mark = "\xEF\xBB\xBF";

/// Text as UTF-8 without a mark, from UTF-8, UTF-16 or Windows-1252, with or without one, or marked UTF-32.
std::string decodeToUtf8(std::string_view bytes);

/// Such as "UTF-8"; empty if the text is in a code page.
std::optional<std::string> unicodeEncodingOf(std::string_view bytes);

/// The first line that decodeToUtf8() would garble, because it is in the code page of another alphabet.
std::optional<int> lineInAnotherCodePage(std::string_view bytes);

} // namespace mfg

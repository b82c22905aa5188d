#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mfg {

struct ConvertedText {
    std::string text;    ///< UTF-8.
    bool faulty = false; ///< Some bytes had no meaning, and became replacement characters.
};

/// By the system's converters, since Qt's know few code pages where it is built without ICU. Empty for an
/// unknown encoding.
std::optional<ConvertedText> convertToUtf8(std::string_view bytes, const std::string& encoding);

} // namespace mfg

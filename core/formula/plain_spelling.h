#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mfg {

/// A formula from Word or LaTeX, or typed with a dead ^ key, in the plain syntax. Any other stays as it is,
/// and so does whatever is not understood, for the tokenizer to refuse.
std::string plainSpelling(std::string_view formula);

/// In double quotes TOML turns \frac into a form feed and "rac". This says so if the text shows signs of it.
std::optional<std::string> remarkOnLostBackslash(std::string_view text);

} // namespace mfg

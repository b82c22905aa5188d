#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mfg {

/// Deflated, with a checksum, in the letters that an address may hold (base64url).
std::string packForAddress(std::string_view bytes);
/// Nothing if the text is damaged or cut short, or would unpack to more than `limit` bytes.
std::optional<std::string> unpackFromAddress(std::string_view text, std::size_t limit);

} // namespace mfg

#pragma once

#include <QStringList>

#include <optional>
#include <string>
#include <string_view>

namespace mfg::tables {

/// The first stream with one of these names in a compound file, the container of the old Office formats.
/// Throws InputError if the file is damaged.
std::optional<std::string> streamOfCompoundFile(std::string_view file, const QStringList& names);

/// The little-endian number in `size` bytes, at most 8. Throws InputError if they lie past the end.
std::uint64_t numberAt(std::string_view bytes, std::size_t offset, std::size_t size);

[[noreturn]] void refuseDamagedXls();

} // namespace mfg::tables

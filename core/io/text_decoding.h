#pragma once

#include <QByteArray>

#include <optional>
#include <string>

namespace mfg {

/// Text as UTF-8 without a mark, from UTF-8, UTF-16 or Windows-1252, with or without one.
QByteArray decodeToUtf8(QByteArray bytes);

/// Such as "UTF-8"; empty if the text is in a code page.
std::optional<std::string> unicodeEncodingOf(const QByteArray& bytes);

/// The first line that decodeToUtf8() would garble, because it is in the code page of another alphabet.
std::optional<int> lineInAnotherCodePage(const QByteArray& bytes);

} // namespace mfg

#pragma once

#include <QByteArray>

namespace mfg {

/// Text as UTF-8 without a mark, from UTF-8, UTF-16 or Windows-1252, with or without one.
QByteArray decodeToUtf8(QByteArray bytes);

} // namespace mfg

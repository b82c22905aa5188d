#pragma once

#include "core/files/text_decoding.h"

#include <QByteArray>

namespace mfg {

inline std::string_view viewOf(const QByteArray& bytes) {
    return {bytes.constData(), static_cast<std::size_t>(bytes.size())};
}

/// As decodeToUtf8(), but a large table that is UTF-8 already is not copied.
inline QByteArray asUtf8(QByteArray bytes) {
    if (unicodeEncodingOf(viewOf(bytes)) != "UTF-8")
        return QByteArray::fromStdString(decodeToUtf8(viewOf(bytes)));
    while (viewOf(bytes).starts_with(utf8Mark))
        bytes.remove(0, utf8Mark.size());
    return bytes;
}

} // namespace mfg

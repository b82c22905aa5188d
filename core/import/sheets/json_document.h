#pragma once

#include <QJsonValue>

#include <optional>

namespace mfg::tables {

/// One value, or an array of those on its lines. Empty if the text does not begin as JSON does; throws
/// InputError if it only begins so.
std::optional<QJsonValue> parseJson(const QByteArray& file);

} // namespace mfg::tables

#pragma once

#include "core/import/table_import.h"

#include <QJsonObject>

namespace mfg::test {

/// Adds a row of test data, a table's bytes and its answer, for each entry of a JSON list. An answer names a
/// file, or has the table's text or bytes itself.
void addAnswers(const QString& path);

/// The table, read with the flags that its answer gives.
TimeSeries seriesOf(const QByteArray& bytes, const QJsonObject& answer);

} // namespace mfg::test

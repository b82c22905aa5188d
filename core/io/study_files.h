#pragma once

#include "core/analysis/accuracy/study.h"
#include "core/io/csv.h"
#include "core/io/files.h"

#include <QStringList>

namespace mfg {

std::string formatStudyCsv(const Study& study, CsvDialect dialect);

QStringList studyFileNames();

/// Throws FileError.
void addStudyFiles(FileBatch& batch, const Study& study, const QString& folder, CsvDialect dialect);

} // namespace mfg

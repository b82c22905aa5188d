#pragma once

#include "core/analysis/accuracy/study.h"
#include "core/results/table_csv.h"

namespace mfg {

ResultTable studyTable(const Study& study);

std::vector<std::string> studyFileNames();

/// Throws FileError.
void addStudyFiles(FileBatch& batch, const Study& study, const std::string& folder, CsvDialect dialect);

} // namespace mfg

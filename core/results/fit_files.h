#pragma once

#include "core/analysis/fitting/fit.h"
#include "core/files/file_batch.h"
#include "core/results/csv.h"

namespace mfg {

/// Adds fit.json and fit.csv. Throws FileError.
void addFitFiles(FileBatch& batch, const Fit& fit, const std::string& folder, CsvDialect dialect);

} // namespace mfg

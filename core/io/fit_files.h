#pragma once

#include "core/analysis/fitting/fit.h"
#include "core/io/csv.h"
#include "core/io/files.h"

namespace mfg {

/// Adds fit.json and fit.csv. Throws FileError.
void addFitFiles(FileBatch& batch, const Fit& fit, const QString& folder, CsvDialect dialect);

} // namespace mfg

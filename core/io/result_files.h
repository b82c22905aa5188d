#pragma once

#include "core/analysis/report.h"
#include "core/io/csv.h"
#include "core/io/files.h"

namespace mfg {

enum class FieldLayout { Matrix, Long };

struct ExportOptions {
    CsvDialect dialect = CsvDialect::Standard;
    FieldLayout layout = FieldLayout::Matrix;
    std::stop_token stop = {};
    std::function<void(double)> onProgress = {}; ///< From 0 to 1.
};

/// Adds the CSV files, scenario.toml and summary.json of a finished solve to `batch`, in an existing folder.
/// Throws FileError or Cancelled.
void addResultFiles(FileBatch& batch, const Report& report, const QString& folder,
                    const ExportOptions& options = {});

/// Those of the result files that are already in the folder.
QStringList existingResultFiles(const QString& folder);

} // namespace mfg

#pragma once

#include "core/analysis/report.h"
#include "core/io/files.h"
#include "core/io/grid_csv.h"

namespace mfg {

/// Adds the CSV files, scenario.toml and summary.json of a finished solve to `batch`, in an existing folder.
/// The summary lists what the batch holds, so add other files first. Returns the summary's warnings.
/// Throws FileError or Cancelled.
std::vector<std::string> addResultFiles(FileBatch& batch, const Report& report, const QString& folder,
                                        const ExportOptions& options = {});

QStringList resultFileNames(const Scenario& scenario);

} // namespace mfg

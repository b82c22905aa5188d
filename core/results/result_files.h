#pragma once

#include "core/analysis/report.h"
#include "core/results/table_csv.h"

namespace mfg {

/// Adds the CSV files, scenario.toml and summary.json of a finished solve to `batch`, in an existing folder.
/// The summary lists what the batch holds, so add other files first. Returns the summary's warnings.
/// Throws FileError or Cancelled.
std::vector<std::string> addResultFiles(FileBatch& batch, const Report& report, const std::string& folder,
                                        const ExportOptions& options = {});

/// The tables among those files. They refer to the report, which must outlive them. Throws Cancelled.
std::vector<ResultTable> resultTables(const Report& report, const ExportOptions& options = {});

std::vector<std::string> resultFileNames(const Scenario& scenario);

} // namespace mfg

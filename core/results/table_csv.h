#pragma once

#include "core/files/file_batch.h"
#include "core/results/export_options.h"
#include "core/results/result_table.h"

namespace mfg {

/// Throws Cancelled.
void writeCsv(const ResultTable& table, const ExportOptions& options, const TextSink& sink);

/// Throws FileError or Cancelled.
void addCsvFile(FileBatch& batch, const ResultTable& table, const std::string& folder,
                const ExportOptions& options);

} // namespace mfg

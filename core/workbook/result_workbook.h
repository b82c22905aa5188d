#pragma once

#include "core/analysis/report.h"
#include "core/results/export_options.h"
#include "core/results/result_table.h"

namespace mfg {

struct WorkbookFile {
    std::string bytes;
    std::vector<std::string> warnings; ///< One for each table that is too large for a sheet, and is left out.
};

/// An .xlsx file with a sheet for each table. Throws FileError or Cancelled.
WorkbookFile workbookOfTables(const std::vector<ResultTable>& tables, const ExportOptions& options = {});

/// The same for the tables of addResultFiles().
WorkbookFile workbookOfResults(const Report& report, const ExportOptions& options = {});

} // namespace mfg

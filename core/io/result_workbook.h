#pragma once

#include "core/analysis/report.h"
#include "core/io/grid_csv.h"

#include <QStringList>

namespace mfg {

struct WorkbookFile {
    std::string bytes;
    std::vector<std::string> warnings; ///< One for each table that is too large for a sheet, and is left out.
};

/// An .xlsx file with a sheet for each of these CSV files, which are in the standard dialect.
/// Throws FileError or Cancelled.
WorkbookFile workbookOfTables(const QStringList& paths, const ExportOptions& options = {});

/// The same for the tables of addResultFiles().
WorkbookFile workbookOfResults(const Report& report, const ExportOptions& options = {});

} // namespace mfg

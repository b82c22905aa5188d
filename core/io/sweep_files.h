#pragma once

#include "core/analysis/economics/sweep.h"
#include "core/io/csv.h"
#include "core/io/files.h"

namespace mfg {

/// Rows of value, time and price, for the values that converged.
std::string formatSweepCsv(const Sweep& sweep, CsvDialect dialect);

/// A row of each party's gain and the total, for the same values.
std::string formatSweepWelfare(const Sweep& sweep, CsvDialect dialect);

/// Adds sweep.csv, sweep_welfare.csv, sweep.json with each value's outcome, and scenario.toml. Throws
/// FileError.
void addSweepFiles(FileBatch& batch, const Sweep& sweep, const QString& folder, CsvDialect dialect);

/// One line for each value that failed.
std::vector<std::string> failuresOf(const Sweep& sweep);

} // namespace mfg

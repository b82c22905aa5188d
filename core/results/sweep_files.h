#pragma once

#include "core/analysis/measures/sweep.h"
#include "core/results/table_csv.h"

namespace mfg {

/// Rows of value, time and price, for the values that converged.
ResultTable sweepPriceTable(const Sweep& sweep);

/// A row of each party's gain and the total, for the same values.
ResultTable sweepWelfareTable(const Sweep& sweep);

/// The same for the measures. One without a value leaves its cell blank, …
ResultTable sweepMeasuresTable(const Sweep& sweep);
/// … and these say why, once for each measure. They also name a key that the total gain needs.
std::vector<std::string> remarksOnSweep(const Sweep& sweep);

/// Adds the three tables, sweep.json with each value's outcome, and scenario.toml. Throws
/// FileError.
void addSweepFiles(FileBatch& batch, const Sweep& sweep, const std::string& folder, CsvDialect dialect);

/// One line for each value that failed.
std::vector<std::string> failuresOf(const Sweep& sweep);

} // namespace mfg

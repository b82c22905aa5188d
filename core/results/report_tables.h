#pragma once

#include "core/analysis/report.h"
#include "core/results/result_table.h"

namespace mfg {

/// The tables of the market as a whole: its price, the paths of its news, and its iterations.
std::vector<ResultTable> marketTables(const Report& report);
std::vector<std::string> marketTableNames(const Scenario& scenario);

/// Each group's density, value and control. They refer to the report, which must outlive them.
std::vector<ResultTable> fieldTables(const Report& report);
std::vector<std::string> fieldTableNames(const Scenario& scenario);

/// The names that these tables can have in a market without named groups.
std::vector<std::string> allReportTableNames();

/// "density", or "density_cars" for a group with a name.
std::string tableNameFor(const std::string& stem, const GroupSpec& group);

} // namespace mfg

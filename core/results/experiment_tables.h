#pragma once

#include "core/analysis/report.h"
#include "core/results/export_options.h"
#include "core/results/result_table.h"

namespace mfg {

/// The tables of a random supply's fan and of the N agents, if the scenario has them. It samples the agents.
/// Throws InputError or Cancelled.
std::vector<ResultTable> experimentTables(const Report& report, const ExportOptions& options);

std::vector<std::string> experimentTableNames(const Scenario& scenario);

/// The names that these tables can have in a market without named groups.
std::vector<std::string> allExperimentTableNames();

} // namespace mfg

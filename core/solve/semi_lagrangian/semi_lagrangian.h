#pragma once

#include "core/solve/search.h"

namespace mfg {

/// Throws InputError if the price update cannot clear the market.
void checkSchemeFits(const Market& market, const std::stop_token& stop);

/// Ashrafyan and Gomes's scheme: backward and forward passes, with the scenario's price update between them.
SearchResult searchBySemiLagrangian(IterationLog& log, const SolveOptions& options);

/// The same, with every record left on the scheme's own steps.
SearchResult searchOnSteps(IterationLog& log, const SolveOptions& options);

} // namespace mfg

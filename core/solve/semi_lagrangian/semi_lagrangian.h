#pragma once

#include "core/solve/semi_lagrangian/price_search.h"

namespace mfg {

/// Throws InputError if the price update cannot clear the market.
void checkSchemeFits(const Market& market, const std::stop_token& stop);

/// Ashrafyan and Gomes's scheme.
SearchResult searchBySemiLagrangian(IterationLog& log, const SolveOptions& options);

/// One pass of it at the posted price, on a padding wide enough to hold the agents.
SearchResult answerPostedPrice(IterationLog& log, const SolveOptions& options);

enum class Progress { Searching, Finished };

/// Adds the iterations that the log lacks, read at its market's rows. The last of a finished search is read
/// with care.
void extendLog(IterationLog& log, const SchemeIterations& iterations, Progress progress);

} // namespace mfg

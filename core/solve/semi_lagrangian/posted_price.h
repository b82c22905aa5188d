#pragma once

#include "core/solve/search.h"

namespace mfg {

/// One pass of the semi-Lagrangian scheme at `price`, on a lattice wide enough to hold the agents.
SearchResult answerPostedPrice(IterationLog& log, const SolveOptions& options);

} // namespace mfg

#pragma once

#include "core/solve/search.h"

namespace mfg {

/// Throws InputError unless the boundary is open and every cost is smooth and convex; or Cancelled.
void checkCharacteristicsFit(const Market& market, const std::stop_token& stop);

/// Solves for the paths of a few weighted agents by collocation and Newton's method, adding agents and
/// time nodes until the price holds still.
SearchResult searchByCharacteristics(History& history, const SolveOptions& options);

} // namespace mfg

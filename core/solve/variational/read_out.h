#pragma once

#include "core/solve/solution.h"
#include "core/solve/variational/interior_point.h"

// From the staggered unknowns to what every method reports, at the grid's own times and nodes.
namespace mfg::variational {

struct PriceReadOut {
    Series stepPrice; ///< The mean over each step.
    Series price;     ///< At the start of each step.
    Series demand;
};

/// Throws Cancelled.
PriceReadOut readOutOf(const Market& market, const Problem& problem, const Point& point,
                       const std::stop_token& stop);

/// Keeps the masses, in single precision, and the prices.
std::shared_ptr<const Snapshot> snapshotOf(std::shared_ptr<const Problem> problem, const Point& point,
                                           PriceReadOut reading);

} // namespace mfg::variational

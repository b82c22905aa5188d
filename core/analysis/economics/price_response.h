#pragma once

#include "core/solve/solution.h"

#include <functional>

namespace mfg {

/// How the price at t answers one more unit of supply at s.
struct PriceResponse {
    Grid grid;
    /// Row t, column s, per unit of extra quantity. The spike at t = s, which is the impact of the extra
    /// trade itself, is left out.
    Field change;
    int failures = 0; ///< Columns left at zero because the disturbed market did not clear.
};

/// Solves the market again with a little more and a little less supply at each time, on a grid of at most
/// 400 × 100 steps. `onProgress` gets the share done. Throws InputError or Cancelled.
PriceResponse measurePriceResponse(Scenario scenario, const std::stop_token& stop = {},
                                   const std::function<void(double)>& onProgress = {});

} // namespace mfg

#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// The price as the sum of means over one group, at each time step.
struct PriceSplit {
    Series marginalImpact; ///< −∫ (l′(a) + tax)·m dx
    Series marginalValue; ///< −∫ u_x·m dx, which at a wall includes what the wall costs, and with losses
                          ///< those too.
    Series shadowOfLimits; ///< Minus what agents at a limit would pay to buy one more unit, or plus what they
                           ///< would to sell it.
};

/// `price` is the one that the fields answer. Throws Cancelled.
PriceSplit splitPrice(const Market& market, const Fields& fields, const Series& price,
                      const std::stop_token& stop = {});

} // namespace mfg

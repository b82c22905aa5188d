#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// The price as the sum of two means over the population, at each time step.
struct PriceSplit {
    Series marginalImpact; ///< −∫ l′(a)·m dx
    Series marginalWorth;  ///< −∫ u_x·m dx, which at a wall includes what the wall costs.
};

/// `price` is the one that the fields answer. Throws Cancelled.
PriceSplit splitPrice(const Market& market, const Fields& fields, const Series& price,
                      const std::stop_token& stop = {});

} // namespace mfg

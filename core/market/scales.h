#pragma once

#include "core/market/market.h"

namespace mfg {

/// Gives a market its volume and levels of price, and each group its curvature and its fine. Tolerances and
/// first steps follow these, so that the market's units do not matter.
void setScales(Market& market);

} // namespace mfg

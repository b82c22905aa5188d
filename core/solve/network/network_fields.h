#pragma once

#include "core/solve/network/pricer.h"
#include "core/solve/solution.h"

namespace mfg::network {

/// The density and the rates are the network's, along the market's own path. A network has no value function,
/// so the value is the least cost at its price, by one backward pass of the scheme. Throws Cancelled.
Fields fieldsOf(const Pricer& pricer, const Market& market, const std::stop_token& stop);

/// What the market's own path brings, as the network integrates it.
Series meanHoldingsOf(const TrainingMarket& stage, const Market& market);

} // namespace mfg::network

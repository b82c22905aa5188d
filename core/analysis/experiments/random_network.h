#pragma once

#include "core/analysis/experiments/random_supply.h"

namespace mfg {

// A random supply that the network solves.

/// Throws InputError, which offers news in place of the volatility, if the network cannot solve it either.
void checkRandomNetworkFits(const Market& market, const std::stop_token& stop = {});

/// All but the foresight price is the same for every path, and is kept from `before` if that is given. Throws
/// Cancelled.
Outlook outlookOfNetwork(const Solution& trained, const std::stop_token& stop,
                         const std::optional<Outlook>& before = {});

} // namespace mfg

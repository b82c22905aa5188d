#pragma once

#include "core/market/market.h"

// Whether a market that is not plain can clear at all. What passes may still fail; the search then finds out.
namespace mfg {

/// Throws InputError, with the time, the cause and a remedy, if limits or storage rule every price out, or if
/// some agents must run empty or overflow whatever they do.
void checkCanClear(const Market& market);

/// Throws InputError if the groups together have too many nodes.
void checkTotalNodeCount(const Market& market);

/// How fast an agent's holdings are expected to change in each row if it takes `share` of what nobody else
/// can.
Series unavoidableInflow(const Market& market, const Frictions& frictions, double share);

} // namespace mfg

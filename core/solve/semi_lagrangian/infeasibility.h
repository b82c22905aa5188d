#pragma once

#include "core/market/market.h"

namespace mfg {

/// Tests whether a price that has grown large proves that no price clears the market. By Farkas's lemma that
/// is so if, valued at some prices d, the least that agents can possibly buy still exceeds the most that can
/// be offered:
///
///     min over behaviours of Σ d·demand  >  Σ d·supply + max Σ d·outside
///
/// The left side is one backward pass with no costs. Returns the refusal, with the times and the remedy.
/// Throws Cancelled.
std::optional<InputError> proofOfInfeasibility(const Market& market, const Series& price,
                                               const Series& leftoverWorths, const std::stop_token& stop);

} // namespace mfg

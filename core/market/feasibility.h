#pragma once

#include "core/market/market.h"

namespace mfg {

// Whether a market can clear at all, as far as sums of its limits and its storage can tell. What passes may
// still fail; the search then finds out.

/// The refusal, with the time, the cause and a remedy, if limits or storage rule every price out, or if some
/// agents must run empty or overflow whatever they do.
std::optional<InputError> whyCannotClear(const Market& market);

/// The refusal of a glut that fits only if agents burn goods, by buying and selling in turns at a loss.
std::optional<InputError> whyOnlyWasteClears(const Market& market);

} // namespace mfg

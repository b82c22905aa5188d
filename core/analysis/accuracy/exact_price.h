#pragma once

#include "core/market/market.h"

namespace mfg {

/// The exact price, on the whole line and at the start of each step, of a market beyond the paper's.
/// There is one if V and g are linear in x for every group, whatever else the market has. There is also one
/// for quadratic impacts without frictions, if all groups share V″/c and g″/c and either nothing answers the
/// price, or V″ is zero and the response is a straight line with no band and no news.
/// With news it is that of the history on show.
/// Throws Cancelled.
std::optional<Series> exactPriceOf(const Market& market, const std::stop_token& stop = {});

} // namespace mfg

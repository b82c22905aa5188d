#pragma once

#include "core/solve/response/best_response.h"

namespace mfg {

/// By how much a group's mean holdings at the end exceed those at the start, as far as one history's end adds
/// to that.
double excessAtTheEnd(const Group& group, const CrowdAtStep& end);

/// The price with the worth of leftovers at which a group ends as it began, if it must and the price does not
/// move. Throws Cancelled.
GroupPrices withRefill(const Group& group, const Series& price, const std::stop_token& stop);

} // namespace mfg

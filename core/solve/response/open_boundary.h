#pragma once

#include "core/solve/response/best_response.h"
#include "core/solve/response/escape_watch.h"

#include <stop_token>

namespace mfg {

// An open boundary is walls so far out that no path from the window feels them. All of these throw Cancelled.

/// Looks four windows out, for better places that agents cannot see from within the padding, and says on
/// which sides paths from the window would leave it at this price.
Sides scoutBeyond(const Group& group, const GroupPrices& price, const std::stop_token& stop);

/// The sides on which paths come near the padding's walls or, failing that, those that the scout finds.
Sides escapesAt(const Group& group, const GroupPrices& price, const std::stop_token& stop);

/// The costs with the padding doubled on `sides`, as far as the limits allow. Null if it cannot grow, or if a
/// cost is not finite out there.
std::shared_ptr<const SampledCosts> widenedCosts(const Group& group, Sides sides,
                                                 const std::stop_token& stop);

/// Widens the padding until no path escapes at this price. False if it cannot grow so far.
bool widenToHold(Group& group, const GroupPrices& price, const std::stop_token& stop);

} // namespace mfg

#pragma once

#include "core/market/group.h"
#include "core/solve/response/escape_watch.h"

// An open boundary is walls so far out that no path from the window feels them.
namespace mfg {

/// Looks four windows out, for better places that agents cannot see from within `padding`, and says on which
/// sides paths from the window would leave it at this price. Throws Cancelled.
Sides scoutBeyond(const Group& group, Padding padding, const Series& price, const std::stop_token& stop);

/// The lattice with the padding doubled on `sides`, as far as the limits allow. Null if it cannot grow, or if
/// a cost is not finite out there. Throws Cancelled.
std::shared_ptr<const SampledCosts> widenedCosts(const Group& group, Padding padding, Sides sides,
                                                 const std::stop_token& stop);

} // namespace mfg

#pragma once

#include "core/scenario/scenario.h"

namespace mfg {

/// Lets the same market take `horizon` in place of `old`. Holdings, prices and total costs stay as they are
/// at each share of the horizon, and every rate is slower in proportion. Sliders keep their values. Throws
/// InputError.
void rescaleTime(Scenario& scenario, double old, double horizon);

} // namespace mfg

#pragma once

#include "core/market/timeline.h"
#include "core/scenario/scenario.h"

namespace mfg {

/// Power stations, homes and batteries, sized for some measurements of a load or of what can be generated.
/// Time counts hours, and `power` is their unit, such as "MW". The costs are made up, and have sliders. The
/// measurements are the first series, whose samples the caller sets, as it does the horizon.
Scenario electricityMarketFor(const Series& values, bool isLoad, const std::string& power);

} // namespace mfg

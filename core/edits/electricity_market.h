#pragma once

#include "core/market/timeline.h"
#include "core/scenario/scenario.h"

namespace mfg {

/// Power stations and batteries, sized for a fixed supply, which is below zero where it is a load. Time
/// counts hours, and `power` is the supply's unit, such as "MW". The costs are made up, and have sliders. The
/// caller sets the horizon and the samples.
Scenario electricityMarketFor(const Series& supply, bool isLoad, const std::string& power);

} // namespace mfg

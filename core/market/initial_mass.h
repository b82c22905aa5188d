#pragma once

#include "core/market/grid.h"
#include "core/scenario/formula.h"

#include <stop_token>

namespace mfg {

/// The share of a group's agents on each node of the window. Throws InputError or Cancelled.
Series sampleInitialMass(const Formula& formula, const Grid& grid, bool centred, const std::stop_token& stop);

} // namespace mfg

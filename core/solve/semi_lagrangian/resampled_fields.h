#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// Turns fields on a solution's own steps into those on the grid of `shown`, along its history on show. Mass
/// and mean holdings stay as they are, and the trading rates add up to `demand`, which is the group's. The
/// solution's steps must be whole multiples of that grid's. Throws Cancelled.
Fields resampledFields(Fields fields, const SchemeSolution& solution, const Model& shown,
                       const Series& demand, const std::stop_token& stop);

} // namespace mfg

#pragma once

#include "core/market/grid.h"
#include "core/scenario/formula.h"

#include <stop_token>

namespace mfg {

/// The costs of holding, sampled on the window and its padding.
struct SampledCosts {
    Padding padding;
    Field potential; ///< One row per time step, or a single row if V does not depend on time.
    Series terminal;

    /// What the backward pass starts from: the terminal cost and, if centred, the last half step's holding
    /// cost. Its value then has half a step's holding cost too much at every time, which is the trapezoid
    /// rule.
    Series closing = {};

    auto potentialAt(int step) const { return potential.row(potential.rows() == 1 ? 0 : step); }
};

/// Throws InputError where a cost is not finite, and Cancelled.
SampledCosts sampleCostsOn(const Formula& potential, const Formula& terminal, const Grid& grid,
                           Padding padding, bool centred, const std::stop_token& stop);

} // namespace mfg

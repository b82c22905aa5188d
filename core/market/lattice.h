#pragma once

#include "core/scenario/formula.h"
#include "core/market/grid.h"

#include <stop_token>

namespace mfg {

/// The costs of holding, sampled on the window and its padding.
struct Lattice {
    Padding padding;
    Field potential; ///< One row per time step, or a single row if V does not depend on time.
    Series terminal;

    auto potentialAt(int step) const { return potential.row(potential.rows() == 1 ? 0 : step); }
};

/// Throws InputError where a cost is not finite, and Cancelled.
Lattice sampleLattice(const Formula& potential, const Formula& terminal, const Grid& grid, Padding padding,
                      const std::stop_token& stop);

} // namespace mfg

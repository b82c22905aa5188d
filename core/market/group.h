#pragma once

#include "core/market/impact.h"
#include "core/market/lattice.h"
#include "core/market/noise.h"

namespace mfg {

/// Agents who are alike but for what they hold, checked and sampled. It is all that is needed to answer a
/// price.
struct Group {
    Grid grid;
    Boundary boundary;
    Series initialMass;  ///< The share of agents on each node of the window; it sums to 1.
    Series meanHoldings; ///< What the supply leaves the average agent with, at every time up to the horizon.
    double typicalRate;  ///< The size of a brisk trade in its units.
    Impact impact;
    Formula potential;
    Formula terminal;
    std::shared_ptr<const Lattice> lattice;
    Noise noise;
    bool centred; ///< Each step's price and rate belong to its middle, not its start.

    bool isOpen() const { return boundary == Boundary::Open; }
};

} // namespace mfg

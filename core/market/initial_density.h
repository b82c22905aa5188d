#pragma once

#include "core/market/market.h"

namespace mfg {

/// A quadrature rule for the density formula itself, cut to the domain, whatever the grid.
struct DensityPoints {
    Series holdings; ///< Rising.
    Series shares;   ///< Positive, with sum 1. Both are empty if no mass was found.
    double mass = 0; ///< The formula's integral.

    double mean() const { return (holdings * shares).sum(); }
};

DensityPoints measureDensity(const Market& market, int group = 0);

/// The formula's value, or zero outside the domain and wherever it is no density.
double densityAt(Evaluator& density, Interval domain, double x);

} // namespace mfg

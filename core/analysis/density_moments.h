#pragma once

#include "core/model/market.h"

namespace mfg {

/// Of the density formula itself, cut to the domain, whatever the grid.
struct DensityMoments {
    double mass = 0;
    double mean = 0;
};

DensityMoments measureDensity(const Market& market);

/// The formula's value, or zero outside the domain and wherever it is no density.
double densityAt(Evaluator& density, Interval domain, double x);

} // namespace mfg

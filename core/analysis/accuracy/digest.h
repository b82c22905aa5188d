#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// The parts of an answer by which its accuracy is judged.
struct Digest {
    Grid grid;
    Series price;               ///< At the start of each time step.
    Series value;               ///< On the window, at the start.
    Series density;             ///< On the window, at the horizon.
    double negligiblePrice = 0; ///< The method cannot tell a smaller price from zero.
    std::vector<Digest> otherGroups = {};
};

Digest digestOf(const Solution& solution);

/// max |computed − true| / max |true|, or the absolute error where the true quantity is zero.
double relativeError(const Series& computed, const Series& truth);

/// What errors in the computed price are a share of: the true price's largest size. Nothing if the true price
/// is zero, as symmetry may make it; errors are then absolute.
std::optional<double> sizeOfPrice(const Digest& computed, const Series& truePrice);

/// Where nobody stores, those of the value and the density are NaN.
struct Errors {
    double price = 0;
    double value = 0;
    double density = 0;
    bool priceIsZero = false;
};

/// The reference is read at the computed answer's times and holdings, between its own if need be. The errors
/// in value and density are those of the worst group.
Errors errorsBetween(const Digest& computed, const Digest& reference);

} // namespace mfg

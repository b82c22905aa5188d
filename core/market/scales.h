#pragma once

#include "core/market/model.h"

namespace mfg {

/// Finds roughly how much producers and consumers would trade, and at what price, if nobody stored. Their
/// curves are traced to fit. `crowdVolume` is what the groups could add. Throws InputError.
void setScalesOfParties(Model& model, double crowdVolume);

/// Gives a model its volume and levels of price, and each group its curvature, its regularisation and its
/// first penalty. Tolerances and first steps follow these, so that the market's units do not matter. They are
/// measured in the middle of each of `steps`, where the fixed supply is `supply`. A cap or a floor is no part
/// of them, nor is a group without agents, so those change nothing while they are idle.
void setScales(Model& model, const StepTree& steps, const Series& supply);

/// A penalty of so many highest prices is enough: below about 2.5 agents go without on purpose, and beyond
/// about 1000 the grid's blur makes them timid.
inline constexpr double penaltyInHighestPrices = 50;

} // namespace mfg

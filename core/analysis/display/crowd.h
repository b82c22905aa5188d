#pragma once

#include "core/analysis/display/surface.h"
#include "core/analysis/economics/agent_path.h"

// What a picture of the density should point out.
namespace mfg {

/// A part of the crowd with next to nobody on either side of it.
struct Camp {
    Interval holdings;
    double centre;
    double share;
};

/// From the lowest to the highest. A crowd that has not split is one camp.
std::vector<Camp> campsAt(const Surface& density, int step);

/// The holdings between which all but a thousandth of the crowd stays, at some thirty times.
Interval extentOfCrowd(const Surface& density);

/// The density around the median agent, at the time when that is least. A colour scale must still show this.
double faintestCrowd(const Surface& density);

/// The holdings of agents who divide the crowd into equal parts, at every time. Each camp gets its share of
/// them.
std::vector<Series> typicalPaths(const Market& market, const Fields& fields,
                                 const std::vector<Camp>& finalCamps, int count);

} // namespace mfg

#pragma once

#include "core/solve/search.h"

namespace mfg {

/// Nothing if the market is plain and calm, and every cost smooth and convex. Otherwise
/// the reason, to follow a method's name. Throws Cancelled.
std::optional<std::string> whyNotSmooth(const Market& market, const std::stop_token& stop);
inline constexpr const char* needsNoWalls = "needs an open boundary, but market.boundary is \"walls\".";
/// Throws InputError with either reason.
void checkCharacteristicsFit(const Market& market, const std::stop_token& stop);

/// Solves for the paths of a few weighted agents by collocation and Newton's method, adding agents and
/// time nodes until the price holds still.
SearchResult searchByCharacteristics(IterationLog& log, const SolveOptions& options);

} // namespace mfg

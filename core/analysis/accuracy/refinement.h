#pragma once

#include "core/analysis/accuracy/ladder.h"

namespace mfg {

/// How far a price can be trusted.
struct Accuracy {
    double estimate = 0; ///< Of mean |error| / mean |price|.
    double lostDetail =
        0; ///< The part of that which is due to averaging a supply's samples, or to a bent impact.
};

/// What errors are a share of: the price's mean size or, if that is next to nothing, the mean marginal impact
/// that agents bear.
double scaleOfPrice(const Solution& solution);

/// What averaging a supply's samples onto the rows does to the marginal impact.
PriceGap detailLostIn(const Market& market);

/// Replaces a converged solution with one on a finer grid, if the market asks for an accuracy that needs it,
/// and estimates the error that is left. Nothing if no price was found, or it comes from an exact formula.
/// Throws Cancelled.
std::optional<Accuracy> refine(Solution& solution, const std::stop_token& stop);

/// "0.04%"
std::string asPercentage(double error);

} // namespace mfg

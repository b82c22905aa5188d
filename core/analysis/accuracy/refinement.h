#pragma once

#include "core/analysis/accuracy/grid_refiner.h"

namespace mfg {

/// How far a price can be trusted.
struct Accuracy {
    double estimate =
        0; ///< Of mean |error| / mean |price|, at the rows or in the means between them, whichever is worse.
    bool heldBack = false; ///< Without its budget, refinement would have gone on.
};

/// What refinement may spend where the scenario names no accuracy, in the units of workOfAPass().
inline constexpr double usualBudget = 1.2e9;

/// What errors are a share of: the price's mean size or, if that is next to nothing, the mean marginal impact
/// that agents bear.
double scaleOfPrice(const Solution& solution);

/// The mean |l′(a)| of all agents at the start, and a little of a brisk trade's in case nobody trades.
double impactBorneIn(const Solution& solution);

/// Replaces a converged solution with one on a finer grid, if the market asks for an accuracy that needs it,
/// and estimates the error that is left. Nothing if no price was found, or it comes from an exact formula.
/// The budget in `options` holds only if the scenario names no accuracy. It adds the iterations of all its
/// solves to `iterations`. Throws Cancelled.
std::optional<Accuracy> refine(Solution& solution, RefinerOptions options, int& iterations);

/// "0.04%"
std::string asPercentage(double error);

} // namespace mfg

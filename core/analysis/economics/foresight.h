#pragma once

#include "core/analysis/accuracy/grid_refiner.h"

namespace mfg {

// A market with news, had everyone known from the start how it would turn out. Both add the iterations of
// their solves to `iterations`, and throw Cancelled.

enum class Care { Quick, Refined };

/// Of the history on show, on the market's rows. Nothing if that market does not clear.
std::optional<Series> foresightPriceOf(const Solution& solution, Care care, const std::stop_token& stop,
                                       int& iterations);

/// By how much the expected total welfare would be higher. Both sides are solved on the solution's own grid,
/// so that its error mostly cancels. Nothing unless all of them clear, and nothing if a group refills: with
/// foresight it would have to in every history, not just on average.
std::optional<double> valueOfKnowing(const Solution& solution, const std::stop_token& stop, int& iterations);

} // namespace mfg

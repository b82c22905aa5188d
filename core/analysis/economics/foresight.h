#pragma once

#include "core/solve/solution.h"

namespace mfg {

// A market with news, had everyone known from the start how it would turn out.

/// Of the history on show, on the market's rows. Nothing if that market does not clear. Throws Cancelled.
enum class Care { Quick, Refined };
std::optional<Series> foresightPriceOf(const Solution& solution, Care care, const std::stop_token& stop);

/// By how much the expected total welfare would be higher. Both sides are solved on the solution's own grid,
/// so that its error mostly cancels. Nothing unless all of them clear. Throws Cancelled.
std::optional<double> valueOfKnowing(const Solution& solution, const std::stop_token& stop);

} // namespace mfg

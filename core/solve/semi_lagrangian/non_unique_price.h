#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// Where everybody rests or is at a limit and the offer is flat, a range of prices clears the market.
struct NonUniquePrice {
    std::optional<Interval> times; ///< From the first such stretch to the last, if any lasts a row.
    Series steps;                  ///< 1 on each, and otherwise 0.

    /// Prices to report in place of whichever the search ended on, the smoothest first. Each takes the middle
    /// of a range that has two ends, and otherwise keeps near its neighbours. They must still be tried on the
    /// agents.
    std::vector<Series> choices;
};

/// Throws Cancelled.
std::optional<NonUniquePrice> findNonUniquePrice(const SchemeSolution& solution, const std::stop_token& stop);

} // namespace mfg

#pragma once

#include "core/market/timeline.h"

#include <vector>

namespace mfg {

/// A price with who trades how much at it: at some rows, or in each of the scheme's steps.
struct Trades {
    Series price;
    Series demand;
    Series outside;             ///< What responders and the authority add to the supply.
    std::vector<Series> groups; ///< What each group's average agent buys.

    /// All that is offered, given the fixed supply.
    Series supply(const Series& fixed) const { return fixed + outside; }

    const Series& demandOf(int group) const { return groups.at(static_cast<std::size_t>(group)); }
};

} // namespace mfg

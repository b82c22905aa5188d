#pragma once

#include "core/scenario/key.h"

namespace mfg {

/// Names for what a scenario trades and measures in. Any may be empty. They change no number.
struct Units {
    std::string good;
    std::string quantity;
    std::string money;
    std::string time;
    std::string flow;
    std::string start = {}; ///< A CalendarTime, from which time counts hours.

    /// Such as "€/MWh"; empty unless each of its parts is named.
    std::string symbolOf(Dimension dimension) const;

    /// The symbol or, failing that, words such as "money per unit of the good". Empty for a pure number.
    std::string describe(Dimension dimension) const;

    bool operator==(const Units&) const = default;
};

} // namespace mfg

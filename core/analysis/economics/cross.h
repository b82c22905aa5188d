#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// A curve through quantities and rising prices.
struct Schedule {
    Series quantity;
    Series price;
};

/// One side of the cross. Its quantities are never negative.
struct MarketSide {
    /// A part of the curve along which one party adds the most.
    struct Stretch {
        PartyId party;
        Schedule schedule;
        double tax; ///< What that party pays on each unit, the carbon price included.
    };

    Schedule whole;
    std::vector<Stretch> stretches; ///< Where the curve stands upright, nobody is at the margin.
};

/// What would be sold and bought at one row if only that moment's price were different, and later prices
/// stayed. Each party's net purchase counts as demand where it is positive, and as supply where it is
/// negative. The authority is left out.
struct Cross {
    MarketSide supply;
    MarketSide demand;
};

/// `price` is the one that the fields answer there. The curves span `prices`.
Cross crossAt(const Market& market, const FieldSet& fields, int row, double price, Interval prices);

} // namespace mfg

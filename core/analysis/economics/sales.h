#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// Who sells how much at each row of the history on show. Those who buy have negative sales.
struct Sales {
    Sales() = default;
    /// Of a price and its trades at the market's rows.
    Sales(const Market& market, const Trades& trades);

    struct Of {
        PartyId party;
        Series sold;
        Series tax; ///< On each unit, without the carbon price.
    };

    std::vector<Of> parties; ///< All who trade: producers, consumers, the fixed supply, responders, the
                             ///< authority and the groups.
    Series response;         ///< Of all who answer the price, net.
    Series intervention;

    /// Throws std::out_of_range if the market has no such party.
    const Series& of(PartyId party) const;
    /// All that is sold, or with `sign` = −1 all that is bought.
    Series gross(double sign) const;
    /// The mean tax on each unit of that. Where nothing is traded, that of the first who could.
    Series meanTax(double sign) const;
};

/// The part of the outside supply that comes from those who answer the price, given what they could offer at
/// it. The authority steps in only where they have done all that they will.
inline double responseWithin(Interval band, double price, Interval possible, double outside) {
    return price >= band.max || price <= band.min ? std::clamp(outside, possible.min, possible.max) : outside;
}

} // namespace mfg

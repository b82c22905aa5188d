#pragma once

#include <algorithm>
#include <limits>

namespace mfg {

/// How an agent can trade at one time. A rate is what crosses the market; an inflow is how its holdings
/// change.
struct TradeConstraints {
    double maxBuy = std::numeric_limits<double>::infinity();
    double maxSell = std::numeric_limits<double>::infinity();
    double efficiency = 1;
    double usage = 0;
    double buyTax = 0;
    double sellTax = 0;
    double decay = 0;

    /// For an agent who holds so much, whose decay is like more usage.
    TradeConstraints at(double holdings) const {
        return {maxBuy, maxSell, efficiency, usage + decay * holdings, buyTax, sellTax};
    }
    /// What tax adds to the price: a buyer pays that much more, and a seller gets that much less.
    double taxAt(double rate) const { return rate > 0 ? buyTax : rate < 0 ? -sellTax : 0; }
    /// Whether buying and at once selling again would gain nothing, at a price that includes the impact's
    /// slope at rest. Otherwise buying and selling are each convex, but not the two together.
    bool isConvexAt(double price) const {
        return (price + buyTax) / efficiency >= (price - sellTax) * efficiency;
    }

    double allowed(double rate) const { return std::min(std::max(rate, -maxSell), maxBuy); }

    /// Losses are borne each way: a unit bought adds η to the holdings, and a unit sold takes 1/η.
    double heldPerTraded(double rate) const { return rate > 0 ? efficiency : 1 / efficiency; }

    double inflowAt(double rate) const { return rate * heldPerTraded(rate) - usage; }

    /// The allowed rate that comes nearest to an inflow.
    double rateFor(double inflow) const {
        const double traded = inflow + usage;
        return allowed(traded * (traded > 0 ? 1 / efficiency : efficiency));
    }

    bool operator==(const TradeConstraints&) const = default;
};

} // namespace mfg

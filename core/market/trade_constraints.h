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

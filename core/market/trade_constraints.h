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

    double inflowAt(double rate) const { return (rate > 0 ? rate * efficiency : rate / efficiency) - usage; }

    /// The allowed rate that comes nearest to an inflow.
    double rateFor(double inflow) const {
        const double traded = inflow + usage;
        return allowed(traded * (traded > 0 ? 1 / efficiency : efficiency));
    }

    bool operator==(const TradeConstraints&) const = default;
};

} // namespace mfg

#pragma once

#include "core/market/impact.h"
#include "core/market/trade_constraints.h"

namespace mfg {

/// What trading costs one agent at one time: l(a) + (ϖ + tax)·a, for a rate a within its constraints. With λ
/// = −∂u/∂x, the marginal value of its holdings, it trades where ϖ + tax + l′(a) = λ·(held per traded).
struct TradeCost {
    const Impact& impact;
    TradeConstraints constraints;

    double operator()(double rate, double price) const {
        return impact.cost(rate) + (price + constraints.taxAt(rate)) * rate;
    }

    /// The λ at which an agent would choose this rate.
    double marginalValueAt(double rate, double price) const {
        return (price + constraints.taxAt(rate) + impact.slope(rate)) / constraints.heldPerTraded(rate);
    }

    /// The price at which it would.
    double priceFor(double rate, double marginalValue) const {
        return marginalValue * constraints.heldPerTraded(rate) - constraints.taxAt(rate) - impact.slope(rate);
    }

    /// The allowed rate that maximises λ·inflow(a) less the cost.
    double bestRate(double price, double marginalValue) const {
        if (constraints.efficiency == 1 && constraints.buyTax == 0 && constraints.sellTax == 0)
            return constraints.allowed(impact.bestTrade(marginalValue - price).rate);
        const auto gain = [&](double rate) {
            return marginalValue * constraints.inflowAt(rate) - (*this)(rate, price);
        };
        const auto unlimited = [&](double side) {
            return impact
                .bestTrade(marginalValue * constraints.heldPerTraded(side) - price - constraints.taxAt(side))
                .rate;
        };
        const double bought = std::clamp(unlimited(1), 0.0, constraints.maxBuy);
        const double sold = std::clamp(unlimited(-1), -constraints.maxSell, 0.0);
        if (bought == 0 || sold == 0)
            return bought + sold;
        return gain(bought) >= gain(sold) ? bought : sold;
    }
};

} // namespace mfg

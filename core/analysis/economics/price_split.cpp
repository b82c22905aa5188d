#include "core/analysis/economics/price_split.h"

#include "core/analysis/economics/margins.h"
#include "core/market/cancellation.h"

namespace mfg {

PriceSplit splitPrice(const Market& market, const Fields& fields, const Series& price,
                      const std::stop_token& stop) {
    const Group& group = market.group(fields.group);
    Series impact = Series::Zero(price.size());
    Series shadow = impact;
    for (int k = 0; k < price.size(); ++k) {
        throwIfStopped(stop);
        const Margins margins(market, fields, k, price[k]);
        const TradeConstraints constraints = group.constraintsAt(k);
        for (int i = 0; i < fields.density.cols(); ++i) {
            const double mass = fields.density(k, i) * group.grid.dx();
            if (mass <= 0)
                continue;
            const double rate = fields.control(k, i);
            const double slope = group.impact.slope(rate) + constraints.taxAt(rate);
            impact[k] -= mass * slope;
            if (margins.isAtALimit(i)) {
                // Whoever rests where it may not trade is held back only beyond its losses.
                const double marginalValue = margins.marginalValueAt(i);
                const auto valueOfTrading = [&](double side) {
                    return marginalValue * constraints.heldPerTraded(side);
                };
                const auto [least, most] = std::minmax(
                    {valueOfTrading(1) - constraints.buyTax, valueOfTrading(-1) + constraints.sellTax});
                const double atMargin =
                    rate == 0 ? std::clamp(price[k] + slope, least, most) : valueOfTrading(rate);
                shadow[k] += mass * (price[k] + slope - atMargin);
            }
        }
    }
    // On nodes and walls u has corners. Optimal trading, l′(a) + price + u_x = 0, says which slope holds
    // there.
    return {impact, price - impact - shadow, shadow};
}

} // namespace mfg

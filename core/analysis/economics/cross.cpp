#include "core/analysis/economics/cross.h"

#include "core/analysis/economics/margins.h"

namespace mfg {

Schedule demandSchedule(const Market& market, const FieldSet& fields, int row, double price,
                        Interval prices) {
    // With no impact, demand jumps at the market's price, so that has a point on either side too.
    constexpr int even = 81;
    const double hair = 1e-4 * prices.width();
    Schedule schedule{Series::Zero(even + 3), Series(even + 3)};
    schedule.price << Series::LinSpaced(even, prices.min, prices.max), price - hair, price, price + hair;
    std::sort(schedule.price.begin(), schedule.price.end());
    for (const Group& group : market.groups) {
        const Fields& own = *fields[group.index];
        const Margins margins(market, own, row, price);
        const auto density = own.density.row(row);
        const auto nodes = static_cast<int>(density.size());
        const int pooled = group.grid.spaceSteps / 500 + 1;
        for (int first = 0, count = 1; first < nodes; first += count) {
            count = first == 0 || first == nodes - 1 ? 1 : std::min(pooled, nodes - 1 - first);
            Eigen::Index heaviest = 0;
            if (density.segment(first, count).maxCoeff(&heaviest) * group.grid.dx() < 1e-9)
                continue;
            const int node = first + static_cast<int>(heaviest);
            const double mass = density.segment(first, count).sum();
            const double actual =
                (density.segment(first, count) * own.control.row(row).segment(first, count)).sum() / mass;
            const double marginalValue = margins.marginalValueAt(node);
            const TradeCost cost{group.impact, margins.constraintsAt(node)};
            schedule.quantity +=
                group.size * mass * group.grid.dx() * schedule.price.unaryExpr([&](double other) {
                    const double rate = cost.bestRate(other, marginalValue);
                    return other < price   ? std::max(rate, actual)
                           : other > price ? std::min(rate, actual)
                                           : actual;
                });
        }
    }
    return schedule;
}

Schedule supplySchedule(const Market& market, int row, Interval prices) {
    const OfferCurve curve = market.outside.responseAt(market.timeline.t(row), Scrutiny::Close);
    std::vector<OfferCurve::Point> points{{prices.min, curve.quantitiesAt(prices.min).min}};
    std::ranges::copy_if(curve.knots(), std::back_inserter(points),
                         [&](const OfferCurve::Point& knot) { return prices.contains(knot.price); });
    points.push_back({prices.max, curve.quantitiesAt(prices.max).max});
    Schedule schedule{Series(std::ssize(points)), Series(std::ssize(points))};
    std::ranges::transform(points, schedule.price.begin(), &OfferCurve::Point::price);
    std::ranges::transform(points, schedule.quantity.begin(), &OfferCurve::Point::quantity);
    schedule.quantity += market.supply.total[row];
    return schedule;
}

} // namespace mfg

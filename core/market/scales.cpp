#include "core/market/scales.h"

namespace mfg {
namespace {

/// Below about 2.5 agents go without on purpose, and beyond about 1000 the grid's blur makes them timid.
constexpr double fineInHighestPrices = 50;

/// The size of the marginal cost of holding, in each cell of the window, if nobody traded.
Series marginalCostsOf(const Group& group) {
    const Grid& grid = group.grid;
    const auto slopes = [&](const auto& cost) -> Series {
        const int first = group.costs->padding.left;
        return (cost.segment(first + 1, grid.spaceSteps) - cost.segment(first, grid.spaceSteps)).abs() /
               grid.dx();
    };
    return slopes(group.costs->terminal) +
           grid.horizon * slopes(group.costs->potentialAt(grid.timeSteps / 2));
}

double briskImpactOf(const Group& group) {
    return std::max(std::abs(group.impact.slope(group.typicalRate)),
                    std::abs(group.impact.slope(-group.typicalRate)));
}

/// The size of the price in each step if the response alone had to close the gap, and to add `extra`.
Series pricesWithoutAgents(const Market& market, double extra) {
    return Series::NullaryExpr(market.steps->size(), [&](Eigen::Index k) {
        const OfferCurve& curve = market.outside.responseOn((*market.steps)[static_cast<int>(k)].row);
        const Interval range = curve.range();
        // The last hundredth of a response that levels off may come at any price.
        const double margin = 0.01 * std::min(range.width(), market.volume);
        if (margin == 0)
            return 0.0;
        const double price = curve
                                 .pricesAt(std::clamp(extra - market.supply.onSteps[k], range.min + margin,
                                                      range.max - margin))
                                 .min;
        return std::abs(std::clamp(price, market.outside.band().min, market.outside.band().max));
    });
}

} // namespace

void setScales(Market& market) {
    double flows = 0;
    double level = 0;
    double highest = 0;
    for (const Group& group : market.groups) {
        const Series costs = marginalCostsOf(group);
        flows += group.size * group.typicalRate;
        level += group.size * group.typicalRate * (costs.mean() + briskImpactOf(group));
        highest = std::max(highest, costs.maxCoeff() + briskImpactOf(group));
    }
    market.volume = std::max(flows, maxNorm(market.supply.onSteps));
    level /= flows;
    if (market.outside.responds()) {
        level = std::max(level, market.steps->expectedOnRows(pricesWithoutAgents(market, 0)).mean());
        highest = std::max({highest, pricesWithoutAgents(market, flows).maxCoeff(),
                            pricesWithoutAgents(market, -flows).maxCoeff()});
    }
    for (const double bound : {market.outside.band().min, market.outside.band().max})
        highest = std::max(highest, std::isfinite(bound) ? std::abs(bound) : 0);
    market.priceLevel = level > 0 ? level : highest > 0 ? highest : 1;
    market.highestPrice = std::max(highest, market.priceLevel);

    for (Group& group : market.groups) {
        const double rate = group.typicalRate;
        const auto rise = [&](double side) {
            return std::abs(group.impact.slope(side * rate) - group.impact.slope(side * rate / 4));
        };
        const double own = (rise(1) + rise(-1)) / (1.5 * rate);
        group.curvature = own;
        if (const Interval reach = group.frictions.reach(); std::isfinite(reach.width()))
            group.curvature =
                std::max(group.curvature, 0.1 * market.priceLevel / std::max({-reach.min, reach.max, rate}));
        group.hasStraightImpact = own < group.curvature / 10;
        group.frictions.fine = fineInHighestPrices * market.highestPrice / group.frictions.on(0).efficiency;
    }
}

} // namespace mfg

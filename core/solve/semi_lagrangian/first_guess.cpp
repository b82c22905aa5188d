#include "core/solve/semi_lagrangian/first_guess.h"

#include "core/solve/semi_lagrangian/spot_market.h"

namespace mfg {
namespace {

/// What one more unit is worth, in each step, to an agent who keeps the mean initial holdings.
Series worthAtTheMean(const Group& group) {
    const Grid& grid = group.grid;
    const SampledCosts& costs = *group.costs;
    const int node =
        costs.padding.left +
        std::clamp(static_cast<int>(std::lround((group.meanHoldings[0] - grid.domain.min) / grid.dx())), 1,
                   grid.spaceSteps - 1);
    const auto slopeAtMean = [&](const auto& cost) {
        return (cost[node + 1] - cost[node - 1]) / (2 * grid.dx());
    };
    const double fading = std::exp(-grid.discount * grid.dt());
    Series marginalValue(grid.timeSteps);
    double marginalCost = slopeAtMean(costs.closing);
    for (int k = grid.timeSteps - 1; k >= 0; --k) {
        marginalValue[k] = -marginalCost;
        marginalCost = fading * marginalCost + grid.dt() * slopeAtMean(costs.potentialAt(k));
    }
    return marginalValue;
}

} // namespace

Series firstGuess(const Market& market) {
    if (market.plain)
        return worthAtTheMean(market.agents()) - market.supply.onSteps.unaryExpr([&](double rate) {
            return market.agents().impact.slope(rate);
        });
    std::vector<Series> resting;
    Series meanResting = Series::Zero(market.timeline.timeSteps);
    for (const Group& group : market.groups) {
        resting.emplace_back(worthAtTheMean(group) - group.impact.slope(0));
        meanResting += resting.back() / market.groupCount();
    }
    SpotMarket spot(market);
    return Series::NullaryExpr(market.steps->size(), [&](Eigen::Index step) {
        const int k = (*market.steps)[static_cast<int>(step)].row;
        const auto demand = [&](double price) {
            double sum = 0;
            for (const Group& group : market.groups)
                sum += group.size *
                       group.frictions.at(k).allowed(
                           (resting[static_cast<std::size_t>(group.index)][k] - price) / group.curvature);
            return sum;
        };
        return spot.priceFor({k, market.supply.atStarts[step]}, demand, meanResting[k])
            .value_or(meanResting[k]);
    });
}

Series flatPrice(const Market& market, const Series& guess) {
    const Group& agents = market.agents();
    const double brisk =
        (agents.impact.slope(agents.typicalRate) - agents.impact.slope(-agents.typicalRate)) / 2;
    const double swing = guess.maxCoeff() - guess.minCoeff();
    return Series::Constant(
        guess.size(), guess.mean() + std::max(0.0, (market.plain ? brisk : market.priceLevel) / 8 - swing));
}

} // namespace mfg

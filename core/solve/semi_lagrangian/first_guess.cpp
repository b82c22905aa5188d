#include "core/solve/semi_lagrangian/first_guess.h"

#include "core/solve/spot_market.h"

namespace mfg {
namespace {

/// λ = −g′ − ∫V′ dt, discounted, at each depth of the steps, for an agent who keeps the mean initial
/// holdings.
Series marginalValueAtTheMean(const Group& group, double leftoverWorth) {
    const Grid& grid = group.grid;
    const int node =
        group.padding().left +
        std::clamp(static_cast<int>(std::lround((group.meanHoldings[0] - grid.domain.min) / grid.dx())), 1,
                   grid.spaceSteps - 1);
    const auto slopeAtMean = [&](const auto& cost) {
        return (cost[node + 1] - cost[node - 1]) / (2 * grid.dx());
    };
    const std::vector<int> path = group.steps->stepsOf(0);
    Series marginalValue(std::ssize(path));
    double marginalCost = slopeAtMean(group.costs->terminal) - leftoverWorth;
    for (auto depth = marginalValue.size() - 1; depth >= 0; --depth) {
        const int step = path[static_cast<std::size_t>(depth)];
        const double dt = group.steps->dtOf(step);
        const double holding = dt * slopeAtMean(group.potentialOn(step));
        marginalValue[depth] = -marginalCost - (group.centred ? holding / 2 : 0);
        marginalCost =
            grid.discountOver(dt) * std::exp(-group.frictions.decay() * dt) * marginalCost + holding;
    }
    return marginalValue;
}

/// Without `worths`, groups that refill only cover their usage.
Series guessWith(const Market& market, const std::optional<Series>& worths) {
    std::vector<Series> marginalValues;
    for (const Group& group : market.groups)
        marginalValues.push_back(marginalValueAtTheMean(group, worths ? (*worths)[group.index] : 0));
    const StepTree& steps = *market.steps;
    SpotMarket spot(market);
    Series guess(steps.size());
    for (int k = 0; k < steps.size(); ++k) {
        const auto marginalValueOf = [&](const Group& group) {
            return marginalValues[static_cast<std::size_t>(group.index)][steps[k].depth];
        };
        const auto wanted = [&](double price) {
            double sum = -market.supplyOnSteps[k];
            for (const Group& group : market.groups)
                sum += group.size * (group.refills && !worths
                                         ? group.constraintsOn(k).rateFor(0)
                                         : group.tradeCostOn(k).bestRate(price, marginalValueOf(group)));
            return sum;
        };
        double start = 0;
        double everyone = 0;
        for (const Group& group : market.groups) {
            start +=
                group.size * group.tradeCostOn(k).priceFor(group.unavoidableRate[k], marginalValueOf(group));
            everyone += group.size;
        }
        start = everyone > 0 ? start / everyone : k > 0 ? guess[k - 1] : 0;
        guess[k] = spot.priceFor(steps[k].at(market.centred ? steps.spanOf(k).centre() : steps.spanOf(k).min),
                                 wanted, start)
                       .value_or(start);
    }
    return guess;
}

} // namespace

Series firstGuess(const Market& market) {
    const Series guess = guessWith(market, std::nullopt);
    return market.refillingGroups().empty() ? guess : guessWith(market, guessLeftoverWorths(market, guess));
}

Series guessLeftoverWorths(const Market& market, const Series& price) {
    Series worths = Series::Zero(market.groupCount());
    for (const int index : market.refillingGroups()) {
        const auto meanAt = [&](double worth) {
            return marginalValueAtTheMean(market.group(index), worth).mean();
        };
        const double base = meanAt(0);
        const double perWorth = (meanAt(market.priceLevel) - base) / market.priceLevel;
        worths[index] = (market.steps->expectedOnRows(price).mean() - base) / std::max(perWorth, 0.1);
    }
    return worths;
}

double slopeOfDemand(const Model& model) {
    double ease = 0;
    for (const GroupModel& group : model.groupModels)
        ease += group.size / group.curvature;
    return ease > 0 ? 1 / ease : model.priceLevel / model.volume;
}

Series flatPrice(const Market& market, const Series& guess) {
    const double swing = guess.maxCoeff() - guess.minCoeff();
    return Series::Constant(guess.size(), guess.mean() + std::max(0.0, market.priceLevel / 8 - swing));
}

} // namespace mfg

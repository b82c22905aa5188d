#pragma once

#include "core/market/market.h"
#include "core/solve/response/best_response.h"
#include "core/solve/response/rate_mix.h"
#include "core/solve/trades.h"

namespace mfg {

/// Everyone's best response to one price. Fields are not kept: replay() computes them again from the price.
struct Strategy {
    std::shared_ptr<const Market> market; ///< As it then stood: a search may widen it, or change a penalty.
    Trades trades;
    std::vector<std::vector<RateMix>> rates; ///< Of each group in each step; none for a group without agents.
    std::vector<double> costs;               ///< What each group's average agent pays in all, discounted.
    Series leftoverWorths;                   ///< For each group; zero unless it refills.

    GroupPrices pricesFor(int group) const { return {trades.price, leftoverWorths[group]}; }
};

/// A share of the agents follows one strategy.
struct Share {
    std::shared_ptr<const Strategy> strategy;
    double weight;
};

/// A price on the steps of any tree.
struct StepPrice {
    Series price;
    std::shared_ptr<const StepTree> steps;
    Series leftoverWorths = {}; ///< Those that go with it, if they are known.
};

/// The semi-Lagrangian scheme's answer after one iteration, on its own steps.
struct SchemeSolution {
    Trades trades;
    std::vector<double> costs;
    std::vector<Share> shares;             ///< The behaviour behind the trades.
    std::shared_ptr<const Strategy> best;  ///< The one whose value function goes with the price.
    std::shared_ptr<const Strategy> tried; ///< The one that this iteration found.
    Series nonUnique =
        {}; ///< In an answer: 1 on the steps at which a range of prices clears, if there are any.

    /// If the price and the costs are extrapolated, the answer with twice the added impact.
    std::shared_ptr<const SchemeSolution> coarser = {};

    const Market& market() const { return *tried->market; }
    double leftoverWorthOf(int group) const {
        return coarser ? 2 * best->leftoverWorths[group] - coarser->leftoverWorthOf(group)
                       : best->leftoverWorths[group];
    }
    StepPrice stepPrice() const { return {trades.price, market().steps, best->leftoverWorths}; }
    Series imbalance() const { return trades.demand - trades.supply(market().supplyOnSteps); }

    RateMix ratesOn(int group, int step) const {
        RateMix all;
        for (const Share& share : shares)
            if (const std::vector<RateMix>& own = share.strategy->rates[static_cast<std::size_t>(group)];
                !own.empty())
                all.add(share.weight, own[static_cast<std::size_t>(step)]);
        return all;
    }

    /// Everyone follows one strategy, at its own price.
    static SchemeSolution of(const std::shared_ptr<const Strategy>& strategy) {
        return {strategy->trades, strategy->costs, {{strategy, 1}}, strategy, strategy};
    }
};

} // namespace mfg

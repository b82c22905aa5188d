#pragma once

#include "core/solve/clearing/buyers.h"
#include "core/solve/response/best_response.h"
#include "core/solve/scheme_solution.h"

namespace mfg {

/// What the price rule seeks: the price in each step, and then the worth of leftovers for each group that
/// refills. That is the price of one more market, at the horizon, in which the group sells whatever it holds
/// beyond its start and nobody buys.
Series allPrices(const Market& market, const Series& onSteps, const Series& leftoverWorths);

/// It points into the market.
ClearingGoal clearingGoalOf(const Market& market);

/// About how long a backward and a forward pass of every group take, in units of one node with a quadratic
/// impact.
double workOfAPass(const Market& market);

/// The market's agents, who answer each price by a backward and a forward pass for each group that has any.
class SchemeBuyers final : public Buyers {
public:
    SchemeBuyers(std::shared_ptr<const Market> market, std::stop_token stop);

    /// Later replies are those of this market, which has the same steps.
    void turnTo(std::shared_ptr<const Market> market);

    Reply replyTo(const Series& prices, Detail detail) override;

    const Market& market() const { return *market_; }
    const std::shared_ptr<const Strategy>& lastStrategy() const { return strategies_.back(); }

    /// Where the last reply took a group's paths close to an open boundary's walls.
    Sides escapesOf(int group) const;

    /// What a proposal amounts to, given the replies so far.
    SchemeSolution solutionOf(Proposal proposal) const;

private:
    std::shared_ptr<const Market> market_;
    std::stop_token stop_;
    std::vector<BestResponse> responses_;
    std::vector<std::shared_ptr<const Strategy>> strategies_; ///< One for each reply.
};

} // namespace mfg

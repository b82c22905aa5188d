#pragma once

#include "core/solve/response/backward_step.h"
#include "core/solve/response/escape_watch.h"
#include "core/solve/response/forward_step.h"

#include <functional>
#include <stop_token>

namespace mfg {

/// All the prices that a group answers.
struct GroupPrices {
    // NOLINTNEXTLINE(google-explicit-constructor): for most groups the market's price is all
    GroupPrices(Series market, double worth = 0) : onSteps(std::move(market)), leftoverWorth(worth) {}

    Series onSteps;
    double leftoverWorth; ///< For a group that refills.
};

/// The agents at the start of a step, or at the end of a history, during a forward pass.
struct CrowdAtStep {
    int step;
    const Population& population;
    const double* move; ///< Null at the horizon, where nobody trades.
};

/// What agents do when each takes a price as given. The backward pass solves the Hamilton–Jacobi equation for
/// their value u, and the forward pass the Fokker–Planck equation for their density m. It keeps a single
/// field, the moves; values and masses roll through two rows.
class BestResponse {
public:
    /// The group must outlive it. Both passes throw Cancelled once `stop` fires.
    BestResponse(const Group& group, std::stop_token stop);

    /// Finds everyone's best moves. `value`, if given, receives the value at every step and end.
    void planBackward(const GroupPrices& prices, Field* value = nullptr);

    /// Carries the agents along the planned moves, showing each time to `visit`.
    void moveForward(const std::function<void(const CrowdAtStep&)>& visit);

    /// The mean least cost Σ u(x, 0)·m(x, 0) of the last plan.
    double meanCost() const { return meanCost_; }

    /// Where the last plan takes paths from the window close to an open boundary's walls.
    Sides escapes() const { return escapes_; }

    const Group& group() const { return group_; }
    const Field& moves() const { return moves_; }

    /// What the backward pass starts from: the terminal cost and, if centred, half the last step's holding
    /// cost.
    const Series& closing() const { return closing_; }

private:
    const Group& group_;
    std::stop_token stop_;
    Series closing_;
    Field moves_;
    Series nextValue_;
    GroupStep backwardStep_;
    GroupNoise noise_;
    Population population_;
    std::vector<Population> atForks_; ///< One for each news.
    double meanCost_ = 0;
    Sides escapes_;
};

} // namespace mfg

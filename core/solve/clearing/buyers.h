#pragma once

#include "core/market/outside_supply.h"

namespace mfg {

/// How the buyers would answer extra supply if their costs were quadratic, with their mean curvatures,
/// discounted.
struct Stiffness {
    Series impact;  ///< l″ at their typical rate, for each time step, and the like for each further price.
    Series holding; ///< The mean V″ at each time step, and last the mean g″ at the end of each history.
};

/// What the buyers do at one price.
struct Reply {
    Series demand;
    double cost = 0;          ///< The least that they can pay, on average.
    Stiffness stiffness = {}; ///< If it was asked for.
    Series shift = {}; ///< If asked for: the rise that would clear each step, were marginal values to stay.
    int pass = 0;      ///< The number by which a proposal names this reply.
};

/// All that a price rule knows of the agents.
class Buyers {
public:
    enum class Detail { Stiffness, Shift };

    virtual ~Buyers() = default;

    /// Throws Cancelled.
    virtual Reply replyTo(const Series& price, Detail detail) = 0;
};

/// What a price rule is to reach. After a price for each step it may have to find further ones, for which
/// nothing is offered from outside.
struct ClearingGoal {
    Series supply;
    double dt;
    double volume;           ///< The size of a brisk trade.
    double tolerance;        ///< Of the imbalance or, for the paper's update, of the price's shift.
    Interval exploitability; ///< What a young search aims below, and what any must reach.
    int maxIterations;
    std::shared_ptr<const StepTree> steps =
        std::make_shared<const StepTree>(Timeline{1, static_cast<int>(supply.size())});
    Series weights = Series::Ones(supply.size()); ///< What money counts for in each step.
    const OfferSchedule* outside = nullptr;       ///< If there is any.

    const OfferCurve& offerOn(Eigen::Index index) const {
        static const OfferCurve nothing;
        return index < steps->size() ? outside->offerOn(static_cast<int>(index)) : nothing;
    }
};

/// A price rule's best answer so far.
struct Proposal {
    /// So many of the agents do as in one reply.
    struct Weight {
        int pass;
        double weight;
    };

    Series price;
    Series demand;
    Series outside; ///< What is offered besides the fixed supply.
    int bestPass;   ///< The reply whose value function goes with the price.
    std::vector<Weight> mixture;
};

} // namespace mfg

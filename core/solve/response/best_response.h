#pragma once

#include "core/market/group.h"
#include "core/solve/response/backward_step.h"
#include "core/solve/response/escape_watch.h"
#include "core/solve/response/forward_step.h"

#include <functional>

namespace mfg {

/// The agents at one time, during a forward pass.
struct Moment {
    int step; ///< Or the end of a history.
    const Population& population;
    const double* move; ///< Null at the horizon, where nobody trades.
};

/// What agents do when each takes a price as given: one backward pass, then one forward pass.
/// It keeps a single field, the moves; values and masses roll through two rows.
class BestResponse {
public:
    /// `padding` may be narrower than the lattice's. Both passes throw Cancelled once `stop` fires.
    BestResponse(const Group& group, std::shared_ptr<const SampledCosts> costs, Padding padding,
                 std::stop_token stop);

    /// Finds everyone's best moves. `value`, if given, receives the value at every step and end.
    void planBackward(const Series& price, Field* value = nullptr);

    /// Carries the agents along the planned moves, showing each time to `visit`.
    void moveForward(const std::function<void(const Moment&)>& visit);

    /// The mean least cost Σ u(x, 0)·m(x, 0) of the last plan.
    double meanCost() const { return meanCost_; }

    /// Where the last plan takes paths from the window close to an open boundary's walls.
    Sides escapes() const { return escapes_; }

    Padding padding() const { return padding_; }
    const Field& moves() const { return moves_; }
    const double* potentialAt(int step) const {
        return costs_->potentialAt((*group_.steps)[step].row).data() + firstColumn();
    }
    const double* terminal() const { return costs_->closing.data() + firstColumn(); }
    int nodes() const { return static_cast<int>(moves_.cols()); }

private:
    Series closingAfter(int step) const;
    int firstColumn() const { return costs_->padding.left - padding_.left; }

    const Group& group_;
    std::shared_ptr<const SampledCosts> costs_;
    Padding padding_;
    std::stop_token stop_;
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

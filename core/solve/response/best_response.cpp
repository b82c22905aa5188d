#include "core/solve/response/best_response.h"

#include "core/market/cancellation.h"
#include "core/market/large_field.h"
#include "core/solve/response/continuation_value.h"
#include "core/solve/vector_kernel.h"

namespace mfg {

BestResponse::BestResponse(const Group& group, std::shared_ptr<const SampledCosts> costs, Padding padding,
                           std::stop_token stop)
    : group_(group), costs_(std::move(costs)), padding_(padding), stop_(std::move(stop)),
      moves_(allocateField(group.steps->size(), group.grid.columns(padding))), nextValue_(nodes()),
      backwardStep_(group, group.grid, nodes()), noise_(group, nodes()), population_(group, padding),
      atForks_(static_cast<std::size_t>(group.steps->newsCount()), population_) {}

Series BestResponse::closingAfter(int step) const {
    const auto closing = costs_->closing.segment(firstColumn(), nodes());
    const double length = (*group_.steps)[step].length;
    return length == 1 ? Series(closing)
                       : length * closing + (1 - length) * costs_->terminal.segment(firstColumn(), nodes());
}

void BestResponse::planBackward(const Series& price, Field* value) {
    const Grid& grid = group_.grid;
    const StepTree& steps = *group_.steps;
    const double origin = padding_.left;
    const Interval safe = safeStretch(grid, beyondNoise(group_, padding_));
    ContinuationValue ahead(steps,
                            {{origin, origin + grid.spaceSteps}, {origin + safe.min, origin + safe.max}});

    for (int k = steps.size() - 1; k >= 0; --k) {
        throwIfStopped(stop_);
        ahead.turnTo(k);
        if (steps[k].isLast)
            ahead.value = closingAfter(k);
        if (steps[k].isLast && value)
            value->row(steps.endOf(steps[k].path)) = ahead.value;
        ahead.value.swap(nextValue_);
        if (const NoiseStep* noise = noise_.on(k))
            (*noise)(nextValue_.data());
        double* move = moves_.row(k).data();
        backwardStep_(k, price[k], nextValue_, potentialAt(k), ahead.value, move);
        if (group_.isOpen())
            ahead.watch.stepBack(move, nodes());
        if (value)
            value->row(k) = ahead.value;
        ahead.handOn(k);
    }
    ahead.turnToStart();
    meanCost_ = (ahead.value.segment(padding_.left, grid.columns()) * group_.initialMass).sum();
    escapes_ = ahead.watch.escapes();
}

void BestResponse::moveForward(const std::function<void(const Moment&)>& visit) {
    const StepTree& steps = *group_.steps;
    const auto atFork = [&](int step) -> Population& {
        return atForks_[static_cast<std::size_t>(steps[step].known)];
    };
    for (int k = 0; k < steps.size(); ++k) {
        throwIfStopped(stop_);
        if (steps[k].parent < 0)
            population_.reset(group_.initialMass, padding_.left);
        else if (steps[k].parent != k - 1)
            population_ = atFork(steps[k].parent);
        const double* move = moves_.row(k).data();
        if (k + 1 < steps.size()) // On a large grid the next row is far out in memory.
            for (int i = 0; i < population_.count(); i += 8)
                prefetch(move + nodes() + population_.first() + i);
        visit({k, population_, move});
        population_.advance(move, noise_.on(k));
        if (steps[k].forks)
            atFork(k) = population_;
        if (steps[k].isLast)
            visit({steps.endOf(steps[k].path), population_, nullptr});
    }
}

} // namespace mfg

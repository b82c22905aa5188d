#include "core/solve/response/best_response.h"

#include "core/market/cancellation.h"
#include "core/market/large_field.h"
#include "core/solve/response/continuation_value.h"
#include "core/solve/vector_kernel.h"

namespace mfg {

BestResponse::BestResponse(const Group& group, std::stop_token stop)
    : group_(group), stop_(std::move(stop)), closing_(group.costs->terminal),
      moves_(allocateField(group.steps->size(), group.columns())), nextValue_(group.columns()),
      backwardStep_(group, group.grid, group.padding()), noise_(group, group.columns()),
      population_(group, group.padding()),
      atForks_(static_cast<std::size_t>(group.steps->newsCount()), population_) {
    if (const int last = group.steps->size() - 1; group.centred)
        closing_ += group.steps->dtOf(last) / 2 * group.potentialOn(last).transpose();
}

void BestResponse::planBackward(const GroupPrices& prices, Field* value) {
    const Grid& grid = group_.grid;
    const StepTree& steps = *group_.steps;
    const double origin = group_.padding().left;
    const Interval safe = safeStretch(grid, beyondNoise(group_, group_.padding()));
    ContinuationValue ahead(steps,
                            {{origin, origin + grid.spaceSteps}, {origin + safe.min, origin + safe.max}});

    for (int k = steps.size() - 1; k >= 0; --k) {
        throwIfStopped(stop_);
        ahead.turnTo(k);
        if (steps[k].isLast)
            ahead.value = closing_ + group_.leftoverCost(prices.leftoverWorth, group_.padding());
        if (steps[k].isLast && value)
            value->row(steps.endOf(steps[k].path)) = ahead.value;
        ahead.value.swap(nextValue_);
        if (const NoiseStep* noise = noise_.on(k))
            (*noise)(nextValue_.data());
        double* move = moves_.row(k).data();
        backwardStep_(k, prices.onSteps[k], nextValue_, group_.potentialOn(k).data(),
                      group_.potentialOn(std::max(steps[k].parent, 0)).data(), ahead.value, move);
        if (group_.isOpen())
            ahead.watch.stepBack(move, group_.columns());
        if (value)
            value->row(k) = ahead.value;
        ahead.handOn(k);
    }
    ahead.turnToStart();
    meanCost_ = (ahead.value.segment(group_.padding().left, grid.columns()) * group_.initialMass).sum();
    escapes_ = ahead.watch.escapes();
}

void BestResponse::moveForward(const std::function<void(const CrowdAtStep&)>& visit) {
    const StepTree& steps = *group_.steps;
    const auto atFork = [&](int step) -> Population& {
        return atForks_[static_cast<std::size_t>(steps[step].known)];
    };
    for (int k = 0; k < steps.size(); ++k) {
        throwIfStopped(stop_);
        if (steps[k].parent < 0)
            population_.reset(group_.initialMass, group_.padding().left);
        else if (steps[k].parent != k - 1)
            population_ = atFork(steps[k].parent);
        const double* move = moves_.row(k).data();
        if (k + 1 < steps.size()) // On a large grid the next row is far out in memory.
            for (int i = 0; i < population_.count(); i += 8)
                prefetch(move + group_.columns() + population_.first() + i);
        visit({k, population_, move});
        population_.advance(move, noise_.on(k));
        if (steps[k].forks)
            atFork(k) = population_;
        if (steps[k].isLast)
            visit({steps.endOf(steps[k].path), population_, nullptr});
    }
}

} // namespace mfg

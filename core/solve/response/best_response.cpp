#include "core/solve/response/best_response.h"

#include "core/market/cancellation.h"
#include "core/market/large_field.h"

namespace mfg {

BestResponse::BestResponse(const Group& group, std::shared_ptr<const Lattice> lattice, Padding padding,
                           std::stop_token stop)
    : group_(group), lattice_(std::move(lattice)), padding_(padding), stop_(std::move(stop)),
      moves_(allocateField(group.grid.timeSteps, group.grid.columns(padding))), value_(nodes()),
      nextValue_(nodes()), backwardStep_(group, group.grid, nodes()), population_(group, padding) {}

void BestResponse::planBackward(const Series& price, Field* value) {
    const Grid& grid = group_.grid;
    const double origin = padding_.left;
    const Interval safe = safeStretch(grid, beyondNoise(group_, padding_));
    EscapeWatch watch({origin, origin + grid.spaceSteps}, {origin + safe.min, origin + safe.max});

    value_ = Eigen::Map<const Series>(terminal(), nodes());
    if (value)
        value->row(grid.timeSteps) = value_;
    for (int k = grid.timeSteps - 1; k >= 0; --k) {
        throwIfStopped(stop_);
        value_.swap(nextValue_);
        if (const auto& noise = population_.noise())
            (*noise)(nextValue_.data());
        double* move = moves_.row(k).data();
        backwardStep_(k, price[k], nextValue_, potentialAt(k), value_, move);
        if (group_.isOpen())
            watch.stepBack(move, nodes());
        if (value)
            value->row(k) = value_;
    }
    meanCost_ = (value_.segment(padding_.left, grid.columns()) * group_.initialMass).sum();
    escapes_ = watch.escapes();
}

void BestResponse::moveForward(const std::function<void(const Moment&)>& visit) {
    population_.reset(group_.initialMass, padding_.left);
    for (int k = 0; k < group_.grid.timeSteps; ++k) {
        throwIfStopped(stop_);
        const double* move = moves_.row(k).data();
        if (k + 1 < group_.grid.timeSteps) // On a large grid the next row is far out in memory.
            for (int i = 0; i < population_.count(); i += 8)
                __builtin_prefetch(move + nodes() + population_.first() + i, 0, 2);
        visit({k, population_, move});
        population_.advance(move);
    }
    visit({group_.grid.timeSteps, population_, nullptr});
}

} // namespace mfg

#include "core/solve/response/open_boundary.h"

#include "core/market/cancellation.h"
#include "core/market/storage.h"
#include "core/scenario/limits.h"
#include "core/solve/response/backward_step.h"
#include "core/solve/response/best_response.h"
#include "core/solve/response/continuation_value.h"

namespace mfg {
namespace {

constexpr int scoutedWindows = 4;

/// Where a formula overflows or is undefined, the scout treats the place as out of bounds.
void sampleFarCost(Evaluator& cost, const Series& holdings, double time, Series& row) {
    for (Eigen::Index i = 0; i < holdings.size(); ++i) {
        const double value = cost.unchecked(holdings[i], time);
        row[i] = std::abs(value) <= limits::magnitude ? value : limits::magnitude;
    }
}

} // namespace

Sides scoutBeyond(const Group& group, const GroupPrices& price, const std::stop_token& stop) {
    const Padding padding = group.padding();
    // The scout's grid is nine windows wide, so it is kept coarse, the more so if V needs sampling at
    // every time.
    const bool moving = group.potential.dependsOnTime();
    Grid grid = group.grid;
    grid.spaceSteps = std::min(grid.spaceSteps, moving ? 64 : 400);
    const double coarsening = static_cast<double>(grid.spaceSteps) / group.grid.spaceSteps;
    const auto reach = [&](int cells) {
        return std::max(scoutedWindows * grid.spaceSteps, static_cast<int>(2 * cells * coarsening));
    };
    const Padding scouted{reach(padding.left), reach(padding.right)};
    const double origin = scouted.left;
    const Padding room = beyondNoise(group, padding);
    const StepTree& steps = *group.steps;
    ContinuationValue ahead(
        steps, {{origin, origin + grid.spaceSteps},
                {origin - room.left * coarsening, origin + grid.spaceSteps + room.right * coarsening}});

    const Series holdings = grid.holdings(scouted);
    const int nodes = grid.columns(scouted);
    Series terminal(nodes);
    Series nextValue(nodes);
    Series potential(nodes);
    Series move(nodes);
    Evaluator runningCost(group.potential);
    Evaluator finalCost(group.terminal);
    sampleFarCost(finalCost, holdings, grid.horizon, terminal);

    terminal -= price.leftoverWorth * holdings;
    GroupStep step(group, grid, scouted);
    for (int k = steps.size() - 1; k >= 0; --k) {
        throwIfStopped(stop);
        if (moving || k == steps.size() - 1)
            sampleFarCost(runningCost, holdings, group.costs->times[moving ? steps[k].depth : 0], potential);
        ahead.turnTo(k);
        if (steps[k].isLast)
            ahead.value = terminal;
        ahead.value.swap(nextValue);
        step(k, price.onSteps[k], nextValue, potential.data(), potential.data(), ahead.value, move.data());
        ahead.watch.stepBack(move.data(), nodes);
        ahead.handOn(k);
    }
    ahead.turnToStart();
    return ahead.watch.escapes();
}

std::shared_ptr<const SampledCosts> widenedCosts(const Group& group, Sides sides,
                                                 const std::stop_token& stop) {
    const Padding padding = group.padding();
    const Grid& grid = group.grid;
    const std::int64_t widest = std::int64_t{widestPaddingInWindows} * grid.spaceSteps;
    const std::int64_t spare = (limits::gridNodes - group.nodes(padding)) / group.steps->sizeWithEnds() /
                               (sides.left && sides.right ? 2 : 1);
    const auto grown = [&](int cells, bool grow) {
        return grow
                   ? cells +
                         static_cast<int>(std::clamp<std::int64_t>(std::min(spare, widest - cells), 0, cells))
                   : cells;
    };
    const Padding wider{grown(padding.left, sides.left), grown(padding.right, sides.right)};
    if (wider == padding)
        return nullptr;
    try {
        return sampleCostsOf(group, wider, stop);
    } catch (const InputError&) {
        return nullptr;
    }
}

Sides escapesAt(const Group& group, const GroupPrices& price, const std::stop_token& stop) {
    if (!group.isOpen())
        return {};
    BestResponse response(group, stop);
    response.planBackward(price);
    return response.escapes().any() ? response.escapes() : scoutBeyond(group, price, stop);
}

bool widenToHold(Group& group, const GroupPrices& price, const std::stop_token& stop) {
    for (Sides escapes = escapesAt(group, price, stop); escapes.any();
         escapes = escapesAt(group, price, stop)) {
        auto wider = widenedCosts(group, escapes, stop);
        if (!wider)
            return false;
        group.costs = std::move(wider);
    }
    return true;
}

} // namespace mfg

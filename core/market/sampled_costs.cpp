#include "core/market/sampled_costs.h"

#include "core/market/cancellation.h"
#include "core/market/group.h"
#include "core/market/large_field.h"

namespace mfg {
namespace {

void sampleRow(Evaluator& cost, const Grid& grid, Padding padding, double time, double* row,
               const std::stop_token& stop) {
    const auto sample = [&](int first, int last) {
        for (int i = first; i <= last; ++i) {
            if (i % 1024 == 0)
                throwIfStopped(stop);
            row[i + padding.left] = cost(grid.x(i), time);
        }
    };
    sample(0, grid.spaceSteps);
    try {
        sample(-padding.left, -1);
        sample(grid.spaceSteps + 1, grid.spaceSteps + padding.right);
    } catch (const InputError& error) {
        throw cost.formula().error(error.rule() +
                                   " With an open boundary agents may leave the domain, so the formula "
                                   "must hold outside it too. Walls would keep them in.");
    }
}

} // namespace

std::shared_ptr<const SampledCosts> sampleCostsOf(const Group& group, Padding padding,
                                                  const std::stop_token& stop) {
    const Grid& grid = group.grid;
    const std::vector<Interval> spans =
        group.potential.dependsOnTime() ? group.steps->spans() : std::vector{Interval{0, 0}};
    const auto rows = static_cast<int>(spans.size());
    SampledCosts costs{padding, allocateField(rows, grid.columns(padding)), Series(rows),
                       Series(grid.columns(padding))};
    Evaluator runningCost(group.potential);
    for (int k = 0; const Interval span : spans) {
        costs.times[k] = group.centred ? span.centre() : span.min;
        sampleRow(runningCost, grid, padding, costs.times[k], costs.potential.row(k).data(), stop);
        ++k;
    }
    Evaluator finalCost(group.terminal);
    sampleRow(finalCost, grid, padding, grid.horizon, costs.terminal.data(), stop);
    return std::make_shared<const SampledCosts>(std::move(costs));
}

} // namespace mfg

#include "core/market/sampled_costs.h"

#include "core/market/cancellation.h"
#include "core/market/large_field.h"
#include "core/scenario/limits.h"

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

SampledCosts sampleCostsOn(const Formula& potential, const Formula& terminal, const Grid& grid,
                           Padding padding, bool centred, const std::stop_token& stop) {
    const int rows = potential.dependsOnTime() ? grid.timeSteps : 1;
    SampledCosts costs{padding, allocateField(rows, grid.columns(padding)), Series(grid.columns(padding))};
    Evaluator runningCost(potential);
    for (int k = 0; k < rows; ++k)
        sampleRow(runningCost, grid, padding, grid.t(k), costs.potential.row(k).data(), stop);
    Evaluator finalCost(terminal);
    sampleRow(finalCost, grid, padding, grid.horizon, costs.terminal.data(), stop);
    costs.closing = costs.terminal;
    if (!centred)
        return costs;
    // Where V has no value at the horizon itself, the step before stands in.
    const Series last =
        grid.holdings(padding).unaryExpr([&](double x) { return runningCost.unchecked(x, grid.horizon); });
    costs.closing += grid.dt() / 2 *
                     ((last.abs() <= limits::magnitude).all() ? last : Series(costs.potential.row(rows - 1)));
    return costs;
}

} // namespace mfg

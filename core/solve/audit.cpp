#include "core/solve/audit.h"

#include "core/market/cancellation.h"
#include "core/solve/response/escape_watch.h"
#include "core/solve/response/noise_step.h"
#include "core/solve/semi_lagrangian/runaway.h"

namespace mfg {
namespace {

double meanCostOf(const Group& group, const SampledCosts& costs, const Fields& fields) {
    const Grid& grid = group.grid;
    const double value =
        fields.meanCost.value_or((fields.value.row(0) * fields.density.row(0)).sum() * grid.dx());
    if (!group.centred)
        return value;
    return value - grid.dt() / 2 *
                       (costs.potentialAt(0).segment(costs.padding.left, grid.columns()).transpose() *
                        group.initialMass)
                           .sum();
}

} // namespace

Audit audit(const IterationLog& log, const Fields& fields, const SearchResult& result,
            const std::stop_token& stop) {
    const Market& market = *log.market;
    const Group& group = market.group(fields.group);
    const Grid& grid = group.grid;
    const Series holdings = grid.holdings(fields.padding);
    const StepTree& steps = *market.steps;
    Series expected = result.meanHoldings;
    Series reflected = Series::Zero(steps.sizeWithEnds());
    if (!market.plain)
        expected.setConstant(steps.sizeWithEnds(), group.meanHoldings[0]);
    const Interval safe = safeStretch(grid, fields.padding);
    Audit found{.cost = meanCostOf(group, *log.costs(fields.group), fields)};
    for (int k = 0; k < steps.sizeWithEnds(); ++k) {
        throwIfStopped(stop);
        const auto mass = fields.density.row(k).transpose() * grid.dx();
        found.massError = std::max(found.massError, std::abs(mass.sum() - 1));
        if (const int before = steps[k].parent; before >= 0) {
            reflected[k] = reflected[before] +
                           grid.dx() * NoiseStep::reflection(group.noise.weight(grid) * steps[before].length,
                                                             mass[0], mass[mass.size() - 1]);
            if (!market.plain)
                expected[k] = expected[before] + grid.dt() * steps[before].length * fields.inflow[before];
        }
        found.storageError =
            std::max(found.storageError, std::abs((mass * holdings).sum() - expected[k] - reflected[k]));
        const auto massAtEnds = [&](int left, int right) {
            return mass.head(left).sum() + mass.tail(right).sum();
        };
        found.massOutsideWindow =
            std::max(found.massOutsideWindow, massAtEnds(fields.padding.left, fields.padding.right));
        if (!group.isOpen())
            found.massOnWalls = std::max(found.massOnWalls, massAtEnds(1, 1));
        if (result.summary.pathsEscape && group.isOpen()) {
            const int margin = fields.padding.left + static_cast<int>(safe.min);
            found.massAtFarWalls = std::max(found.massAtFarWalls, massAtEnds(margin, margin));
        }
    }
    double used = 0;
    for (const TradeConstraints& terms : group.frictions.onSteps)
        used += grid.dt() * std::abs(terms.usage);
    found.goneWithout = used > 0 ? found.storageError / used : 0;
    return found;
}

Summary withEvidence(Summary summary, const IterationLog& log, const std::vector<Audit>& audits) {
    for (int group = 0; const Audit& found : audits) {
        summary.massError = std::max(summary.massError, found.massError);
        summary.storageError = std::max(summary.storageError, found.storageError);
        summary.massOutsideWindow = std::max(summary.massOutsideWindow, found.massOutsideWindow);
        summary.massOnWalls = std::max(summary.massOnWalls, found.massOnWalls);
        summary.costs.push_back(found.cost);
        summary.goneWithout.push_back(found.goneWithout);
        // Walls that hold agents back make this the answer to another market.
        if (found.massAtFarWalls > 1e-9)
            summary.reason = StopReason::AgentsEscape;
        if (summary.converged() && found.goneWithout > 1e-4)
            checkPriceIsBelow(log, log.market->group(group).frictions.fine / 3);
        ++group;
    }
    return summary;
}

} // namespace mfg

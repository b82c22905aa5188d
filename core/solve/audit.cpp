#include "core/solve/audit.h"

#include "core/market/cancellation.h"
#include "core/solve/response/escape_watch.h"
#include "core/solve/response/noise_step.h"

namespace mfg {
namespace {

/// The sum over all earlier steps of a rate times the step, at each step and end.
Series accumulated(const StepTree& steps, const Series& rate) {
    Series sum = Series::Zero(steps.sizeWithEnds());
    for (int k = 0; k < sum.size(); ++k)
        if (const int before = steps[k].parent; before >= 0)
            sum[k] = sum[before] + steps.dtOf(before) * rate[before];
    return sum;
}

/// Compares the density's mean with what was traded and used, what the market left over, and what walls
/// reflected.
void auditHoldings(const IterationLog& log, const Fields& fields, const SearchResult& result, Audit& found) {
    const Market& market = log.solvedOn();
    const Group& group = market.group(fields.group);
    const StepTree& steps = *market.steps;
    const double dx = group.grid.dx();
    Series missing = (fields.density.matrix() * group.grid.holdings(fields.padding).matrix()).array() * dx;
    Series reflected = Series::Zero(steps.sizeWithEnds());
    for (int k = 0; k < steps.sizeWithEnds(); ++k) {
        if (const int before = steps[k].parent; before >= 0)
            reflected[k] =
                reflected[before] +
                dx * dx *
                    NoiseStep::reflection(group.noise.weight(group.grid) * steps[before].length,
                                          fields.density(k, 0), fields.density(k, fields.density.cols() - 1));
        found.reflected += k < steps.size() || group.isOpen() ? 0 : steps[k].chance * reflected[k];
    }
    const std::shared_ptr<const SchemeSolution>& scheme = log.last().scheme;
    missing -= reflected +
               (scheme ? group.meanHoldings[0] + accumulated(steps, fields.inflow) : result.meanHoldings);
    double used = 0;
    for (const int k : steps.stepsOf(0))
        used += steps.dtOf(k) * std::abs(group.constraintsOn(k).at(group.meanHoldings[0]).usage);
    found.goneWithout = used > 0 && group.largestUsage > 0 ? maxNorm(missing) / used : 0;
    if (scheme && !market.postedPrice)
        missing += group.share * accumulated(steps, scheme->imbalance());
    found.storageError = maxNorm(missing);
}

} // namespace

Audit audit(const IterationLog& log, const Fields& fields, const SearchResult& result,
            const std::stop_token& stop) {
    const Group& group = log.solvedOn().group(fields.group);
    Audit found;
    if (group.size == 0) // Its fields show what an agent would do, and are no part of the answer.
        return found;
    const Grid& grid = group.grid;
    found.cost = log.last().scheme ? log.last().scheme->costs[static_cast<std::size_t>(group.index)]
                                   : (fields.value.row(0) * fields.density.row(0)).sum() * grid.dx();
    if (group.refills)
        found.leftoverWorth = log.last().scheme->leftoverWorthOf(group.index);
    auditHoldings(log, fields, result, found);
    const int margin = fields.padding.left + static_cast<int>(safeStretch(grid, fields.padding).min);
    for (Eigen::Index k = 0; k < fields.density.rows(); ++k) {
        throwIfStopped(stop);
        const auto mass = fields.density.row(k) * grid.dx();
        const auto massAtEnds = [&](int left, int right) {
            return mass.head(left).sum() + mass.tail(right).sum();
        };
        found.massError = std::max(found.massError, std::abs(mass.sum() - 1));
        found.massOutsideWindow =
            std::max(found.massOutsideWindow, massAtEnds(fields.padding.left, fields.padding.right));
        if (!group.isOpen())
            found.massOnWalls = std::max(found.massOnWalls, massAtEnds(1, 1));
        else if (result.summary.pathsEscape)
            found.massAtFarWalls = std::max(found.massAtFarWalls, massAtEnds(margin, margin));
    }
    return found;
}

Summary withEvidence(Summary summary, const std::vector<Audit>& audits) {
    summary.groups.assign(audits.begin(), audits.end());
    for (const Audit& found : audits) {
        summary.massError = std::max(summary.massError, found.massError);
        summary.storageError = std::max(summary.storageError, found.storageError);
        summary.massOutsideWindow = std::max(summary.massOutsideWindow, found.massOutsideWindow);
        summary.massOnWalls = std::max(summary.massOnWalls, found.massOnWalls);
        // Walls that hold agents back make this the answer to another market.
        if (found.massAtFarWalls > tolerance::emptyNode)
            summary.reason = StopReason::AgentsEscape;
    }
    return summary;
}

} // namespace mfg

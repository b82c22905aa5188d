#include "core/solve/semi_lagrangian/resampled_fields.h"

#include "core/market/between_nodes.h"
#include "core/market/cancellation.h"
#include "core/solve/semi_lagrangian/resampler.h"

namespace mfg {
namespace {

/// The nodes of a fine row that lie on a coarser grid.
struct Coarsening {
    int factor;
    int first;
    int count;

    Series pick(Series fine) const {
        return factor == 1 ? std::move(fine) : Series(fine(Eigen::seqN(first, count, factor)));
    }

    /// Shares each fine node between the two coarse ones beside it, as the forward pass would.
    Series gather(const Series& fine) const {
        if (factor == 1)
            return fine;
        Series coarse = Series::Zero(count);
        for (Eigen::Index i = 0; i < fine.size(); ++i)
            BetweenNodes(static_cast<double>(i - first) / factor, count).deposit(fine[i], coarse);
        return coarse / factor;
    }
};

/// Turns the rates `after` a row into each agent's rate as one step ends and the next begins. `later` is the
/// weight of the next.
void blendRates(const Series& before, Series& after, double later, const TradeConstraints& constraints,
                double cellsPerRate) {
    const int last = static_cast<int>(after.size()) - 1;
    const double buying = cellsPerRate * constraints.heldPerTraded(1);
    const double selling = cellsPerRate * constraints.heldPerTraded(-1);
    const double used = cellsPerRate * constraints.usage;
    const double* earlier = before.data();
    double* rates = after.data();
    for (int i = 0; i <= last && later < 1; ++i) {
        const double origin =
            std::min(std::max(i + used - earlier[i] * (earlier[i] > 0 ? buying : selling), 0.0), 1.0 * last);
        const int below = std::min(static_cast<int>(origin), last - 1);
        const double arriving = earlier[below] + (origin - below) * (earlier[below + 1] - earlier[below]);
        rates[i] = arriving + later * (rates[i] - arriving);
    }
}

/// Shifts rates together until their mean is `demand`. Whoever rests, at a wall or a kink, goes on resting,
/// and whoever is at a limit stays there, if the others suffice.
void shiftToMeet(Series& rates, const Series& mass, double demand, const TradeConstraints& constraints,
                 const Group& group) {
    const double hair = group.negligibleRate();
    Series able(rates.size());
    Series moving(rates.size());
    for (int round = 0; round < 30; ++round) {
        const double missing = demand - (rates * mass).sum();
        if (std::abs(missing) <= tolerance::rounding * group.typicalRate())
            return;
        if (missing > 0)
            able = (constraints.maxBuy - rates).min(hair);
        else
            able = (rates + constraints.maxSell).min(hair);
        moving = able.min((rates.abs() - hair).max(0));
        const Series& shifted = (moving * mass).sum() < 0.01 * hair ? able : moving;
        const double share = (shifted * mass).sum();
        if (!(share > 0))
            return;
        rates = (rates + shifted * (missing / share)).max(-constraints.maxSell).min(constraints.maxBuy);
    }
}

} // namespace

// Each row is written over one that has been read already, so a large grid needs no second set of fields.
Fields resampledFields(Fields fields, const SchemeSolution& solution, const Model& shown,
                       const Series& demand, const std::stop_token& stop) {
    const Market& market = *solution.best->market;
    const Group& fine = market.group(fields.group);
    const Grid& grid = shown.groupModels[static_cast<std::size_t>(fields.group)].grid;
    const StepTree& steps = *fine.steps;
    if (!market.centred && fine.grid == grid && steps.size() == grid.timeSteps && !shown.news)
        return fields;

    const Resampler resampler(market, shown, Resampler::Rows::Shown);
    const int inSpace = fine.grid.spaceSteps / grid.spaceSteps;
    const Padding padding{fields.padding.left / inSpace, fields.padding.right / inSpace};
    const Coarsening nodes{inSpace, fields.padding.left % inSpace, grid.columns(padding)};
    // A group without agents is replayed on a padding of its own.
    const auto costs =
        fields.padding == fine.padding() ? fine.costs : sampleCostsOf(fine, fields.padding, stop);
    std::vector<int> path = steps.rowsOf(shown.news.shown);
    path.push_back(steps.endOf(shown.news.shown));
    Series before = fields.control.row(path.front());
    for (int row = 0; row <= grid.timeSteps; ++row) {
        throwIfStopped(stop);
        const int step = path[static_cast<std::size_t>(row)];
        const Series fineDensity = fields.density.row(step);
        const Series density = nodes.gather(fineDensity);
        fields.density.row(row).head(nodes.count) = density;
        if (row == grid.timeSteps) {
            fields.value.row(row).head(nodes.count) =
                nodes.pick(costs->terminal + fine.leftoverCost(fields.leftoverWorth, fields.padding));
            break;
        }
        // A centred step's value holds half of the step before's holding cost.
        const int previous = std::max(steps[step].parent, 0);
        const double held = fine.centred && row > 0 ? steps.dtOf(previous) / 2 : 0;
        fields.value.row(row).head(nodes.count) =
            nodes.pick(fields.value.row(step) - held * costs->potentialAt(steps[previous].depth));

        Series fineRates = fields.control.row(step);
        blendRates(before, fineRates, resampler.weightOfLaterStep(row), fine.constraintsOn(previous),
                   1 / fine.ratePerCell(previous));
        before = fields.control.row(steps[path[static_cast<std::size_t>(row) + 1]].parent);
        Series rates = nodes.pick(fineRates);
        if (const double nobody = 1e-6 / grid.domain.width(); inSpace > 1)
            rates = (nodes.gather(fineRates * fineDensity) + nobody * rates) / (density + nobody);
        const TradeConstraints& constraints = fine.constraintsAt(row);
        rates = rates.max(-constraints.maxSell).min(constraints.maxBuy);
        if (fine.size > 0)
            shiftToMeet(rates, density * grid.dx(), demand[row], constraints, fine);
        fields.control.row(row).head(nodes.count) = rates;
    }
    fields.padding = padding;
    fields.value.conservativeResize(grid.timeSteps + 1, nodes.count);
    fields.density.conservativeResize(grid.timeSteps + 1, nodes.count);
    fields.control.conservativeResize(grid.timeSteps, nodes.count);
    return fields;
}

} // namespace mfg

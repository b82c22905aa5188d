#include "core/solve/paper_update.h"

#include "core/solve/clearing_shift.h"

namespace mfg {

Iteration PaperUpdate::iterate(BestResponse& response, const Series& trial, bool /*restart*/) {
    const Grid& grid = market_.grid;
    Series demand(grid.timeSteps);
    Series shift(grid.timeSteps);
    slopes_.resize(response.nodes());
    response.planBackward(trial);
    response.moveForward([&](const Moment& moment) {
        if (!moment.move)
            return;
        demand[moment.step] = demandAt(moment, grid);
        shift[moment.step] = shiftAt(moment, demand[moment.step]);
    });
    largestShift_ = shift.abs().maxCoeff();
    if (!cleared())
        shift *= pace_.shareOf(trial, shift);
    price_ = trial + shift;
    costAtNewPrice_ = response.meanCost() + grid.dt() * (shift * demand).sum();

    const int index = iterations_++;
    return {.trialPrice = trial,
            .trialDemand = demand,
            .padding = {},
            .price = price_,
            .demand = demand,
            .valueFrom = index,
            .shares = {{index, 1}}};
}

double PaperUpdate::shiftAt(const Moment& moment, double demand) {
    const double supply = market_.supply.total[moment.step];
    if (const QuadraticImpact* quadratic = market_.impact.quadratic())
        return quadratic->curvature * (demand - supply);

    const ImpactTable& impact = *market_.impact.table();
    const Population& agents = moment.population;
    const double ratePerCell = market_.grid.dx() / market_.grid.dt();
    auto slopes = slopes_.head(agents.count());
    slopes =
        agents.occupied(moment.move).unaryExpr([&](double move) { return impact.slope(move * ratePerCell); });
    return clearingShift(market_.impact, slopes, agents.mass(), supply);
}

double PaperUpdate::exploitability(BestResponse& response) const {
    response.planBackward(price_);
    return std::max(0.0, costAtNewPrice_ - response.meanCost());
}

} // namespace mfg

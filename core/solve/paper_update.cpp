#include "core/solve/paper_update.h"

#include <boost/math/tools/toms748_solve.hpp>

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
        shift[moment.step] = clearingShift(moment, demand[moment.step]);
    });
    price_ = trial + shift;
    largestShift_ = shift.abs().maxCoeff();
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

/// The δ with Σ (l′)⁻¹(l′(a) − δ)·m = supply.
double PaperUpdate::clearingShift(const Moment& moment, double demand) {
    const double supply = market_.supply.total[moment.step];
    if (const QuadraticImpact* quadratic = market_.impact.quadratic())
        return quadratic->curvature * (demand - supply);

    const ImpactTable& impact = *market_.impact.table();
    const Population& agents = moment.population;
    const double ratePerCell = market_.grid.dx() / market_.grid.dt();
    auto slopes = slopes_.head(agents.count());
    slopes =
        agents.occupied(moment.move).unaryExpr([&](double move) { return impact.slope(move * ratePerCell); });
    const auto excess = [&](double shift) {
        const auto rates =
            slopes.unaryExpr([&](double slope) { return impact.bestTrade(slope - shift).rate; });
        return (rates * agents.mass()).sum() - supply;
    };

    // At the first shift everyone trades at least the supply, at the second at most.
    const Interval shifts{slopes.minCoeff() - impact.slope(supply), slopes.maxCoeff() - impact.slope(supply)};
    const double atMin = excess(shifts.min);
    const double atMax = excess(shifts.max);
    if (atMin <= 0 || atMax >= 0)
        return atMin <= 0 ? shifts.min : shifts.max;
    std::uintmax_t evaluations = 100;
    const auto narrow = [&](double low, double high) { return high - low <= 1e-14 * shifts.width(); };
    const auto root =
        boost::math::tools::toms748_solve(excess, shifts.min, shifts.max, atMin, atMax, narrow, evaluations);
    return (root.first + root.second) / 2;
}

double PaperUpdate::exploitability(BestResponse& response) const {
    response.planBackward(price_);
    return std::max(0.0, costAtNewPrice_ - response.meanCost());
}

} // namespace mfg

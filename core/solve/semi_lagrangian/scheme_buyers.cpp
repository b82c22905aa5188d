#include "core/solve/semi_lagrangian/scheme_buyers.h"

#include "core/solve/response/clearing_shift.h"

namespace mfg {
namespace {

/// l″ near ±rate, from chords wide enough to bridge a kink.
double curvatureNear(const Impact& impact, double rate, double typicalRate) {
    const auto rise = [&](double around) {
        return std::abs(impact.slope(1.25 * around) - impact.slope(0.75 * around));
    };
    const double mean = (rise(rate) + rise(-rate)) / rate;
    if (rate <= typicalRate)
        return mean;
    // Fast trades keep to the cheap side of a lopsided impact, such as exp(a) − a, so the dear side must not
    // set the step.
    return std::min(mean, std::max(8 * std::sqrt(rise(rate) * rise(-rate)) / rate,
                                   curvatureNear(impact, typicalRate, typicalRate)));
}

} // namespace

ClearingGoal clearingGoalOf(const Market& market) {
    const Impact& impact = market.agents().impact;
    const double rate = market.agents().typicalRate;
    const SolverSettings& settings = market.scenario.solver;
    return {market.supply.onSteps,
            market.timeline.dt(),
            rate,
            market.timeline.horizon * rate * (impact.slope(rate) - impact.slope(-rate)),
            settings.tolerance.value(),
            settings.maxIterations};
}

Reply SchemeBuyers::replyTo(const Series& price, Detail detail) {
    const Grid& grid = group_.grid;
    const int steps = grid.timeSteps;
    response_.planBackward(price);
    Reply reply{Series(steps), response_.meanCost(), {Series::Zero(steps), Series(steps + 1)}, Series(steps)};
    response_.moveForward([&](const Moment& moment) {
        const Population& agents = moment.population;
        if (detail == Detail::Stiffness)
            reply.stiffness.holding[moment.step] =
                agents.meanBend(moment.move ? response_.potentialAt(moment.step) : response_.terminal()) /
                (grid.dx() * grid.dx());
        if (!moment.move)
            return;
        reply.demand[moment.step] = agents.mean(moment.move) * grid.dx() / grid.dt();
        if (detail == Detail::Shift)
            reply.shift[moment.step] = shiftAt(moment, reply.demand[moment.step]);
        else if (!group_.impact.quadratic())
            reply.stiffness.impact[moment.step] = agents.meanSquare(moment.move);
    });
    if (detail == Detail::Stiffness)
        reply.stiffness.impact = curvatureOfImpact(reply.stiffness.impact);
    return reply;
}

double SchemeBuyers::shiftAt(const Moment& moment, double demand) const {
    const double supply = supply_[moment.step];
    if (const QuadraticImpact* quadratic = group_.impact.quadratic())
        return quadratic->curvature * (demand - supply);
    const double ratePerCell = group_.grid.dx() / group_.grid.dt();
    return clearingShiftOfCrowd(group_.impact, moment.population.occupied(moment.move) * ratePerCell,
                                moment.population.mass(), supply);
}

Series SchemeBuyers::curvatureOfImpact(const Series& meanSquareMoves) const {
    if (const QuadraticImpact* quadratic = group_.impact.quadratic())
        return Series::Constant(supply_.size(), quadratic->curvature);
    const Series rates = (meanSquareMoves.sqrt() * (group_.grid.dx() / group_.grid.dt())).max(supply_.abs());
    const double slowest = std::max(0.3 * std::sqrt(rates.square().mean()), 1e-8 * group_.typicalRate);
    return rates.max(slowest).unaryExpr(
        [&](double rate) { return curvatureNear(group_.impact, rate, group_.typicalRate); });
}

} // namespace mfg

#include "core/solve/semi_lagrangian/scheme_buyers.h"

#include "core/solve/each_group.h"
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

double shiftAt(const Group& group, const Moment& moment, double demand, double supply) {
    if (const QuadraticImpact* quadratic = group.impact.quadratic())
        return quadratic->curvature * (demand - supply);
    const double ratePerCell = group.grid.dx() / group.grid.dt();
    return clearingShiftOfCrowd(group.impact, moment.population.occupied(moment.move) * ratePerCell,
                                moment.population.mass(), supply);
}

/// `rates` are the sizes of the agents' trades in each step.
Series curvatureOfImpact(const Group& group, const Series& rates) {
    if (const QuadraticImpact* quadratic = group.impact.quadratic())
        return Series::Constant(rates.size(), quadratic->curvature);
    if (const TwoSidedImpact* sides = group.impact.twoSided()) {
        const double own = (sides->buying.curvature + sides->selling.curvature) / 2;
        return Series::Constant(rates.size(), own < 1e-3 * group.curvature
                                                  ? group.curvature
                                                  : std::max(own, group.curvature / 25));
    }
    const double slowest = std::max(0.3 * std::sqrt(rates.square().mean()), 1e-8 * group.typicalRate);
    const double least = group.frictions ? group.curvature / 4 : 0;
    return rates.max(slowest).unaryExpr(
        [&](double rate) { return std::max(least, curvatureNear(group.impact, rate, group.typicalRate)); });
}

/// The stiffness of one crowd that answers as all the groups do together. Their slopes add: exactly for a
/// change in one step, and for one that lasts the whole horizon.
Stiffness stiffnessOfAll(const Market& market, const std::vector<Reply>& replies) {
    const StepTree& steps = *market.steps;
    const double horizon = market.timeline.horizon;
    const auto meanOf = [&](const Series& values) { return steps.expectedOnRows(values).mean(); };
    const auto lasting = [&](const Series& holding) {
        double atEnd = 0;
        for (int end = steps.size(); end < steps.sizeWithEnds(); ++end)
            atEnd += steps[end].chance * holding[end];
        return horizon * (atEnd + 0.4 * horizon * meanOf(holding));
    };
    Series slope = Series::Zero(steps.size());
    Series holding = Series::Zero(steps.sizeWithEnds());
    double lastingSlope = 0;
    for (const Group& group : market.groups) {
        const Stiffness& own = replies[static_cast<std::size_t>(group.index)].stiffness;
        const double meanSlope = meanOf(own.impact.inverse());
        slope += group.size / own.impact;
        holding += group.size * meanSlope * meanSlope * own.holding;
        lastingSlope += group.size / (1 / meanSlope + lasting(own.holding));
    }
    if (lasting(holding) > 0)
        holding *= std::max(0.0, 1 / lastingSlope - 1 / meanOf(slope)) / lasting(holding);
    const Series weights = steps.weights(market.agents().centred);
    holding.head(steps.size()) *= weights;
    for (int end = steps.size(); end < steps.sizeWithEnds(); ++end)
        holding[end] *= weights[steps[end].parent] / steps.lengthBefore(end);
    return {weights / slope, holding};
}

} // namespace

// In very small units any behaviour would meet an absolute tolerance, so there it shrinks with the market.
// Beyond the paper's kind of market it grows with very large ones too.
ClearingGoal clearingGoalOf(const Market& market) {
    const SolverSettings& settings = market.scenario.solver;
    const double tolerance = settings.tolerance.value();
    const Impact& impact = market.agents().impact;
    const double volume = market.volume;
    const double cost = market.timeline.horizon * volume *
                        (market.plain ? impact.slope(volume) - impact.slope(-volume) : market.priceLevel);
    ClearingGoal goal{market.supply.onSteps,
                      market.timeline.dt(),
                      volume,
                      tolerance * (settings.usesPaperUpdate() ? 1 : std::min(1.0, 10 * volume)),
                      {1e-5 * tolerance * std::min(1.0, 100 * cost), tolerance * std::min(1.0, 100 * cost)},
                      settings.maxIterations,
                      market.steps,
                      market.steps->weights(market.agents().centred),
                      market.outside ? &market.outside : nullptr};
    if (!market.plain) {
        goal.tolerance *= std::max(1.0, volume / 10);
        goal.exploitability.max *= std::max(1.0, cost / 1e4);
        goal.exploitability.min = std::min(goal.exploitability.max, 1e-4 * tolerance * cost);
    }
    return goal;
}

SchemeBuyers::SchemeBuyers(const Market& market, const Lattices& lattices, const std::stop_token& stop)
    : market_(market), free_(lattices.size(), Series::Ones(market.steps->size())) {
    responses_.reserve(lattices.size());
    for (int group = 0; const auto& costs : lattices)
        responses_.emplace_back(market.group(group++), costs, costs->padding, stop);
}

Reply SchemeBuyers::replyTo(const Series& price, Detail detail) {
    if (market_.plain)
        return replyOf(0, price, detail);
    std::vector<Reply> replies(responses_.size());
    forEachGroup(market_, [&](int group) {
        replies[static_cast<std::size_t>(group)] = replyOf(group, price, Detail::Stiffness);
    });
    Reply all{Series::Zero(price.size()), 0, stiffnessOfAll(market_, replies)};
    for (int group = 0; Reply & reply : replies) {
        const double size = market_.group(group++).size;
        all.demand += size * reply.demand;
        all.cost += size * reply.cost;
        all.groups.push_back(std::move(reply.demand));
    }
    return all;
}

Reply SchemeBuyers::replyOf(int index, const Series& price, Detail detail) {
    const Group& group = market_.group(index);
    BestResponse& response = responses_[static_cast<std::size_t>(index)];
    Series& free = free_[static_cast<std::size_t>(index)];
    const Grid& grid = group.grid;
    const int steps = group.steps->size();
    const double ratePerCell = grid.dx() / grid.dt();
    response.planBackward(price);
    Reply reply{Series(steps), response.meanCost(), {{}, Series(group.steps->sizeWithEnds())}, Series(steps)};
    Series meanSquare = Series::Zero(steps);
    Series rates(market_.plain ? 0 : response.nodes());
    response.moveForward([&](const Moment& moment) {
        const Population& agents = moment.population;
        const int k = moment.step;
        if (detail == Detail::Stiffness)
            reply.stiffness.holding[k] =
                agents.meanBend(moment.move ? response.potentialAt(k) : response.terminal()) /
                (grid.dx() * grid.dx());
        if (!moment.move)
            return;
        if (market_.plain) {
            reply.demand[k] = agents.mean(moment.move) * grid.dx() / grid.dt();
        } else {
            ratesOfMoves(group.constraintsOn(k), group.ratePerCell(k), moment.move + agents.first(),
                         rates.data() + agents.first(), agents.count());
            reply.demand[k] = agents.mean(rates.data());
            free[k] = agents.shareFree(rates.data(), group.constraintsOn(k), 1e-9 * group.typicalRate);
        }
        if (detail == Detail::Shift)
            reply.shift[k] = shiftAt(group, moment, reply.demand[k], market_.supply.onSteps[k]);
        else if (group.impact.table())
            meanSquare[k] = market_.plain ? agents.meanSquare(moment.move) : agents.meanSquare(rates.data());
    });
    if (detail == Detail::Stiffness)
        reply.stiffness.impact =
            market_.plain ? curvatureOfImpact(
                                group, (meanSquare.sqrt() * ratePerCell).max(market_.supply.onSteps.abs()))
                          : curvatureOfImpact(group, meanSquare.sqrt()) / free.max(0.2);
    return reply;
}

std::vector<Padding> SchemeBuyers::paddings() const {
    std::vector<Padding> all(responses_.size());
    std::ranges::transform(responses_, all.begin(), &BestResponse::padding);
    return all;
}

} // namespace mfg

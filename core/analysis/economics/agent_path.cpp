#include "core/analysis/economics/agent_path.h"

#include "core/market/between_nodes.h"

namespace mfg {
namespace {

/// Where a holding lies in a row that has some padding.
BetweenNodes placeOf(const Grid& grid, Padding padding, double holdings) {
    return {(holdings - grid.domain.min) / grid.dx() + padding.left, grid.columns(padding)};
}

double reflected(double holdings, Interval walls) {
    return walls.min + std::abs(std::remainder(holdings - walls.min, 2 * walls.width()));
}

} // namespace

AgentPath followAgent(const Market& market, const Fields& fields, AgentStart start) {
    const Group& group = market.group(fields.group);
    const Grid& grid = group.grid;
    const Interval walls{grid.x(-fields.padding.left), grid.x(grid.spaceSteps + fields.padding.right)};
    const CounterRng luck(CounterRng::Use::Paths, start.luck);
    const auto firstStep =
        static_cast<int>(std::lround(std::clamp(start.time / grid.horizon, 0.0, 1.0) * grid.timeSteps));
    AgentPath path{firstStep, Series(grid.timeSteps + 1 - firstStep), Series(grid.timeSteps - firstStep)};
    path.holdings[0] = std::clamp(start.holdings, grid.domain.min, grid.domain.max);
    const std::vector<TradeConstraints> means =
        group.frictions.onSpans(StepTree(grid).spans(), group.centred);
    const double keptTime = grid.dt() * meanRemainder(group.frictions.decay() * grid.dt());
    for (int k = firstStep; k < grid.timeSteps; ++k) {
        const TradeConstraints& terms = means[static_cast<std::size_t>(k)];
        const double holdings = path.holdings[k - firstStep];
        const TradeConstraints constraints = terms.at(holdings);
        const auto rateAt = [&](int step, double x) {
            BetweenNodes place = placeOf(grid, fields.padding, x);
            const auto rates = fields.control.row(step);
            // Between neighbours who part for different wells, the mean of their rates leads nowhere.
            if (rates[place.below + 1] - rates[place.below] > grid.dx() / grid.dt() / 2)
                place.share = std::round(place.share);
            return place.in(rates);
        };
        double rate = rateAt(k, holdings);
        // Centred rates hold at instants, not for whole steps. One from other terms says nothing about this
        // step.
        if (group.centred && k + 1 < grid.timeSteps &&
            (terms != group.constraintsAt(k) || group.constraintsAt(k + 1) == group.constraintsAt(k)))
            rate = (rate + rateAt(k + 1, holdings + keptTime * constraints.inflowAt(rate))) / 2;

        const double traded = std::clamp(
            holdings + keptTime * constraints.inflowAt(constraints.allowed(rate)), walls.min, walls.max);
        path.bought[k - firstStep] = grid.dt() * constraints.rateFor((traded - holdings) / keptTime);
        path.holdings[k - firstStep + 1] =
            group.noise ? reflected(traded + group.noise.perStep(grid) * luck.normal(k), walls) : traded;
    }
    return path;
}

Bill billOf(const AgentPath& path, const Market& market, const Fields& fields, const Series& price) {
    const Group& group = market.group(fields.group);
    const Grid& grid = group.grid;
    Evaluator potential(group.potential);
    Bill bill;
    for (int k = path.firstStep; k < grid.timeSteps; ++k) {
        const double holdings = path.holdings[k - path.firstStep];
        const double bought = path.bought[k - path.firstStep];
        const double later = group.centred ? 0.5 : 0; // The weight of the step's end.
        const double weight = grid.discountOver(grid.dt() * (k - path.firstStep + later));
        bill.purchases += weight *
                          (std::lerp(price[k], price[std::min(k + 1, grid.timeSteps - 1)], later) +
                           group.constraintsAt(k).taxAt(bought)) *
                          bought;
        bill.impact += weight * grid.dt() * group.impact.cost(bought / grid.dt());
        bill.potential +=
            weight * grid.dt() *
            potential.unchecked(std::lerp(holdings, path.holdings[k + 1 - path.firstStep], later),
                                grid.t(k) + later * grid.dt());
    }
    const double last = path.holdings[path.holdings.size() - 1];
    bill.terminal =
        grid.discountOver(grid.horizon - grid.t(path.firstStep)) *
        (Evaluator(group.terminal).unchecked(last) - fields.leftoverWorth * (last - group.meanHoldings[0]));
    bill.value = placeOf(grid, fields.padding, path.holdings[0]).in(fields.value.row(path.firstStep));
    return bill;
}

} // namespace mfg

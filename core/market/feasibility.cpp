#include "core/market/feasibility.h"

#include "core/scenario/limits.h"

namespace mfg {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

/// From the least to the most that agents can be left to buy in a step, whatever the price.
Interval leftToAgents(const Market& market, int step, double supply) {
    const Interval others = market.outside.range((*market.steps)[step].row);
    return {supply + others.min, supply + others.max};
}

/// From the most that all agents can sell to the most that they can buy.
Interval withinLimits(const Market& market, TradeConstraints (Frictions::*terms)(int) const, int step) {
    Interval total{0, 0};
    for (const Group& group : market.groups)
        if (const TradeConstraints own = (group.frictions.*terms)((*market.steps)[step].row); group.size > 0)
            total = {total.min - group.size * own.maxSell, total.max + group.size * own.maxBuy};
    return total;
}

void checkLimits(const Market& market, int step, Interval offered, Interval possible) {
    const double slack = 1e-9 * market.volume;
    const std::string when =
        "at t = " + roughly(market.steps->timeAt((*market.steps)[step].place), 3) + market.historyAt(step);
    if (offered.min > possible.max + slack)
        throw cannotClear(market.scenario, Excess::Glut,
                          when + " at least " + roughly(offered.min, 3) +
                              " is offered, but the limits let agents buy only " + roughly(possible.max, 3),
                          "Raise max_buy, scale the supply down");
    if (offered.max < possible.min - slack)
        throw cannotClear(market.scenario, Excess::Shortage,
                          when + " at least " + roughly(-offered.max, 3) +
                              " is missing, but the limits let agents sell only " +
                              roughly(std::abs(possible.min), 3),
                          "Raise max_sell, add producers");
}

/// Follows the most and the least that all agents together can hold.
void checkTotalStorage(const Market& market) {
    Interval walls{0, 0};
    double start = 0;
    Interval efficiency{1, 0};
    for (const Group& group : market.groups) {
        if (group.size == 0)
            continue;
        if (group.isOpen() || group.noise) // Walls reflect noise, which makes and destroys holdings.
            return;
        walls = {walls.min + group.size * group.grid.domain.min,
                 walls.max + group.size * group.grid.domain.max};
        start += group.size * group.meanHoldings[0];
        const double own = group.frictions.on(0).efficiency;
        efficiency = {std::min(efficiency.min, own), std::max(efficiency.max, own)};
    }
    const StepTree& steps = *market.steps;
    std::vector<Interval> heldAfter;
    for (int k = 0; k < steps.size(); ++k) {
        Interval held = steps[k].parent < 0 ? Interval{start, start}
                                            : heldAfter[static_cast<std::size_t>(steps[k].parent)];
        const double dt = market.timeline.dt() * steps[k].length;
        const Interval offered = leftToAgents(market, k, market.supply.onSteps[k]);
        const Interval possible = withinLimits(market, &Frictions::on, k);
        const double least = std::max(offered.min, possible.min);
        double usage = 0;
        for (const Group& group : market.groups)
            usage += group.size * group.constraintsOn(k).usage;
        // With losses, agents can get rid of goods by selling to each other.
        const double sold = std::min(-possible.min, possible.max - least);
        const double leastInflow = efficiency.min == 1 ? least
                                   : sold == endless || least == -endless
                                       ? -endless
                                       : efficiency.min * (least + sold) - sold / efficiency.min;
        const double mostInflow =
            TradeConstraints{.efficiency = efficiency.max}.inflowAt(std::min(offered.max, possible.max));
        held = {std::max(walls.min, held.min + dt * (leastInflow - usage)),
                std::min(walls.max, held.max + dt * (mostInflow - usage))};
        heldAfter.push_back(held);
        const auto when = [&] {
            return "by t = " + roughly(steps.timeAt(steps[k].place) + dt, 3) + market.historyAt(k);
        };
        if (held.min > walls.max + 1e-9 * walls.width())
            throw cannotClear(market.scenario, Excess::Glut,
                              "all storage is full " + when() + ", and more keeps coming",
                              "Add storage, scale the supply down");
        if (held.max < walls.min - 1e-9 * walls.width())
            throw cannotClear(market.scenario, Excess::Shortage,
                              "all storage is empty " + when() + ", and more is needed",
                              "Add storage or producers");
    }
}

/// Follows the emptiest agent as it buys all that it can, and the fullest as it sells.
void checkNobodyMustGoWithout(const Scenario& scenario, const Group& group) {
    const Grid& grid = group.grid;
    const auto occupied = [](double mass) { return mass > 1e-12; };
    const auto& mass = group.initialMass;
    const auto first = std::find_if(mass.begin(), mass.end(), occupied) - mass.begin();
    const Series reversed = mass.reverse();
    const auto last = std::find_if(reversed.begin(), reversed.end(), occupied) - reversed.begin();
    // A density that ends between two nodes puts some mass on the outer one.
    double emptiest = grid.x(static_cast<int>(first) + (first > 0 ? 1 : 0));
    double fullest = grid.x(grid.spaceSteps - static_cast<int>(last) - (last > 0 ? 1 : 0));
    for (int k = 0; k < grid.timeSteps; ++k) {
        const TradeConstraints terms = group.frictions.on(k);
        emptiest = std::min(grid.domain.max, emptiest + grid.dt() * terms.inflowAt(terms.maxBuy));
        fullest = std::max(grid.domain.min, fullest + grid.dt() * terms.inflowAt(-terms.maxSell));
        const double slack = 1e-9 * grid.domain.width();
        if (const bool empty = emptiest < grid.domain.min - slack;
            empty || fullest > grid.domain.max + slack) {
            const std::string& name = scenario.group(group.index).name;
            const std::string when = " by t = " + roughly(grid.t(k + 1), 3);
            throw Formula({Key::Usage, group.index}, scenario)
                .error("Some agents" + (name.empty() ? "" : " of " + name) +
                       (empty ? " must run empty" + when +
                                    ", even if they buy all that they can. Lower the usage, raise max_buy, "
                                    "or let them hold more."
                              : " must overflow" + when +
                                    ", even if they sell all that they can. Lower the production, raise "
                                    "max_sell, or give them more room."));
        }
    }
}

} // namespace

void checkCanClear(const Market& market) {
    for (const Group& group : market.groups)
        if (group.frictions && !group.isOpen())
            checkNobodyMustGoWithout(market.scenario, group);
    if (market.postedPrice || market.risk)
        return;
    for (int k = 0; k < market.steps->size(); ++k) {
        // A range that varies is known only on the steps.
        if (!market.outside.variesInTime() && (*market.steps)[k].startsRow())
            checkLimits(market, k, leftToAgents(market, k, market.supply.atStarts[k]),
                        withinLimits(market, &Frictions::at, k));
        checkLimits(market, k, leftToAgents(market, k, market.supply.onSteps[k]),
                    withinLimits(market, &Frictions::on, k));
    }
    checkTotalStorage(market);
}

void checkTotalNodeCount(const Market& market) {
    std::int64_t nodes = 0;
    for (const Group& group : market.groups)
        nodes += group.nodes(group.costs->padding);
    if (nodes > limits::gridNodes)
        throw oversizedGrid(
            market.agents().grid,
            roughly(static_cast<double>(nodes) / 1e6, 5) +
                " million nodes in all groups and histories together; the limit is 20 million grid nodes.");
}

Series unavoidableInflow(const Market& market, const Frictions& frictions, double share) {
    const Series inflow = Series::NullaryExpr(market.steps->size(), [&](Eigen::Index step) {
        const auto k = static_cast<int>(step);
        const Interval offered = leftToAgents(market, k, market.supply.onSteps[k]);
        const TradeConstraints terms = frictions.on((*market.steps)[k].row);
        return terms.inflowAt(
            terms.allowed(std::clamp(terms.rateFor(0), share * offered.min, share * offered.max)));
    });
    return market.steps->expectedOnRows(inflow);
}

} // namespace mfg

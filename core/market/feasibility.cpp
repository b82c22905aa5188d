#include "core/market/feasibility.h"

#include "core/scenario/limits.h"

#include <numbers>

namespace mfg {
namespace {

using Refusal = std::optional<InputError>;

constexpr double endless = std::numeric_limits<double>::infinity();

/// From the least to the most that agents can be left to buy in a step, whatever the price.
Interval leftToAgents(const Market& market, int step, double supply) {
    const Interval others = market.offers.range(step);
    return {supply + others.min, supply + others.max};
}

/// From the most that all agents can sell to the most that they can buy.
template <class ConstraintsOf>
Interval withinLimits(const Market& market, ConstraintsOf constraintsOf) {
    Interval total{0, 0};
    for (const Group& group : market.groups)
        if (const TradeConstraints own = constraintsOf(group); group.size > 0)
            total = {total.min - group.size * own.maxSell, total.max + group.size * own.maxBuy};
    return total;
}

Interval withinLimitsOn(const Market& market, int step) {
    return withinLimits(market, [&](const Group& group) { return group.constraintsOn(step); });
}

Refusal whyLimitsFail(const Market& market, const Step& step, Interval offered, Interval possible) {
    const double slack = tolerance::feasibility * market.volume;
    const auto when = [&] {
        return "at t = " + roughly(market.rows->timeAt(step.place), 3) + market.historyAt(step);
    };
    if (offered.min > possible.max + slack && !market.hasAgents())
        return cannotClear(market.scenario, Excess::Glut,
                           when() + " the supply is " + roughly(offered.min, 3) +
                               " more than consumers can take",
                           "Raise a load, scale the supply down");
    if (offered.min > possible.max + slack)
        return cannotClear(market.scenario, Excess::Glut,
                           when() + " at least " + roughly(offered.min, 3) +
                               " is offered, but the limits let agents buy only " + roughly(possible.max, 3),
                           "Raise max_buy, scale the supply down");
    if (offered.max < possible.min - slack && !market.hasAgents())
        return cannotClear(market.scenario, Excess::Shortage,
                           when() + " the load is " + roughly(-offered.max, 3) +
                               " more than producers can sell",
                           "Raise a capacity, give the consumer a worth");
    if (offered.max < possible.min - slack)
        return cannotClear(market.scenario, Excess::Shortage,
                           when() + " at least " + roughly(-offered.max, 3) +
                               " is missing, but the limits let agents sell only " +
                               roughly(std::abs(possible.min), 3),
                           "Raise max_sell, add producers");
    return std::nullopt;
}

/// All groups' storage as one.
struct TotalStorage {
    Interval walls{0, 0};
    double start = 0;
    Interval efficiency{1, 0};
    double noise = 0; ///< Σ size·σ

    /// Nothing if there is none, or some of it is open.
    static std::optional<TotalStorage> of(const Market& market) {
        TotalStorage all;
        for (const Group& group : market.groups) {
            if (group.size == 0)
                continue;
            if (group.isOpen())
                return std::nullopt;
            all.walls = {all.walls.min + group.size * group.grid.domain.min,
                         all.walls.max + group.size * group.grid.domain.max};
            all.start += group.size * group.meanHoldings[0];
            const double own = group.frictions.efficiency();
            all.efficiency = {std::min(all.efficiency.min, own), std::max(all.efficiency.max, own)};
            all.noise += group.size * group.noise.sigma;
        }
        return market.hasAgents() ? std::optional(all) : std::nullopt;
    }
};

enum class Waste { Allowed, Forbidden };

/// The least and the most by which all holdings together can change in a step, for each unit of time.
Interval totalInflowOn(const Market& market, const TotalStorage& storage, int step, Waste waste) {
    const Interval offered = leftToAgents(market, step, market.supplyOnSteps[step]);
    const Interval possible = withinLimitsOn(market, step);
    Interval usage{0, 0}; // Decay makes it depend on what is held.
    for (const Group& group : market.groups) {
        const auto [least, most] = std::minmax({group.constraintsOn(step).at(group.grid.domain.min).usage,
                                                group.constraintsOn(step).at(group.grid.domain.max).usage});
        usage = {usage.min + group.size * least, usage.max + group.size * most};
    }
    const double net = std::max(offered.min, possible.min);
    const double efficiency = storage.efficiency.min;
    double least = TradeConstraints{.efficiency = efficiency}.inflowAt(net);
    // With losses, agents can get rid of goods by selling to each other.
    if (const double sold = std::min(-possible.min, possible.max - net);
        waste == Waste::Allowed && efficiency < 1)
        least = sold == endless || net == -endless ? -endless : efficiency * (net + sold) - sold / efficiency;
    const double most =
        TradeConstraints{.efficiency = storage.efficiency.max}.inflowAt(std::min(offered.max, possible.max));
    // A wall reflects noise, which makes or destroys up to σ·√(dt/2) of holdings in each step but the first.
    const double reflected =
        (*market.steps)[step].parent < 0 ? 0 : storage.noise / std::sqrt(2 * market.steps->dtOf(step));
    return {least - usage.max - reflected, most - usage.min + reflected};
}

/// Follows the most and the least that all agents together can hold.
Refusal whyStorageFails(const Market& market, Waste waste) {
    const std::optional<TotalStorage> storage = TotalStorage::of(market);
    const StepTree& steps = *market.steps;
    std::vector<Interval> heldAfter;
    for (int k = 0; storage && k < steps.size(); ++k) {
        const Interval walls = storage->walls;
        const Interval held = steps[k].parent < 0 ? Interval{storage->start, storage->start}
                                                  : heldAfter[static_cast<std::size_t>(steps[k].parent)];
        const Interval inflow = totalInflowOn(market, *storage, k, waste);
        const Interval after =
            heldAfter.emplace_back(Interval{std::max(walls.min, held.min + steps.dtOf(k) * inflow.min),
                                            std::min(walls.max, held.max + steps.dtOf(k) * inflow.max)});
        const auto when = [&](double wait) {
            return "by t = " + roughly(steps.spanOf(k).min + std::max(wait, 0.0), 3) +
                   market.historyAt(steps[k]);
        };
        const double slack = tolerance::feasibility * walls.width();
        if (after.min > walls.max + slack)
            return cannotClear(market.scenario, Excess::Glut,
                               "all storage is full " + when((walls.max - held.min) / inflow.min) +
                                   (waste == Waste::Allowed
                                        ? ", and more keeps coming"
                                        : ", and agents could take more only by buying and selling in turns, "
                                          "to burn it in their losses"),
                               "Add storage, scale the supply down, open the boundary");
        if (after.max < walls.min - slack)
            return cannotClear(market.scenario, Excess::Shortage,
                               "all storage is empty " + when((walls.min - held.max) / inflow.max) +
                                   ", and more is needed",
                               "Add storage or producers, scale the supply down, open the boundary");
    }
    return std::nullopt;
}

/// Follows the emptiest agent as it buys all that it can, and the fullest as it sells.
Refusal whySomeMustGoWithout(const Scenario& scenario, const Group& group) {
    const Grid& grid = group.grid;
    const auto occupied = [](double mass) { return mass > 1e-12; };
    const auto& mass = group.initialMass;
    const auto first = std::find_if(mass.begin(), mass.end(), occupied) - mass.begin();
    const Series reversed = mass.reverse();
    const auto last = std::find_if(reversed.begin(), reversed.end(), occupied) - reversed.begin();
    // A density that ends between two nodes puts some mass on the outer one.
    double emptiest = grid.x(static_cast<int>(first) + (first > 0 ? 1 : 0));
    double fullest = grid.x(grid.spaceSteps - static_cast<int>(last) - (last > 0 ? 1 : 0));
    const double slack = tolerance::feasibility * grid.domain.width();
    for (const int k : group.steps->stepsOf(0)) {
        const TradeConstraints& limits = group.constraintsOn(k);
        emptiest = std::min(grid.domain.max,
                            emptiest + group.keptTimeOf(k) * limits.at(emptiest).inflowAt(limits.maxBuy));
        fullest = std::max(grid.domain.min,
                           fullest + group.keptTimeOf(k) * limits.at(fullest).inflowAt(-limits.maxSell));
        if (const bool empty = emptiest < grid.domain.min - slack;
            empty || fullest > grid.domain.max + slack) {
            const std::string& name = scenario.group(group.index).name;
            const std::string when = " by t = " + roughly(group.steps->spanOf(k).max, 3);
            return Formula({scenario.group(group.index).usage == "0" ? Key::Decay : Key::Usage, group.index},
                           scenario)
                .error("Some agents" + (name.empty() ? "" : " of " + name) +
                       (empty ? " must run empty" + when +
                                    ", even if they buy all that they can. Lower the usage, raise max_buy, "
                                    "or let them hold more."
                              : " must overflow" + when +
                                    ", even if they sell all that they can. Lower the production, raise "
                                    "max_sell, or give them more room."));
        }
    }
    return std::nullopt;
}

/// The mean holdings at the end, if every agent always buys, or sells, all that it can.
double furthestMeanHoldings(const Group& group, bool buying) {
    Series holdings = group.grid.holdings();
    for (const int k : group.steps->stepsOf(0)) {
        const TradeConstraints& terms = group.constraintsOn(k);
        const double inflow = std::clamp(terms.inflowAt(buying ? terms.maxBuy : -terms.maxSell),
                                         -limits::magnitude, limits::magnitude);
        holdings += group.keptTimeOf(k) * (inflow - terms.decay * holdings);
        if (!group.isOpen())
            holdings = clampedTo(holdings, group.grid.domain);
    }
    return (holdings * group.initialMass).sum();
}

/// The expected mean holdings at the end, if a group buys all that the others can spare, or sells all that
/// they can take. Without walls the mean follows x′ = inflow − decay·x, and losses only lower it.
double furthestMeanInTheMarket(const Market& market, const Group& group, bool buying) {
    const StepTree& steps = *market.steps;
    Series after(steps.size());
    double expected = 0;
    for (int k = 0; k < steps.size(); ++k) {
        const Interval left = leftToAgents(market, k, market.supplyOnSteps[k]);
        const Interval others = withinLimits(market, [&](const Group& each) {
            return each.index == group.index ? TradeConstraints{0, 0} : each.constraintsOn(k);
        });
        const double rate = (buying ? left.max - others.min : left.min - others.max) / group.size;
        const TradeConstraints& terms = group.constraintsOn(k);
        const double inflow = terms.inflowAt(std::clamp(rate, -limits::magnitude, limits::magnitude));
        const double before = steps[k].parent < 0 ? group.meanHoldings[0] : after[steps[k].parent];
        after[k] = before + group.keptTimeOf(k) * (inflow - terms.decay * before);
        expected += steps[k].isLast ? steps[k].chance * after[k] : 0;
    }
    return expected;
}

/// Between walls, the search's own proof finds this.
Refusal whyOthersPreventRefill(const Market& market, const Group& group) {
    if (!group.isOpen() || market.postedPrice)
        return std::nullopt;
    const double start = group.meanHoldings[0];
    const double slack = tolerance::feasibility * group.grid.domain.width();
    if (furthestMeanInTheMarket(market, group, true) < start - slack)
        return cannotRefill(market.scenario, group.index, Excess::Shortage);
    if (group.frictions.efficiency() == 1 && furthestMeanInTheMarket(market, group, false) > start + slack)
        return cannotRefill(market.scenario, group.index, Excess::Glut);
    return std::nullopt;
}

Refusal whyRefillFails(const Market& market) {
    const std::vector<int> refilling = market.refillingGroups();
    for (const int index : refilling) {
        const Group& group = market.group(index);
        const double start = group.meanHoldings[0];
        const double slack = tolerance::feasibility * group.grid.domain.width();
        const std::string began = "The group begins with mean holdings of " + roughly(start, 3) + ", but ";
        if (const double most = furthestMeanHoldings(group, true); most < start - slack)
            return cannotRefill(
                market.scenario, index,
                began + "can end with at most " + roughly(most, 3) +
                    ", even if it buys all that it can. Raise max_buy, lower the usage or the decay");
        if (const double least = furthestMeanHoldings(group, false); least > start + slack)
            return cannotRefill(
                market.scenario, index,
                began + "must end with at least " + roughly(least, 3) +
                    ", even if it sells all that it can. Raise max_sell, lower the production");
    }
    bool othersCanStepIn = market.postedPrice || std::ranges::any_of(market.groups, [](const Group& group) {
                               return group.size > 0 && !group.refills && group.reach.width() > 0;
                           });
    for (int k = 0; k < market.steps->size(); ++k)
        othersCanStepIn = othersCanStepIn || market.offers.range(k).width() > 0;
    for (const int index : refilling)
        if (Refusal refusal =
                othersCanStepIn ? whyOthersPreventRefill(market, market.group(index)) : std::nullopt)
            return refusal;
    if (refilling.empty() || othersCanStepIn)
        return std::nullopt;
    return cannotRefill(market.scenario, refilling.front(),
                        "Nobody else answers the price, so the supply already fixes what the group holds at "
                        "the end. Add a producer, a consumer with a worth or a group that need not refill");
}

/// What can be left to agents at a row. Nothing where that is known only on the steps.
std::optional<Interval> leftToAgentsAt(const Market& market, int step, int row,
                                       std::vector<PartyCurves>& parties) {
    if (!market.outside.variesInTime())
        return leftToAgents(market, step, market.supply.atStarts[row]);
    if (market.outside.response)
        return std::nullopt;
    Interval left{market.supply.atStarts[row], market.supply.atStarts[row]};
    if (std::isfinite(market.outside.band.min))
        left.min = -endless;
    if (std::isfinite(market.outside.band.max))
        left.max = endless;
    for (PartyCurves& party : parties) {
        const Interval own = party.at(market.rows->startOf(row)).curve.range();
        left = {left.min + own.min, left.max + own.max};
    }
    return left;
}

} // namespace

std::optional<InputError> whyCannotClear(const Market& market) {
    for (const Group& group : market.groups)
        if (Refusal refusal = group.size > 0 && group.canGoWithout()
                                  ? whySomeMustGoWithout(market.scenario, group)
                                  : std::nullopt)
            return refusal;
    if (Refusal refusal = whyRefillFails(market))
        return refusal;
    if (market.postedPrice ||
        market.risk) // A posted price need not clear, and walls refuse any random supply.
        return std::nullopt;
    const StepTree& steps = *market.steps;
    std::vector<PartyCurves> parties(market.outside.parties.begin(), market.outside.parties.end());
    for (int k = 0; k < steps.size(); ++k) {
        Refusal refusal;
        const int row = market.rows->stepAt(market.rows->branchLike(steps[k]), steps[k].place);
        if (const auto left = steps[k].startsRow() ? leftToAgentsAt(market, k, row, parties) : std::nullopt)
            refusal = whyLimitsFail(market, steps[k], *left, withinLimits(market, [&](const Group& group) {
                                        return group.constraintsAt(steps[k].row);
                                    }));
        if (!refusal)
            refusal = whyLimitsFail(market, steps[k], leftToAgents(market, k, market.supplyOnSteps[k]),
                                    withinLimitsOn(market, k));
        if (refusal)
            return refusal;
    }
    return whyStorageFails(market, Waste::Allowed);
}

std::optional<InputError> whyOnlyWasteClears(const Market& market) {
    return whyStorageFails(market, Waste::Forbidden);
}

} // namespace mfg

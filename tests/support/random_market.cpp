#include "tests/support/random_market.h"

#include "core/market/market.h"

namespace mfg::test {
namespace {

/// `pattern` with each # replaced by a draw from the next range.
std::string withDraws(std::string pattern, Dice& dice, std::initializer_list<Interval> ranges) {
    for (const Interval& range : ranges)
        pattern.replace(pattern.find('#'), 1, '(' + roughly(dice.uniform(range.min, range.max), 3) + ')');
    return pattern;
}

std::string randomCost(Dice& dice) {
    switch (dice.below(6)) {
    case 0: return "0";
    case 1: return withDraws("#*(x - #)^2", dice, {{0.1, 3}, {-0.5, 0.5}});
    case 2: return withDraws("#*(x - #)^2", dice, {{10, 50}, {-0.5, 0.5}});
    case 3: return withDraws("#*abs(x - #)", dice, {{0.2, 5}, {-0.5, 0.5}});
    case 4: return withDraws("#*max(abs(x) - #, 0)", dice, {{0.5, 10}, {0.1, 0.5}});
    default: return withDraws("#*(x - #)^2*(x - #)^2", dice, {{2, 40}, {-0.7, -0.1}, {0.1, 0.7}});
    }
}

std::string randomDensity(Dice& dice) {
    switch (dice.below(3)) {
    case 0: return withDraws("bump((x - #)/#)", dice, {{-0.3, 0.3}, {0.2, 0.7}});
    case 1: return withDraws("# < x < #", dice, {{-0.9, -0.1}, {0.1, 0.9}});
    default:
        return withDraws("bump((x + #)/0.25) + #*bump((x - #)/0.25)", dice,
                         {{0.3, 0.7}, {0.3, 2}, {0.3, 0.7}});
    }
}

std::string randomSupply(Dice& dice) {
    switch (dice.below(3)) {
    case 0: return withDraws("#*sin(#*t + #)", dice, {{0.1, 1.5}, {2, 12}, {0, 6.28}});
    case 1: return withDraws("# + #*step(t - #*T)", dice, {{-0.6, 0.6}, {-1, 1}, {0.2, 0.8}});
    default: return withDraws("#", dice, {{-0.6, 0.6}});
    }
}

GroupSpec randomGroup(Dice& dice, int index) {
    GroupSpec group{.name = "g" + std::to_string(index),
                    .size = withDraws("N*#", dice, {{0.2, 2}}),
                    .domainMin = "0",
                    .domainMax = "1",
                    .boundary = GroupBoundary::Walls};
    group.impact = dice.below(8) == 0 ? "0" : withDraws("P*#*a^2/2", dice, {{3, 60}});
    if (dice.below(3) == 0)
        group.impact += withDraws(" + P*#*abs(a)", dice, {{0.2, 3}});
    group.terminal = dice.below(2) == 0 ? withDraws("-P*#*x", dice, {{15, 60}})
                                        : withDraws("P*#*max(# - x, 0)", dice, {{40, 120}, {0.4, 0.9}});
    if (dice.below(3) == 0)
        group.potential = withDraws("P*#*(x - #)^2", dice, {{0.2, 4}, {0.2, 0.8}});
    group.density = withDraws("bump((x - #)/#)", dice, {{0.35, 0.65}, {0.1, 0.3}});
    group.maxBuy = withDraws("#", dice, {{0.08, 0.4}});
    group.maxSell = withDraws("#", dice, {{0.08, 0.4}});
    if (dice.below(2) == 0)
        group.efficiency = withDraws("#", dice, {{0.8, 0.98}});
    switch (dice.below(5)) {
    case 0: // Cars.
        group.usage = withDraws("#*(7 <= t < 17)", dice, {{0.01, 0.045}});
        group.maxBuy += "*(1 - (7 <= t < 17))";
        group.maxSell = "0";
        break;
    case 1: // Reservoirs.
        group.usage = withDraws("-#", dice, {{0.01, 0.06}});
        group.maxBuy = "0";
        break;
    case 2:
        if (!group.impact.starts_with('0'))
            group.maxBuy = group.maxSell = "";
        break;
    default: break;
    }
    return group;
}

/// The first group of a market can always trade, so that some price clears it.
GroupSpec randomGroupWithEverything(Dice& dice, int index) {
    GroupSpec group{.name = "g" + std::to_string(index),
                    .size = withDraws("N*#", dice, {{0.7, 2}}),
                    .domainMin = "0",
                    .domainMax = "1",
                    .boundary = dice.below(2) == 0 ? GroupBoundary::Walls : GroupBoundary::Open};
    group.impact = withDraws(dice.below(4) == 0 ? "P*#*abs(a)^3" : "P*#*a^2/2", dice, {{0.5, 3}});
    if (dice.below(3) == 0)
        group.impact += withDraws(" + P*#*abs(a)", dice, {{0.05, 0.3}});
    group.terminal = withDraws("P*(#*(x - 0.5)^2 - #*x)", dice, {{0, 2}, {1.5, 3}});
    if (dice.below(2) == 0)
        group.potential = withDraws("P*#*(x - #)^2", dice, {{0.2, 3}, {0.3, 0.7}});
    group.density = withDraws("bump((x - #)/#)", dice, {{0.4, 0.6}, {0.1, 0.3}});
    if (dice.below(2) == 0) {
        group.maxBuy = withDraws(index == 0 ? "#" : "#*(t < 0.37)", dice, {{0.7, 1.2}});
        group.maxSell = withDraws("#", dice, {{0.7, 1.2}});
    }
    if (dice.below(3) == 0)
        group.efficiency = withDraws("#", dice, {{0.85, 0.98}});
    if (dice.below(3) == 0)
        group.usage = withDraws("#*(0.25 <= t < 0.75)", dice, {{0.05, 0.2}});
    if (group.boundary == GroupBoundary::Open && dice.below(3) == 0)
        group.noise = withDraws("#", dice, {{0.05, 0.15}});
    return group;
}

} // namespace

Scenario randomMarketWithEverything(unsigned seed) {
    Dice dice(seed);
    Scenario scenario;
    scenario.parameters = {{"N", 1}, {"P", 1}};
    scenario.groups.clear();
    for (int count = 1 + dice.below(2); scenario.groupCount() < count;)
        scenario.groups.push_back(randomGroupWithEverything(dice, scenario.groupCount()));
    scenario.supply.formula = withDraws(dice.below(2) == 0 ? "N*#*sin(7*t + #)" : "N*#*(1 - 2*(t > #/7))",
                                        dice, {{0.1, 0.3}, {2, 5}});
    if (dice.below(2) == 0)
        scenario.response = withDraws(dice.below(2) == 0 ? "N*#*(price/P - #)" : "N*#*step(price - P*#)",
                                      dice, {{0.1, 0.4}, {1.5, 3}});
    if (dice.below(2) == 0)
        scenario.priceFloor = withDraws("P*#", dice, {{0.5, 2}});
    if (dice.below(3) == 0)
        scenario.discount = withDraws("#", dice, {{0.05, 0.5}});
    if (dice.below(4) == 0)
        scenario.news = {
            {withDraws("#", dice, {{0.2, 0.8}}), {{"up", "0.6", "0.1*N"}, {"down", "0.4", "-0.1*N"}}}};
    return scenario;
}

Scenario randomMarketWithParties(unsigned seed, bool policy) {
    Dice dice(seed);
    Scenario scenario;
    scenario.parameters = {{"N", 1}, {"P", 1}};
    scenario.series = {
        {"wind", static_cast<SeriesForm>(dice.below(2)), NumberList({0, 0.3, 0.55, 0.8}),
         NumberList({dice.uniform(0, 1), dice.uniform(0, 1), dice.uniform(0, 1), dice.uniform(0, 1)})}};
    scenario.producers = {
        {"firms",
         withDraws(dice.below(3) == 0 ? "P*(# + #*(q/N)^2)" : "P*(# + #*q/N)", dice, {{1, 2}, {1, 3}})},
        {"turbines", withDraws("P*#", dice, {{0, 0.5}}), withDraws("N*#*wind(t)", dice, {{0.2, 0.8}})}};
    if (dice.below(2) == 0)
        scenario.producers.push_back(
            {"station", withDraws("P*#", dice, {{1.5, 3}}), withDraws("N*#", dice, {{0.1, 0.4}})});
    scenario.consumers = {
        {"mills", withDraws("P*(# + #*sin(6*t) - #*q/N)", dice, {{4, 6}, {0, 0.8}, {2, 5}})}};
    if (dice.below(2) == 0)
        scenario.consumers.push_back(
            {"homes", "", withDraws("N*(# + 0.2*sin(7*t + #))", dice, {{0.2, 0.5}, {0, 6}})});
    if (dice.below(3) == 0) {
        scenario.news = {{withDraws("#", dice, {{0.2, 0.8}}),
                          {{"up", "0.6", "0.4*P"}, {"down", "0.4", "-0.3*P"}},
                          "fuel"}};
        scenario.producers.front().curve += " + fuel(t)";
    }
    if (dice.below(3) == 0)
        scenario.discount = withDraws("#", dice, {{0.05, 0.5}});
    scenario.removeCrowd();
    if (dice.below(4) > 0) {
        scenario.groups = {randomGroupWithEverything(dice, 0)};
        scenario.groups.front().refill = dice.below(3) == 0;
        if (dice.below(3) == 0)
            scenario.groups.front().decay = withDraws("#", dice, {{-0.1, 0.4}});
    }
    for (const PartyId party : policy ? scenario.parties() : std::vector<PartyId>())
        if (dice.below(3) == 0)
            scenario.party(party).tax = withDraws("P*#*(1 + t)", dice, {{-0.3, 0.4}});
    if (policy && scenario.hasCrowd() && dice.below(2) == 0)
        scenario.groups.front().buyTax = withDraws("P*#", dice, {{0.02, 0.2}});
    if (policy && dice.below(2) == 0) {
        scenario.producers.front().emissions = "0.7";
        scenario.carbonPrice = withDraws("P*#", dice, {{0.2, 1}});
    }
    return scenario;
}

Scenario randomRichMarket(unsigned seed) {
    Dice dice(seed);
    Scenario scenario;
    const bool ordinaryUnits = dice.below(3) > 0;
    scenario.parameters = {{"N", ordinaryUnits ? 1 : std::pow(10, dice.below(8) - 2)},
                           {"P", ordinaryUnits ? 1 : std::pow(10, dice.below(5) - 2)}};
    scenario.horizon = "24";
    scenario.groups.clear();
    for (int count = 1 + dice.below(3); scenario.groupCount() < count;)
        scenario.groups.push_back(randomGroup(dice, scenario.groupCount()));
    scenario.supply.formula = withDraws("N*(#*max(-cos(2*pi*t/24), 0) - # - #*exp(-((t - #)/2)^2))", dice,
                                        {{0, 1.2}, {0.3, 0.8}, {0, 0.6}, {16, 21}});
    scenario.response = withDraws(
        dice.below(2) == 0 ? "N*2*step(price - P*#)" : "N*min(max(price/P - #, 0)/40, 3)", dice, {{40, 110}});
    for (int stations = dice.below(4); stations > 0; --stations)
        scenario.response += withDraws(" + N*#*step(price - P*#)", dice, {{0.1, 0.5}, {2, 70}});
    if (dice.below(5) == 0)
        scenario.response += withDraws(" - N*#*exp(-max(price, 0)/P/#)", dice, {{0.1, 0.5}, {10, 50}});
    scenario.priceFloor = dice.below(4) == 0 ? withDraws("-P*#", dice, {{5, 40}}) : "0";
    if (dice.below(4) == 0)
        scenario.priceCap = withDraws("P*#", dice, {{35, 90}});
    if (dice.below(4) == 0)
        scenario.discount = withDraws("#", dice, {{0.001, 0.03}});
    return scenario;
}

Scenario randomMarket(unsigned seed) {
    Dice dice(seed);
    Scenario scenario;
    scenario.boundary = dice.below(2) == 0 ? Boundary::Open : Boundary::Walls;
    scenario.parameters = {{"T", roundToDigits(dice.uniform(0.5, 5), 3)},
                           {"c", roundToDigits(0.05 * std::pow(100, dice.uniform(0, 1)), 3)},
                           {"p", dice.below(4) == 0 ? 2 : roundToDigits(dice.uniform(1.2, 4), 3)}};
    scenario.horizon = "T";
    scenario.group(0).impact = "c*abs(a)^p/p";
    scenario.group(0).potential = randomCost(dice);
    scenario.group(0).terminal = randomCost(dice);
    scenario.group(0).density = randomDensity(dice);
    for (;;) {
        scenario.supply.formula = randomSupply(dice);
        try {
            buildMarket(scenario);
            return scenario;
        } catch (const InputError& error) {
            if (error.key() != Key::SupplyFormula)
                throw;
        }
    }
}

} // namespace mfg::test

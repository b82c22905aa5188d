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

} // namespace

Scenario randomMarket(unsigned seed) {
    Dice dice(seed);
    Scenario scenario;
    scenario.boundary = dice.below(2) == 0 ? Boundary::Open : Boundary::Walls;
    scenario.parameters = {{"T", roundToDigits(dice.uniform(0.5, 5), 3)},
                           {"c", roundToDigits(0.05 * std::pow(100, dice.uniform(0, 1)), 3)},
                           {"p", dice.below(4) == 0 ? 2 : roundToDigits(dice.uniform(1.2, 4), 3)}};
    scenario.horizon = "T";
    scenario.impact = "c*abs(a)^p/p";
    scenario.potential = randomCost(dice);
    scenario.terminal = randomCost(dice);
    scenario.density = randomDensity(dice);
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

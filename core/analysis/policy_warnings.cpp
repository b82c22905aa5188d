#include "core/analysis/policy_warnings.h"

#include "core/formula/text.h"
#include "core/formula/tokens.h"

namespace mfg {
namespace {

/// With buy_tax + sell_tax < 0 each round trip earns money.
bool tradesByTurns(const SchemeSolution& solution, const Group& group) {
    for (int k = 0; k < group.steps->size(); ++k) {
        const TradeConstraints& terms = group.constraintsOn(k);
        if (terms.buyTax + terms.sellTax >= 0)
            continue;
        const RateMix mix = solution.ratesOn(group.index, k);
        if (std::min(mix.purchases, mix.purchases - mix.mean) > 0.01 * group.typicalRate())
            return true;
    }
    return false;
}

/// Whether worth·q fails to fall toward q = 0, so that the area under the worth has no bound.
bool hasEndlessSurplus(const Party& party, double volume) {
    const std::optional<Formula>& marginal = party.allTerms().front().marginal;
    if (!marginal)
        return false;
    Evaluator worth(*marginal);
    const auto areaAt = [&](double share) { return share * std::abs(worth.unchecked(share * volume)); };
    return !std::isfinite(worth.unchecked(0)) && areaAt(1e-12) > 0.1 * areaAt(1e-6);
}

bool isCalled(const Scenario& scenario, const std::string& name) {
    return std::ranges::any_of(scenario.addresses(), [&](Address address) {
        return infoOf(address.key).belongsToAParty() &&
               std::ranges::count(namesIn(*scenario.formula(address)), name) > 0;
    });
}

} // namespace

std::vector<Warning> warningsAboutPolicy(const Solution& solution) {
    const Market& market = solution.log.solvedOn();
    const Scenario& scenario = market.scenario;
    std::vector<Warning> warnings;
    for (const Group& group : market.groups)
        if (group.size > 0 && group.largestTax > 0 && tradesByTurns(*solution.log.last().scheme, group))
            warnings.push_back(
                {"The " + scenario.group(group.index).label() +
                 " buy and sell by turns to collect the subsidy, because buy_tax + sell_tax is below zero."});
    for (const Party& party : market.outside.parties)
        if (hasEndlessSurplus(party, market.volume))
            warnings.push_back({"The gain of " + scenario.nameOf(party.id) +
                                " has no bound, because its curve grows too fast near q = 0. It is counted "
                                "up to a price of " +
                                roughly(largestResponse * party.priceScale(), 2) +
                                "; use min() in the formula to choose that yourself."});
    for (const NewsSpec& news : scenario.news)
        if (!news.name.empty() && !isCalled(scenario, news.name))
            warnings.push_back({"The news " + news.name + " has no effect: no producer or consumer calls " +
                                news.name + "(t)."});
    if (market.outside.capCost && !std::isfinite(market.outside.band.max))
        warnings.push_back({"The cost at the cap has no effect: there is no cap.",
                            Remedy{"Remove the cost", [](Scenario& s) { s.capCost.clear(); }}});
    if (market.outside.floorWorth && !std::isfinite(market.outside.band.min))
        warnings.push_back({"The worth at the floor has no effect: there is no floor.",
                            Remedy{"Remove the worth", [](Scenario& s) { s.floorWorth.clear(); }}});
    return warnings;
}

} // namespace mfg

#include "core/analysis/experiments/random_network.h"

#include "core/market/cancellation.h"
#include "core/solve/characteristics/characteristics.h"
#include "core/solve/network/network.h"

namespace mfg {
namespace {

/// The market for the scheme, with the expected supply.
Market withoutRisk(const Market& random, const std::stop_token& stop) {
    Scenario scenario = random.scenario;
    scenario.supply.volatility = "0";
    scenario.solver = {.spaceSteps = std::min(scenario.solver.spaceSteps, 400),
                       .timeSteps = scenario.solver.timeSteps,
                       .tolerance = 1e-5};
    return buildMarket(scenario, stop);
}

} // namespace

void checkRandomNetworkFits(const Market& market, const std::stop_token& stop) {
    if (const std::optional<std::string> reason =
            !market.beyondThePaper() && !market.agents().isOpen() ? needsNoWalls : whyNotSmooth(market, stop))
        throw Formula(Key::Volatility, market.scenario)
            .error("Beyond quadratic costs with an open boundary, a random supply is solved by the network, "
                   "which " +
                   *reason + " News works in any market: turn the volatility into [[news]].")
            .curedBy(Key::NewsTime);
    checkNetworkFits(market, stop);
}

Outlook outlookOfNetwork(const Solution& trained, const std::stop_token& stop,
                         const std::optional<Outlook>& before) {
    const Market& market = *trained.log.market;
    const SupplyRisk& risk = market.risk.value();
    const auto foresight = [&, calm = withoutRisk(market, stop)](const Series& deviation) {
        const Series means = risk.goods() / calm.timeline.dt() * deviation;
        return solveOrThrow(withExtraSupply(calm, deviation, means), stop).log.last().price;
    };
    Outlook outlook = before.value_or(Outlook{{}, Series::Zero(market.timeline.timeSteps), {}});
    outlook.foresightPrice = foresight(market.supply.deviation());
    if (before)
        return outlook;

    for (const Series& deviation : deviationsOfTheFan(risk, market.timeline, stop))
        outlook.fan.push_back({market.supply.expected + deviation, networkPriceAlong(trained, deviation),
                               foresight(deviation)});
    constexpr int pairs = 100; // Mirrored paths cancel all that is linear in the surprises.
    const CounterRng rng(CounterRng::Use::Training, -3);
    for (int n = 0; n < pairs; ++n) {
        throwIfStopped(stop);
        const Series deviation =
            risk.deviationAfter(Series::NullaryExpr(market.timeline.timeSteps, [&](Eigen::Index k) {
                return k == 0 ? 0 : risk.shockSize() * rng.branch(n).normal(k);
            }));
        outlook.expectedPrice +=
            (networkPriceAlong(trained, deviation) + networkPriceAlong(trained, -deviation)) / (2 * pairs);
    }
    return outlook;
}

} // namespace mfg

#include "core/solve/semi_lagrangian/infeasibility.h"

#include "core/solve/response/best_response.h"

namespace mfg {
namespace {

/// The price, but zero wherever someone could answer it without end, which leaves the proof to the other
/// steps.
Series boundedPartOf(const Market& market, const Series& price) {
    return Series::NullaryExpr(price.size(), [&](Eigen::Index step) {
        const auto k = static_cast<int>(step);
        const auto isEndless = [&](const Group& group) {
            return group.size > 0 && group.isOpen() &&
                   std::isinf(price[k] > 0 ? group.constraintsOn(k).maxSell : group.constraintsOn(k).maxBuy);
        };
        const double outside = price[k] > 0 ? market.offers.range(k).max : -market.offers.range(k).min;
        return outside >= std::sqrt(largestResponse) * market.outside.volume ||
                       std::ranges::any_of(market.groups, isEndless)
                   ? 0
                   : price[k];
    });
}

/// The least that a group's average agent can pay at these prices, if nothing else costs anything.
double leastPayment(Group group, const Series& prices, double leftoverWorth, const Series& weights,
                    const std::stop_token& stop) {
    if (group.isOpen()) {
        double payment = 0;
        for (int k = 0; k < prices.size(); ++k)
            if (prices[k] != 0)
                payment -= weights[k] * std::abs(prices[k]) *
                           (prices[k] > 0 ? group.constraintsOn(k).maxSell : group.constraintsOn(k).maxBuy);
        return payment;
    }
    constexpr QuadraticImpact none{QuadraticImpact::leastCurvature};
    group.impact = Impact(TwoSidedImpact{none, none});
    group.constrained = true;
    for (TradeConstraints& constraints : group.constraintsByDepth)
        constraints.buyTax = constraints.sellTax = 0;
    group.costs = std::make_shared<const SampledCosts>(
        SampledCosts{{}, Field::Zero(1, group.columns()), Series::Zero(1), Series::Zero(group.columns())});
    group.violationPenalty =
        4 * std::max(maxNorm(prices), std::abs(leftoverWorth)) / group.frictions.efficiency();
    BestResponse response(group, stop);
    response.planBackward({prices, leftoverWorth});
    const double payment = response.meanCost();
    response.planBackward(Series(
        Series::Zero(prices.size()))); // The penalties that noise or blur make unavoidable prove nothing.
    return payment - response.meanCost();
}

InputError refusalAround(const Market& market, const Series& price) {
    Eigen::Index worst = 0;
    price.abs().maxCoeff(&worst);
    const StepTree& steps = *market.steps;
    auto first = static_cast<int>(worst);
    int last = first;
    while (steps[first].parent >= 0 && price[steps[first].parent] / price[worst] > 0.3)
        first = steps[first].parent;
    while (last + 1 < price.size() && steps[last + 1].parent == last && price[last + 1] / price[worst] > 0.3)
        ++last;
    const std::string when = "from t = " + roughly(steps.spanOf(first).min, 3) +
                             " to t = " + roughly(steps.spanOf(last).max, 3) +
                             market.historyAt(steps[static_cast<int>(worst)]);
    if (price[worst] < 0)
        return cannotClear(market.scenario, Excess::Glut,
                           when + " the price falls without end, because limits or full storage keep agents "
                                  "from taking the glut",
                           "Add storage, raise max_buy");
    return cannotClear(market.scenario, Excess::Shortage,
                       when +
                           " the price rises without end, because limits or empty storage keep agents from "
                           "covering the shortage",
                       "Add storage or producers, raise max_sell");
}

bool provesInfeasible(const Market& market, const Series& prices, const Series& leftoverWorths,
                      const std::stop_token& stop) {
    if ((prices == 0).all())
        return false;
    const Series weights = market.timeline.dt() * market.steps->weights(market.centred);
    double excess = 0;
    for (int k = 0; k < prices.size(); ++k)
        if (const Interval outside = market.offers.range(k); prices[k] != 0)
            excess -= weights[k] * prices[k] *
                      (market.supplyOnSteps[k] + (prices[k] > 0 ? outside.max : outside.min));
    for (const Group& group : market.groups)
        excess += group.size > 0
                      ? group.size * leastPayment(group, prices, leftoverWorths[group.index], weights, stop)
                      : 0;
    return excess > tolerance::atRest * market.volume * (weights * prices.abs()).sum();
}

} // namespace

std::optional<InputError> proofOfInfeasibility(const Market& market, const Series& price,
                                               const Series& leftoverWorths, const std::stop_token& stop) {
    const Series prices = boundedPartOf(market, price);
    if (provesInfeasible(market, prices, Series::Zero(market.groupCount()), stop))
        return refusalAround(market, prices);
    Eigen::Index group = 0;
    if (leftoverWorths.abs().maxCoeff(&group) == 0 || !provesInfeasible(market, prices, leftoverWorths, stop))
        return std::nullopt;
    return cannotRefill(market.scenario, static_cast<int>(group),
                        leftoverWorths[group] > 0 ? Excess::Shortage : Excess::Glut);
}

} // namespace mfg

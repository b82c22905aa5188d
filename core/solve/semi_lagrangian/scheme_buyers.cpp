#include "core/solve/semi_lagrangian/scheme_buyers.h"

#include "core/market/parallel.h"
#include "core/solve/response/clearing_shift.h"
#include "core/solve/response/refill.h"
#include "core/solve/semi_lagrangian/first_guess.h"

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

/// The paper's update in one step.
double shiftAt(const Group& group, const CrowdAtStep& crowd, double demand) {
    const double supply = group.unavoidableRate[crowd.step];
    if (const QuadraticImpact* quadratic = group.impact.quadratic())
        return quadratic->curvature * (demand - supply);
    return clearingShiftOfCrowd(group.impact,
                                crowd.population.occupied(crowd.move) * group.ratePerCell(crowd.step),
                                crowd.population.mass(), supply);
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
    const double slowest = std::max(0.3 * std::sqrt(rates.square().mean()), 1e-8 * group.typicalRate());
    const double least = group.constrained ? group.curvature / 4 : 0;
    return rates.max(slowest).unaryExpr(
        [&](double rate) { return std::max(least, curvatureNear(group.impact, rate, group.typicalRate())); });
}

struct GroupReply : Reply {
    double size = 0;
    std::vector<RateMix> rates = {};
    bool refills = false;
    double excess = 0; ///< Of its mean holdings at the end, if it refills.
};

GroupReply replyOf(BestResponse& response, const GroupPrices& price, Buyers::Detail detail) {
    const Group& group = response.group();
    const int steps = group.steps->size();
    response.planBackward(price);
    GroupReply reply{
        {Series(steps), response.meanCost(), {{}, Series(group.steps->sizeWithEnds())}, Series(steps)},
        group.size};
    reply.refills = group.refills;
    Series sizes(steps);
    Series free(steps);
    reply.rates.reserve(static_cast<std::size_t>(steps));
    response.moveForward([&](const CrowdAtStep& crowd) {
        const int k = crowd.step;
        if (detail == Buyers::Detail::Stiffness)
            reply.stiffness.holding[k] = crowd.population.meanBend(crowd.move ? group.potentialOn(k).data()
                                                                              : response.closing().data()) /
                                         (group.grid.dx() * group.grid.dx());
        if (!crowd.move && group.refills)
            reply.excess += excessAtTheEnd(group, crowd);
        if (!crowd.move)
            return;
        const RateMix& mix = reply.rates.emplace_back(crowd.population.ratesOf(crowd.move, group, k));
        reply.demand[k] = mix.mean;
        sizes[k] = std::max(std::sqrt(mix.meanSquare), std::abs(group.unavoidableRate[k]));
        // Those whom frictions hold still make the demand stiffer.
        free[k] = group.constrained ? std::max(mix.interior, 0.2) : 1;
        if (detail == Buyers::Detail::Shift)
            reply.shift[k] = shiftAt(group, crowd, mix.mean);
    });
    if (detail == Buyers::Detail::Stiffness)
        reply.stiffness.impact = curvatureOfImpact(group, sizes) / free;
    return reply;
}

/// What money counts for in each of allPrices(). Leftovers count as a flow over the whole horizon.
Series weightsOfAllPrices(const Market& market) {
    const Timeline& timeline = market.timeline;
    return allPrices(
        market, market.steps->weights(market.centred),
        Series::Constant(market.groupCount(), timeline.timeSteps * timeline.discountOver(timeline.horizon)));
}

/// The stiffness of one crowd that answers as all the groups do together. Their slopes add: exactly for a
/// change in one step, and for one that lasts the whole horizon.
Stiffness stiffnessOfAll(const Market& market, const std::vector<GroupReply>& replies) {
    const StepTree& steps = *market.steps;
    const double horizon = market.timeline.horizon;
    const auto meanOf = [&](const Series& values) { return steps.expectedOnRows(values).mean(); };
    const auto lasting = [&](const Series& holding) {
        double atEnd = 0;
        for (int end = steps.size(); end < steps.sizeWithEnds(); ++end)
            atEnd += steps[end].chance * holding[end];
        return horizon * (atEnd + 0.4 * horizon * meanOf(holding));
    };
    const Series weights = weightsOfAllPrices(market);
    Series holding = Series::Zero(steps.sizeWithEnds());
    // Without agents the demand does not move at all. Any great stiffness lets the outside supply do the
    // clearing.
    if (replies.empty())
        return {1e6 * slopeOfDemand(market) * weights, holding};
    Series slope = Series::Zero(weights.size());
    auto onSteps = slope.head(steps.size());
    double lastingSlope = 0;
    for (int further = steps.size(); const GroupReply& group : replies) {
        const Stiffness& own = group.stiffness;
        const double meanSlope = meanOf(own.impact.inverse());
        onSteps += group.size / own.impact;
        holding += group.size * meanSlope * meanSlope * own.holding;
        const double ownLastingSlope = group.size / (1 / meanSlope + lasting(own.holding));
        lastingSlope += ownLastingSlope;
        if (group.refills)
            slope[further++] = ownLastingSlope;
    }
    if (lasting(holding) > 0)
        holding *= std::max(0.0, 1 / lastingSlope - 1 / meanOf(slope)) / lasting(holding);
    holding.head(steps.size()) *= weights.head(steps.size());
    for (int end = steps.size(); end < steps.sizeWithEnds(); ++end)
        holding[end] *= weights[steps[end].parent] / steps[steps[end].parent].length;
    return {weights / slope, holding};
}

} // namespace

Series allPrices(const Market& market, const Series& onSteps, const Series& leftoverWorths) {
    const std::vector<int> refilling = market.refillingGroups();
    Series all(onSteps.size() + std::ssize(refilling));
    all.head(onSteps.size()) = onSteps;
    for (Eigen::Index further = onSteps.size(); const int group : refilling)
        all[further++] = leftoverWorths[group];
    return all;
}

// The tolerance is absolute in everyday units. In very small ones any behaviour would meet it, and in very
// large ones none, so there it follows the market.
ClearingGoal clearingGoalOf(const Market& market) {
    const SolverSettings& settings = market.scenario.solver;
    const auto toleranceFor = [&](double size, Interval everyday) {
        return settings.tolerance.value() * size / std::clamp(size, everyday.min, everyday.max);
    };
    const double goods = market.timeline.horizon * market.volume;
    const double exploitability = toleranceFor(goods * market.priceLevel, {0.01, 1e4});
    // A regret of ε leaves the price uncertain by about √(ε·slope/T), so a young search aims at a share of
    // what trading costs.
    const double flow =
        std::max({maxNorm(market.supplyOnSteps), market.outside.partyVolume, market.volume / 10});
    const double aim =
        2e-5 * settings.tolerance.value() * market.timeline.horizon * slopeOfDemand(market) * flow * flow;
    return {allPrices(market, market.supplyOnSteps, Series::Zero(market.groupCount())),
            market.timeline.dt(),
            market.volume,
            settings.usesPaperUpdate() ? toleranceFor(market.priceLevel, {0.5, 1e3})
                                       : toleranceFor(market.volume, {0.1, 10}),
            {std::min(aim, exploitability), exploitability},
            settings.maxIterations,
            market.steps,
            weightsOfAllPrices(market),
            market.outside ? &market.offers : nullptr};
}

double workOfAPass(const Market& market) {
    constexpr double forEachStep = 100;
    double work = 0;
    for (const Group& group : market.groups)
        if (group.size > 0)
            work += market.steps->size() *
                    (forEachStep +
                     group.columns() * ((group.impact.table() ? 2 : 1) * (group.constrained ? 1.5 : 1) +
                                        (group.noise ? 4 : 0) + (group.frictions.decay() != 0 ? 4 : 0)));
    return work;
}

SchemeBuyers::SchemeBuyers(std::shared_ptr<const Market> market, std::stop_token stop)
    : stop_(std::move(stop)) {
    turnTo(std::move(market));
}

void SchemeBuyers::turnTo(std::shared_ptr<const Market> market) {
    responses_.clear();
    market_ = std::move(market);
    responses_.reserve(market_->groups.size());
    for (const Group& group : market_->groups)
        if (group.size > 0)
            responses_.emplace_back(group, stop_);
}

Reply SchemeBuyers::replyTo(const Series& prices, Detail detail) {
    const Series price = prices.head(market_->steps->size());
    Series worths = Series::Zero(market_->groupCount());
    for (Eigen::Index further = price.size(); const int group : market_->refillingGroups())
        worths[group] = prices[further++];
    std::vector<GroupReply> replies(responses_.size());
    parallelFor(static_cast<int>(replies.size()), [&](int n) {
        BestResponse& response = responses_[static_cast<std::size_t>(n)];
        replies[static_cast<std::size_t>(n)] =
            replyOf(response, {price, worths[response.group().index]}, detail);
    });

    const Series zeros = Series::Zero(price.size());
    Reply all{zeros, 0, detail == Detail::Stiffness ? stiffnessOfAll(*market_, replies) : Stiffness{},
              replies.empty() ? zeros : replies.front().shift, static_cast<int>(strategies_.size())};
    const std::size_t groups = market_->groups.size();
    Strategy strategy{market_,
                      {price, {}, {}, std::vector(groups, zeros)},
                      std::vector<std::vector<RateMix>>(groups),
                      std::vector<double>(groups),
                      worths};
    Series leftovers = Series::Zero(market_->groupCount());
    for (std::size_t n = 0; GroupReply & reply : replies) {
        const auto group = static_cast<std::size_t>(responses_[n++].group().index);
        all.demand += reply.size * reply.demand;
        all.cost += reply.size * reply.cost;
        leftovers[static_cast<Eigen::Index>(group)] = reply.size * reply.excess;
        strategy.trades.groups[group] = std::move(reply.demand);
        strategy.rates[group] = std::move(reply.rates);
        strategy.costs[group] = reply.cost;
    }
    strategy.trades.demand = all.demand;
    strategy.trades.outside =
        market_->outside ? market_->offers.offeredAt(price, all.demand - market_->supplyOnSteps) : zeros;
    strategies_.push_back(std::make_shared<const Strategy>(std::move(strategy)));
    all.demand = allPrices(*market_, all.demand, -leftovers / market_->timeline.horizon);
    return all;
}

Sides SchemeBuyers::escapesOf(int group) const {
    const auto own =
        std::ranges::find(responses_, group, [](const BestResponse& each) { return each.group().index; });
    return own == responses_.end() ? Sides{} : own->escapes();
}

SchemeSolution SchemeBuyers::solutionOf(Proposal proposal) const {
    for (Series* each : {&proposal.price, &proposal.demand, &proposal.outside})
        each->conservativeResize(market_->steps->size());
    const std::shared_ptr<const Strategy>& best = strategies_[static_cast<std::size_t>(proposal.bestPass)];
    std::vector<Series> groups(market_->groups.size(), Series::Zero(proposal.price.size()));
    std::vector<Share> shares;
    for (const auto& [pass, weight] : proposal.mixture) {
        shares.push_back({strategies_[static_cast<std::size_t>(pass)], weight});
        for (int group = 0; Series & rates : groups)
            rates += weight * shares.back().strategy->trades.demandOf(group++);
    }
    return {{std::move(proposal.price), std::move(proposal.demand), std::move(proposal.outside),
             std::move(groups)},
            best->costs,
            std::move(shares),
            best,
            lastStrategy()};
}

} // namespace mfg

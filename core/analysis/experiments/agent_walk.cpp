#include "core/analysis/experiments/agent_walk.h"

#include "core/market/cancellation.h"
#include "core/scenario/limits.h"
#include "core/solve/response/best_response.h"
#include "core/solve/semi_lagrangian/replay.h"

#include <numeric>

namespace mfg {
namespace {

/// Other methods give rates at instants, which whole steps follow with a drift. That is taken out, or it
/// would hide the miss of many agents.
Field movesFromRates(const Market& market, Field rates, Padding padding, const Series& demand,
                     const std::stop_token& stop) {
    const double cellsPerRate = market.timeline.dt() / market.agents().grid.dx();
    Population population(market.agents(), padding);
    const GroupNoise noise(market.agents(), static_cast<int>(rates.cols()));
    for (int k = 0; k < market.timeline.timeSteps; ++k) {
        throwIfStopped(stop);
        Series move = rates.row(k) * cellsPerRate;
        population.steer(move, demand[k] * cellsPerRate);
        population.advance(move.data(), noise.on(k));
        rates.row(k) = move;
    }
    return rates;
}

} // namespace

AgentWalk::AgentWalk(const IterationLog& shown, int iteration, int group, FiniteAgents agents,
                     const std::stop_token& stop)
    : group_(shown.solvedOn(shown[iteration]).group(group)), grid_(group_.grid),
      nodesPerNode_(1.0 * grid_.spaceSteps / shown.market->gridSize.spaceSteps),
      demand_(shown[iteration].onSteps().demandOf(group)), rates_(agents.count),
      path_(group_.steps->stepsOf(shown.market->news.shown)) {
    findStrategies(shown, iteration, stop);
    std::vector<double> massUpTo(group_.initialMass.begin(), group_.initialMass.end());
    std::partial_sum(massUpTo.begin(), massUpTo.end(), massUpTo.begin());
    const CounterRng everyone(CounterRng::Use::FiniteAgents, agents.seed);
    for (int n = 0; n < agents.count; ++n) {
        const CounterRng rng = everyone.branch(n + std::int64_t{group} * FiniteAgents::most);
        const auto strategy = std::ranges::lower_bound(
            strategies_, rng.uniform(-1) * strategies_.back().shareUpTo, {}, &MovePlan::shareUpTo);
        const auto node =
            std::ranges::lower_bound(massUpTo, rng.uniform(-2) * massUpTo.back()) - massUpTo.begin();
        agents_.push_back({rng, strategy->padding.left + static_cast<int>(node),
                           static_cast<unsigned>(strategy - strategies_.begin())});
    }
}

void AgentWalk::findStrategies(const IterationLog& log, int iteration, const std::stop_token& stop) {
    const Market& market = *log.market;
    const auto add = [&](Padding padding, Field moves, double share) {
        strategies_.push_back({padding, std::move(moves),
                               share + (strategies_.empty() ? 0 : strategies_.back().shareUpTo),
                               GroupNoise(group_, grid_.columns(padding))});
    };
    if (log[iteration].snapshot) {
        Fields fields = replay(log, iteration, stop);
        add(fields.padding,
            movesFromRates(market, std::move(fields.control), fields.padding, log[iteration].demand, stop),
            1);
        return;
    }
    const SchemeSolution& solution = *log[iteration].scheme;
    const std::vector<Share>& shares =
        group_.size > 0 ? solution.shares : std::vector<Share>{{solution.best, 1}};
    if (std::ssize(shares) * market.groupCount() * group_.nodes(group_.padding()) > 5 * limits::gridNodes)
        throw InputError(Key::SpaceSteps, std::to_string(grid_.spaceSteps),
                         "Agents mix " + std::to_string(shares.size()) +
                             " strategies, and single agents can follow at most 100 million nodes of them. "
                             "Use a coarser grid.");
    for (const Share& share : shares) {
        BestResponse response(share.strategy->market->group(group_.index), stop);
        response.planBackward(share.strategy->pricesFor(group_.index));
        add(response.group().padding(), response.moves(), share.weight);
    }
}

const Series& AgentWalk::advance() {
    const int first = path_[taken_];
    move();
    excess_ = rates_ - demand_[first];
    while (taken_ < path_.size() && (*group_.steps)[path_[taken_]].row == (*group_.steps)[first].row)
        move();
    return excess_;
}

void AgentWalk::move() {
    const std::int64_t draw = 2 * static_cast<std::int64_t>(taken_);
    const int step = path_[taken_++];
    const double ratePerCell = group_.ratePerCell(step);
    const double decay = group_.frictions.decay();
    const bool noisy = static_cast<bool>(group_.noise);
    for (Eigen::Index n = 0; Agent & agent : agents_) {
        const MovePlan& strategy = strategies_[agent.strategy];
        const double cells = strategy.moves(step, agent.node);
        rates_[n++] =
            cells * ratePerCell + (decay == 0 ? 0 : decay * grid_.x(agent.node - strategy.padding.left));
        agent.node = std::min(static_cast<int>(agent.node + cells + agent.rng.uniform(draw)),
                              static_cast<int>(strategy.moves.cols()) - 1);
        if (noisy)
            agent.node = strategy.noise.on(step)->jump(agent.node, agent.rng.uniform(draw + 1));
    }
    if (group_.constrained)
        rates_ = rates_.unaryExpr([constraints = group_.constraintsOn(step)](double inflow) {
            return constraints.rateFor(inflow);
        });
}

} // namespace mfg

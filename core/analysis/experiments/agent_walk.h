#pragma once

#include "core/solve/response/noise_step.h"
#include "core/solve/solution.h"

namespace mfg {

/// Single agents of one group, drawn from its initial density, who follow the strategy of one iteration. Each
/// goes from node to node by chance, just as the scheme shares out mass, so their mean is the density itself.
/// The first agents are the same however many follow.
class AgentWalk {
public:
    /// Throws InputError if the strategies would not fit in memory, or Cancelled.
    AgentWalk(const IterationLog& shown, int iteration, int group, FiniteAgents agents,
              const std::stop_token& stop);

    /// Moves everyone through the next time step, and returns how far their trading rates exceed the
    /// population's mean at its start.
    const Series& advance();

    /// Where an agent stands, counted from the window's first node.
    int nodeOf(int agent) const {
        const Agent& chosen = agents_[static_cast<std::size_t>(agent)];
        return static_cast<int>(
            std::floor((chosen.node - strategies_[chosen.strategy].padding.left) / nodesPerNode_ + 0.5));
    }

private:
    /// Where agents mix, there is one for each share.
    struct MovePlan {
        Padding padding;
        Field moves;
        double shareUpTo; ///< This one's and those before it.
        GroupNoise noise;
    };

    struct Agent {
        CounterRng rng;
        int node;
        unsigned strategy;
    };

    void findStrategies(const IterationLog& log, int iteration, const std::stop_token& stop);

    void move();

    const Group& group_;
    Grid grid_; ///< The scheme's, which may be finer than the market's by this factor.
    double nodesPerNode_;

    Series demand_;
    Series excess_;
    std::vector<MovePlan> strategies_;
    std::vector<Agent> agents_;
    Series rates_;
    std::vector<int> path_; ///< The steps of the history on show.
    std::size_t taken_ = 0;
};

} // namespace mfg

#pragma once

#include "core/solve/solution.h"

#include <functional>

// A miss is the root mean square, over time, of the agents' mean trading rate less the whole population's,
// which in equilibrium is the supply. With groups there are N agents of each, and their means count by its
// size.
namespace mfg {

struct Histogram {
    Series edges;
    Field density; ///< One row for each time, one column for each bin of the window.
};

struct AgentSample {
    int count = 0;
    Series demand; ///< At the start of each time step.
    double miss = 0;
    std::vector<Histogram> histograms = {}; ///< One for each group.
};

/// Throws InputError or Cancelled.
AgentSample sampleAgents(const IterationLog& log, int iteration, FiniteAgents agents,
                         const std::stop_token& stop = {});

struct MissCurve {
    Series ofFirst;    ///< Entry N − 1 is the miss of the first N agents.
    Series counts;     ///< Some round numbers of agents.
    Series typical;    ///< For each, the root mean square miss of all the separate groups of that size.
    double spread = 0; ///< The standard deviation of trading rates. Theory has the miss at spread/√N.

    double own(double count) const { return ofFirst[static_cast<Eigen::Index>(count) - 1]; }
};

/// From the largest number of agents that a sample may have. Throws InputError or Cancelled.
MissCurve measureMisses(const IterationLog& log, int iteration, std::int64_t seed,
                        const std::stop_token& stop = {}, const std::function<void(double)>& onProgress = {});

} // namespace mfg

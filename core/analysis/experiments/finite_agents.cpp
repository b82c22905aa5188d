#include "core/analysis/experiments/finite_agents.h"

#include "core/analysis/experiments/agent_walk.h"
#include "core/market/cancellation.h"

#include <numeric>

namespace mfg {
namespace {

/// Adds the group's own miss to `demand`.
Histogram followGroup(const IterationLog& log, int iteration, const Group& group, FiniteAgents agents,
                      Series& demand, const std::stop_token& stop) {
    const Grid& grid = group.grid;
    // Bins hold whole nodes, or some would catch more than others.
    const int wanted = std::clamp(static_cast<int>(4 * std::cbrt(agents.count)), 12, 100);
    const int nodesPerBin = (grid.columns() - 1) / wanted + 1;
    const int bins = (grid.columns() - 1) / nodesPerBin + 1;
    Histogram histogram{Series(bins + 1), Field::Zero(grid.timeSteps + 1, bins)};
    for (int bin = 0; bin <= bins; ++bin)
        histogram.edges[bin] = grid.x(std::min(bin * nodesPerBin, grid.columns())) - grid.dx() / 2;

    AgentWalk walk(log, iteration, group.index, agents, stop);
    for (int k = 0; k <= grid.timeSteps; ++k) {
        throwIfStopped(stop);
        for (int agent = 0; agent < agents.count; ++agent)
            if (const int node = walk.nodeOf(agent); node >= 0 && node <= grid.spaceSteps)
                ++histogram.density(k, node / nodesPerBin);
        if (k < grid.timeSteps)
            demand[k] += group.size * walk.advance().mean();
    }
    histogram.density.rowwise() /=
        agents.count * (histogram.edges.tail(bins) - histogram.edges.head(bins)).transpose();
    return histogram;
}

} // namespace

AgentSample sampleAgents(const IterationLog& log, int iteration, FiniteAgents agents,
                         const std::stop_token& stop) {
    AgentSample sample{agents.count, log[iteration].demand};
    for (const Group& group : log.market->groups)
        sample.histograms.push_back(followGroup(log, iteration, group, agents, sample.demand, stop));
    sample.miss = std::sqrt((sample.demand - log[iteration].demand).square().mean());
    return sample;
}

MissCurve measureMisses(const IterationLog& log, int iteration, std::int64_t seed,
                        const std::stop_token& stop, const std::function<void(double)>& onProgress) {
    constexpr int pool = FiniteAgents::most;
    constexpr std::array counts{2,    5,    10,   20,     50,     100,    200, 500,
                                1000, 2000, 5000, 10'000, 20'000, 50'000, pool};
    const int steps = log.market->timeline.timeSteps;
    MissCurve curve{Series::Zero(pool),
                    Eigen::Map<const Eigen::ArrayXi>(counts.data(), counts.size()).cast<double>(),
                    Series::Zero(counts.size())};

    std::vector<AgentWalk> walks;
    for (const Group& group : log.market->groups)
        walks.emplace_back(log, iteration, group.index, FiniteAgents{pool, seed}, stop);
    Series excessUpTo = Series::Zero(pool + 1);
    for (int k = 0; k < steps; ++k) {
        throwIfStopped(stop);
        auto sums = excessUpTo.tail(pool);
        sums.setZero();
        for (int group = 0; AgentWalk & walk : walks)
            sums += log.market->group(group++).size * walk.advance();
        curve.spread += sums.square().mean();
        std::partial_sum(sums.begin(), sums.end(), sums.begin());
        curve.ofFirst += sums.square();
        for (Eigen::Index n = 0; const int count : counts)
            curve.typical[n++] +=
                (excessUpTo(Eigen::seq(count, pool, count)) - excessUpTo(Eigen::seq(0, pool - count, count)))
                    .square()
                    .mean();
        if (onProgress && 20 * (k + 1) / steps > 20 * k / steps)
            onProgress((k + 1.0) / steps);
    }
    curve.ofFirst = (curve.ofFirst / steps).sqrt() / Series::LinSpaced(pool, 1, pool);
    curve.typical = (curve.typical / steps).sqrt() / curve.counts;
    curve.spread = std::sqrt(curve.spread / steps);
    return curve;
}

} // namespace mfg

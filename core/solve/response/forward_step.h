#pragma once

#include "core/market/group.h"
#include "core/solve/response/noise_step.h"
#include "core/solve/response/rate_mix.h"

#include <vector>

namespace mfg {

/// The rates at which a group's agents trade to make some moves in a step, on `count` nodes from `firstNode`
/// on.
void ratesOfMoves(const Group& group, int step, const double* moves, int firstNode, int count, double* rates);

/// The agents' mass on each node, carried through time by the Fokker–Planck equation ∂m/∂t + ∂(inflow·m)/∂x =
/// σ²/2·∂²m/∂x². Work is confined to the nodes that hold any.
class Population {
public:
    explicit Population(int nodes);

    /// The group's agents at the start.
    Population(const Group& group, Padding padding);

    /// Starts again with `mass` on the nodes from `firstNode` on.
    void reset(const Series& mass, int firstNode);

    /// Moves the mass at node i to i + move[i], shared linearly between the two nodes beside that point. Then
    /// any noise spreads it.
    void advance(const double* move, const NoiseStep* noise = nullptr);

    /// Shifts a row of moves together until their mean is `meanMove`, keeping each within the nodes.
    void steer(Series& move, double meanMove) const;

    /// Means over the agents of a row's entries, and of its second differences clipped at zero.
    double mean(const double* row) const;
    double meanBend(const double* row) const;

    /// The trades behind a group's moves in one step.
    RateMix ratesOf(const double* move, const Group& group, int step) const;

    int first() const { return first_; }
    int count() const { return end_ - first_; }

    /// The mass on nodes first() … first() + count() − 1; all others are empty.
    auto mass() const { return mass_.segment(first_, count()); }

    /// The entries of a whole row that lie beside mass().
    Eigen::Map<const Series> occupied(const double* row) const { return {row + first_, count()}; }

private:
    void trim();

    Series mass_;
    Series next_;
    Series upperShare_;
    std::vector<int> wholeMove_;
    int first_ = 0;
    int end_ = 0;
};

} // namespace mfg

#include "core/solve/forward_step.h"

#include "core/solve/vector_kernel.h"

#include <algorithm>
#include <limits>

namespace mfg {
namespace {

/// Tails thin out geometrically, and subnormal numbers are slow. Dropping this much changes no sum.
constexpr double negligibleMass = 1e-60;

struct NodeRange {
    int first;
    int end;
};

MFG_VECTOR_KERNEL void splitMass(NodeRange nodes, const double* __restrict move, double* __restrict mass,
                                 double* __restrict upperShare, int* __restrict wholeMove) {
    for (int i = nodes.first; i < nodes.end; ++i) {
        wholeMove[i] = floorToInt(move[i]);
        upperShare[i] = mass[i] * (move[i] - wholeMove[i]);
        mass[i] -= upperShare[i];
    }
}

MFG_VECTOR_KERNEL NodeRange depositMass(NodeRange nodes, const int* wholeMove,
                                        const double* __restrict lowerShare,
                                        const double* __restrict upperShare, double* __restrict next) {
    NodeRange reached{std::numeric_limits<int>::max(), 0};
    for (int first = nodes.first; first < nodes.end;) {
        const int end = endOfRun(wholeMove, first, nodes.end);
        const int shift = wholeMove[first];
        next[first + shift] += lowerShare[first];
        for (int i = first + 1; i < end; ++i)
            next[i + shift] += lowerShare[i] + upperShare[i - 1];
        next[end + shift] += upperShare[end - 1];
        reached = {std::min(reached.first, first + shift), std::max(reached.end, end + shift + 1)};
        first = end;
    }
    return reached;
}

} // namespace

// The spare entry takes the zero upper share of mass that lands on the last node.
Population::Population(int nodes)
    : mass_(Series::Zero(nodes + 1)), next_(Series::Zero(nodes + 1)), upperShare_(nodes),
      wholeMove_(static_cast<std::size_t>(nodes)) {}

void Population::reset(const Series& mass, int firstNode) {
    mass_.setZero();
    first_ = firstNode;
    end_ = firstNode + static_cast<int>(mass.size());
    mass_.segment(first_, count()) = mass;
    trim();
}

void Population::advance(const double* move) {
    splitMass({first_, end_}, move, mass_.data(), upperShare_.data(), wholeMove_.data());
    const NodeRange reached =
        depositMass({first_, end_}, wholeMove_.data(), mass_.data(), upperShare_.data(), next_.data());
    mass_.segment(first_, count()).setZero();
    mass_.swap(next_);
    first_ = reached.first;
    end_ = reached.end;
    trim();
}

void Population::trim() {
    while (mass_[first_] < negligibleMass)
        mass_[first_++] = 0;
    while (mass_[end_ - 1] < negligibleMass)
        mass_[--end_] = 0;
}

} // namespace mfg

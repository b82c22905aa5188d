#include "core/solve/response/forward_step.h"

#include "core/solve/vector_kernel.h"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <tuple>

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

/// Sums in a fixed number of lanes, so that the result does not depend on the processor's vector width.
template <class Term>
[[gnu::always_inline]] inline double weightedSum(NodeRange nodes, const double* mass, Term term) {
    constexpr int lanes = 8;
    std::array<double, lanes> sums{};
    int i = nodes.first;
    for (; i + lanes <= nodes.end; i += lanes) {
#pragma omp simd
        for (int lane = 0; lane < lanes; ++lane)
            sums[static_cast<std::size_t>(lane)] += mass[i + lane] * term(i + lane);
    }
    double sum = ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]));
    for (; i < nodes.end; ++i)
        sum += mass[i] * term(i);
    return sum;
}

MFG_VECTOR_KERNEL double sumOfEntries(NodeRange nodes, const double* mass, const double* row) {
    return weightedSum(nodes, mass, [row](std::ptrdiff_t i) { return row[i]; });
}

MFG_VECTOR_KERNEL double sumOfBends(NodeRange nodes, const double* mass, const double* row) {
    return weightedSum(nodes, mass, [row](std::ptrdiff_t i) {
        const double bend = row[i - 1] - 2 * row[i] + row[i + 1];
        return bend > 0 ? bend : 0;
    });
}

/// Turns moves into rates: inflow = move·ratePerCell + decay·x.
struct MoveRates {
    MoveRates(const Group& group, int step)
        : constraints(group.constraintsOn(step).at(group.grid.x(-group.padding().left))),
          ratePerCell(group.ratePerCell(step)), decayPerNode(group.frictions.decay() * group.grid.dx()) {}

    double operator()(double move, int node) const {
        return constraints.rateFor(move * ratePerCell + decayPerNode * node);
    }

    TradeConstraints constraints; ///< At the first node.
    double ratePerCell;
    double decayPerNode;
};

struct RateScale {
    MoveRates rateOf;
    double negligible;
    double restBand; ///< Slower agents are held at rest by a kink. Negative where there is none.
    double lastNode;
};

/// In lanes too.
MFG_VECTOR_KERNEL RateMix sumOfRates(NodeRange nodes, const double* __restrict mass,
                                     const double* __restrict move, RateScale scale) {
    constexpr std::size_t lanes = 8;
    std::array<std::array<double, lanes>, 10> sums{};
    const double highest = scale.rateOf.constraints.maxBuy - scale.negligible;
    const double lowest = scale.negligible - scale.rateOf.constraints.maxSell;
    const auto add = [&](std::size_t lane, int node) {
        const double rate = scale.rateOf(move[node], node);
        const double midway = node + move[node] / 2; // At a wall only for those who stay there.
        const double inside = std::min(midway, scale.lastNode - midway) > 0 ? mass[node] : 0;
        const double room = std::min(highest - rate, rate - lowest);
        const double free = std::min(room, std::abs(rate) - scale.restBand) > 0 ? inside : 0;
        const double buyers = rate >= 0 ? free : 0;
        const double sellers = free - buyers;
        sums[0][lane] += mass[node] * rate;
        sums[1][lane] += mass[node] * rate * rate;
        sums[2][lane] += buyers;
        sums[3][lane] += buyers * rate;
        sums[4][lane] += sellers;
        sums[5][lane] += sellers * rate;
        sums[6][lane] += rate >= highest ? inside : 0;
        sums[7][lane] += rate <= lowest ? inside : 0;
        sums[8][lane] += std::min(room, std::abs(rate) - scale.negligible) > 0 ? mass[node] : 0;
        sums[9][lane] += rate > 0 ? mass[node] * rate : 0;
    };
    int node = nodes.first;
    for (; node + int{lanes} <= nodes.end; node += lanes) {
#pragma omp simd
        for (int lane = 0; lane < int{lanes}; ++lane)
            add(static_cast<std::size_t>(lane), node + lane);
    }
    for (; node < nodes.end; ++node)
        add(0, node);
    const auto total = [&](std::size_t part) {
        return std::accumulate(sums[part].begin(), sums[part].end(), 0.0);
    };
    return {total(0), total(1), total(2), total(3), total(4),
            total(5), total(6), total(7), total(8), total(9)};
}

MFG_VECTOR_KERNEL double sumOfSquares(NodeRange nodes, const double* mass, const double* row) {
    return weightedSum(nodes, mass, [row](std::ptrdiff_t i) { return row[i] * row[i]; });
}

/// The share of the mass whose entries are negative, and the sum of those.
MFG_VECTOR_KERNEL std::pair<double, double> sumOfNegatives(NodeRange nodes, const double* mass,
                                                           const double* row) {
    return {weightedSum(nodes, mass, [row](std::ptrdiff_t i) { return row[i] < 0 ? 1.0 : 0.0; }),
            weightedSum(nodes, mass, [row](std::ptrdiff_t i) { return row[i] < 0 ? row[i] : 0.0; })};
}

MFG_VECTOR_KERNEL void convertMoves(MoveRates rateOf, const double* __restrict moves, int firstNode,
                                    int count, double* __restrict rates) {
    for (int i = 0; i < count; ++i)
        rates[i] = rateOf(moves[firstNode + i], firstNode + i);
}

} // namespace

void ratesOfMoves(const Group& group, int step, const double* moves, int firstNode, int count,
                  double* rates) {
    vectorised<convertMoves>()({group, step}, moves, firstNode, count, rates);
}

// The spare entry takes the zero upper share of mass that lands on the last node.
Population::Population(int nodes)
    : mass_(Series::Zero(nodes + 1)), next_(Series::Zero(nodes + 1)), upperShare_(nodes),
      wholeMove_(static_cast<std::size_t>(nodes)) {}

Population::Population(const Group& group, Padding padding) : Population(group.grid.columns(padding)) {
    reset(group.initialMass, padding.left);
}

void Population::reset(const Series& mass, int firstNode) {
    mass_.setZero();
    first_ = firstNode;
    end_ = firstNode + static_cast<int>(mass.size());
    mass_.segment(first_, count()) = mass;
    trim();
}

void Population::advance(const double* move, const NoiseStep* noise) {
    vectorised<splitMass>()({first_, end_}, move, mass_.data(), upperShare_.data(), wholeMove_.data());
    const NodeRange reached = vectorised<depositMass>()({first_, end_}, wholeMove_.data(), mass_.data(),
                                                        upperShare_.data(), next_.data());
    mass_.segment(first_, count()).setZero();
    mass_.swap(next_);
    first_ = reached.first;
    end_ = reached.end;
    if (noise) {
        (*noise)(mass_.data());
        first_ = 0;
        end_ = static_cast<int>(upperShare_.size());
    }
    trim();
}

void Population::steer(Series& move, double meanMove) const {
    const auto last = static_cast<double>(move.size() - 1);
    const Series nodes = Series::LinSpaced(move.size(), 0, last).round();
    // Each round makes up what the walls cut from the one before.
    double shift = 0;
    for (int round = 0; round < 50; ++round) {
        move = (move + shift).max(-nodes).min(last - nodes);
        shift = meanMove - mean(move.data());
        if (std::abs(shift) <= 1e-13 * (1 + std::abs(meanMove)))
            break;
    }
}

double Population::mean(const double* row) const {
    return vectorised<sumOfEntries>()({first_, end_}, mass_.data(), row);
}

double Population::meanBend(const double* row) const {
    const int lastNode = static_cast<int>(upperShare_.size()) - 1;
    return vectorised<sumOfBends>()({std::max(first_, 1), std::min(end_, lastNode)}, mass_.data(), row);
}

RateMix Population::ratesOf(const double* move, const Group& group, int step) const {
    const double ratePerCell = group.ratePerCell(step);
    const Eigen::Index last = upperShare_.size() - 1;
    if (group.constrained || group.hasKinkAtRest)
        return vectorised<sumOfRates>()({first_, end_}, mass_.data(), move,
                                        {{group, step},
                                         group.negligibleRate(),
                                         group.hasKinkAtRest ? group.negligibleRate() : -1,
                                         static_cast<double>(last)});

    // Only a wall can hold these agents. With a quadratic impact their mean rate says all, so they count as
    // one cohort.
    RateMix mix{ratePerCell * mean(move)};
    if (!group.impact.quadratic()) {
        mix.meanSquare =
            ratePerCell * ratePerCell * vectorised<sumOfSquares>()({first_, end_}, mass_.data(), move);
        std::tie(mix.sellers, mix.sold) = vectorised<sumOfNegatives>()({first_, end_}, mass_.data(), move);
        mix.sold *= ratePerCell;
    }
    mix.interior = 1 - (move[0] == 0 ? mass_[0] : 0) - (move[last] == 0 ? mass_[last] : 0);
    mix.buyers = mix.interior - mix.sellers;
    mix.bought = mix.mean - mix.sold;
    return mix;
}

void Population::trim() {
    while (mass_[first_] < negligibleMass)
        mass_[first_++] = 0;
    while (mass_[end_ - 1] < negligibleMass)
        mass_[--end_] = 0;
}

} // namespace mfg

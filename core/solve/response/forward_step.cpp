#include "core/solve/response/forward_step.h"

#include "core/solve/vector_kernel.h"

#include <algorithm>
#include <array>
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

MFG_VECTOR_KERNEL double sumOfSquares(NodeRange nodes, const double* mass, const double* row) {
    return weightedSum(nodes, mass, [row](std::ptrdiff_t i) { return row[i] * row[i]; });
}

MFG_VECTOR_KERNEL double sumOfBends(NodeRange nodes, const double* mass, const double* row) {
    return weightedSum(nodes, mass, [row](std::ptrdiff_t i) {
        const double bend = row[i - 1] - 2 * row[i] + row[i + 1];
        return bend > 0 ? bend : 0;
    });
}

MFG_VECTOR_KERNEL double sumOfFree(NodeRange nodes, const double* mass, const double* rates, Interval limits,
                                   double negligible) {
    return weightedSum(nodes, mass, [=](std::ptrdiff_t i) {
        const double room =
            std::min(std::abs(rates[i]), std::min(rates[i] - limits.min, limits.max - rates[i]));
        return room > negligible ? 1.0 : 0.0;
    });
}

MFG_VECTOR_KERNEL void convertMoves(TradeConstraints terms, double ratePerCell,
                                    const double* __restrict moves, double* __restrict rates, int count) {
    for (int i = 0; i < count; ++i)
        rates[i] = terms.rateFor(moves[i] * ratePerCell);
}

} // namespace

void ratesOfMoves(const TradeConstraints& terms, double ratePerCell, const double* moves, double* rates,
                  int count) {
    vectorised<convertMoves>()(terms, ratePerCell, moves, rates, count);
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

double Population::meanSquare(const double* row) const {
    return vectorised<sumOfSquares>()({first_, end_}, mass_.data(), row);
}

double Population::meanBend(const double* row) const {
    const int lastNode = static_cast<int>(upperShare_.size()) - 1;
    return vectorised<sumOfBends>()({std::max(first_, 1), std::min(end_, lastNode)}, mass_.data(), row);
}

double Population::shareFree(const double* rates, const TradeConstraints& terms, double negligible) const {
    return vectorised<sumOfFree>()({first_, end_}, mass_.data(), rates, {-terms.maxSell, terms.maxBuy},
                                   negligible);
}

void Population::trim() {
    while (mass_[first_] < negligibleMass)
        mass_[first_++] = 0;
    while (mass_[end_ - 1] < negligibleMass)
        mass_[--end_] = 0;
}

} // namespace mfg

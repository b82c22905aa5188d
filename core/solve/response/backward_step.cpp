#include "core/solve/response/backward_step.h"

#include "core/solve/vector_kernel.h"

// On a cell the interpolant is linear, so the best move into it is the same from every node, and it ends
// inside the cell for exactly one node. The nodes between those of two neighbouring cells do best to stop
// on the node that the cells share. Listing these local minima from left to right visits each node once if
// the next value is convex; otherwise some nodes come up again and keep their least.
#include <utility>

namespace mfg {
namespace {

struct StepInput {
    double price;
    double dx;
    double dt;
    int cells;
    BackwardRows rows;
    const double* costOfWholeMove; ///< Indexed by the move, which may be negative.
    double kept = 1;               ///< Decay takes the agents of node i to kept·i before they move.
};

/// For each cell, the best move into it, its floor, and the value at the one node that it serves.
struct CellMinima {
    double* value;
    double* move;
    int* wholeMove;
};

/// The step's constants by value, so that loops keep them in registers.
struct CellTerms {
    const double* next;
    double price;
    double perCell;
    double cellsPerRate;
    double outOfReach; ///< No node makes a longer move, and this one fits an int.

    explicit CellTerms(const StepInput& input)
        : next(input.rows.nextValue), price(input.price), perCell(1 / input.dx),
          cellsPerRate(input.dt / input.dx),
          outOfReach(std::min(std::max(input.kept, 1.0) * input.cells + 1, 1e9)) {}

    /// What one more unit is worth, net of its price, to an agent who arrives in the cell.
    double marginalValue(int cell) const { return -price - (next[cell + 1] - next[cell]) * perCell; }

    double move(double rate) const {
        const double wanted = rate * cellsPerRate;
        const double bounded = wanted > -outOfReach ? wanted : -outOfReach;
        return bounded < outOfReach ? bounded : outOfReach;
    }
};

/// Cells are worked in blocks that stay in the first-level cache.
constexpr int cellsInABlock = 256;

/// Turns the gains of cells first … end−1 into values. Meanwhile it fetches the matching part of the row of
/// moves, which on a large grid is far out in memory.
[[gnu::always_inline]] inline void valueCells(const StepInput& input, int first, int end,
                                              double* __restrict value, const double* __restrict move,
                                              int* __restrict wholeMove) {
    constexpr int perCacheLine = 8;
    for (int j = first; j < end; j += perCacheLine)
        prefetch(input.rows.move + j);
    const double* next = input.rows.nextValue;
    const double dt = input.dt;
    for (int j = first; j < end; ++j) {
        wholeMove[j] = floorToInt(move[j]);
        value[j] = next[j] - (next[j + 1] - next[j]) * wholeMove[j] - dt * value[j];
    }
}

MFG_VECTOR_KERNEL void minimiseWithQuadratic(QuadraticImpact impact, const StepInput& input,
                                             double* __restrict gain, double* __restrict move,
                                             int* __restrict wholeMove) {
    const CellTerms terms(input);
    for (int first = 0; first < input.cells; first += cellsInABlock) {
        const int end = std::min(first + cellsInABlock, input.cells);
        for (int j = first; j < end; ++j) {
            const Trade trade = impact.bestTrade(terms.marginalValue(j));
            move[j] = terms.move(trade.rate);
            gain[j] = trade.gain;
        }
        valueCells(input, first, end, gain, move, wholeMove);
    }
}

MFG_VECTOR_KERNEL void minimiseWithTable(const ImpactTable& impact, const StepInput& input,
                                         double* __restrict gain, double* __restrict move,
                                         int* __restrict wholeMove) {
    const CellTerms terms(input);
    for (int first = 0; first < input.cells; first += cellsInABlock) {
        const int end = std::min(first + cellsInABlock, input.cells);
        for (int j = first; j < end; ++j)
            gain[j] = terms.marginalValue(j);
        impact.bestTrades(gain + first, move + first, end - first);
        for (int j = first; j < end; ++j)
            move[j] = terms.move(move[j]);
        valueCells(input, first, end, gain, move, wholeMove);
    }
}

/// The better of buying and selling in each cell. `buy` and `sell` give the best trade on their own side.
template <class Buy, class Sell>
[[gnu::always_inline]] inline void
minimiseOnTerms(Buy buy, Sell sell, TradeConstraints constraints, double price, const StepInput& input,
                double* __restrict gain, double* __restrict move, int* __restrict wholeMove) {
    const CellTerms terms(input);
    const double waste = 1 / constraints.efficiency;
    for (int j = 0; j < input.cells; ++j) {
        const double marginalValue = terms.marginalValue(j);
        const Trade bought = buy(marginalValue * constraints.efficiency - (price + constraints.buyTax));
        const Trade sold = sell(marginalValue * waste - (price - constraints.sellTax));
        const bool buys = bought.gain > sold.gain;
        move[j] =
            terms.move((buys ? bought.rate * constraints.efficiency : sold.rate * waste) - constraints.usage);
        gain[j] = (buys ? bought.gain : sold.gain) - marginalValue * constraints.usage;
    }
    valueCells(input, 0, input.cells, gain, move, wholeMove);
}

[[gnu::always_inline]] inline Trade bestWithin(const QuadraticImpact& impact, double marginalValue,
                                               double low, double high) {
    const double wanted = (marginalValue - impact.fee) * (1 / impact.curvature);
    const double raised = wanted > low ? wanted : low;
    const double rate = raised < high ? raised : high;
    return {rate, marginalValue * rate - impact.cost(rate)};
}

MFG_VECTOR_KERNEL void minimiseWithTwoSides(TwoSidedImpact impact, TradeConstraints constraints, double price,
                                            const StepInput& input, const CellMinima& minima) {
    minimiseOnTerms(
        [=](double marginalValue) { return bestWithin(impact.buying, marginalValue, 0, constraints.maxBuy); },
        [=](double marginalValue) {
            return bestWithin(impact.selling, marginalValue, -constraints.maxSell, 0);
        },
        constraints, price, input, minima.value, minima.move, minima.wholeMove);
}

void minimiseWithLimitedTable(const ImpactTable& impact, TradeConstraints constraints, double price,
                              const StepInput& input, const CellMinima& minima) {
    const auto within = [&impact](double low, double high) {
        return
            [&impact, low, high, atLow = impact.cost(low), atHigh = impact.cost(high)](double marginalValue) {
                const Trade best = impact.bestTrade(marginalValue);
                return best.rate <= low    ? Trade{low, marginalValue * low - atLow}
                       : best.rate >= high ? Trade{high, marginalValue * high - atHigh}
                                           : best;
            };
    };
    minimiseOnTerms(within(0, constraints.maxBuy), within(-constraints.maxSell, 0), constraints, price, input,
                    minima.value, minima.move, minima.wholeMove);
}

MFG_VECTOR_KERNEL std::pair<int, int> rangeWithZero(const int* numbers, int count) {
    int least = 0;
    int most = 0;
    for (int i = 0; i < count; ++i) {
        least = numbers[i] < least ? numbers[i] : least;
        most = numbers[i] > most ? numbers[i] : most;
    }
    return {least, most};
}

/// Offers local minima to the nodes, in the order of their foot points.
class Envelope {
public:
    explicit Envelope(const StepInput& input) : input_(input) {}

    /// Nodes first … end−1 move exactly onto `target`.
    [[gnu::always_inline]] void offerNode(int target, int first, int end) {
        const double arrival = input_.rows.nextValue[target];
        const double pricePerCell = input_.price * input_.dx;
        const double* cost = input_.costOfWholeMove;
        offer(
            first, end, [=](int i) { return arrival + cost[target - i] + pricePerCell * (target - i); },
            [=](int i) { return static_cast<double>(target - i); });
    }

    /// Each node i of first … end−1 moves into cell i + wholeMove.
    [[gnu::always_inline]] void offerCells(const CellMinima& minima, int wholeMove, int first, int end) {
        offer(
            first, end, [value = minima.value, wholeMove](int i) { return value[i + wholeMove]; },
            [move = minima.move, wholeMove](int i) { return move[i + wholeMove]; });
    }

    template <class Value, class Move>
    [[gnu::always_inline]] void offer(int first, int end, Value valueOf, Move moveOf) {
        first = std::max(first, 0);
        end = std::min(end, input_.cells + 1);
        if (first >= end)
            return;
        double* value = input_.rows.value;
        double* move = input_.rows.move;
        const double* potential = input_.rows.potential;
        const double dt = input_.dt;
        for (const int contested = std::min(end, served_); first < contested; ++first) {
            const double candidate = valueOf(first) + dt * potential[first];
            if (candidate < value[first]) {
                value[first] = candidate;
                move[first] = moveOf(first);
            }
        }
#pragma omp simd
        for (int i = first; i < end; ++i) {
            value[i] = valueOf(i) + dt * potential[i];
            move[i] = moveOf(i);
        }
        served_ = std::max(served_, end);
    }

private:
    const StepInput& input_;
    int served_ = 0; ///< Nodes below this one have had an offer.
};

// Neighbouring cells mostly share their whole move, so they are copied in runs.
MFG_VECTOR_KERNEL void keepLeast(const StepInput& input, const CellMinima& minima) {
    Envelope envelope(input);
    int node = 0;
    for (int cell = 0; cell < input.cells;) {
        const int wholeMove = minima.wholeMove[cell];
        const int end = endOfRun(minima.wholeMove, cell, input.cells);
        envelope.offerNode(cell, node, cell - wholeMove);
        envelope.offerCells(minima, wholeMove, cell - wholeMove, end - wholeMove);
        node = end - wholeMove;
        cell = end;
    }
    envelope.offerNode(input.cells, node, input.cells + 1);
}

/// The same where agents start between the nodes. A cell's best move is still the same for all, but it now
/// serves any number of them.
template <class CostOfMove>
void keepLeastWithDecay(const StepInput& input, const CellMinima& minima, const CostOfMove& costOfMove) {
    Envelope envelope(input);
    const double* next = input.rows.nextValue;
    const auto firstNodeFrom = [&](double start) {
        return static_cast<int>(std::clamp(std::ceil(start / input.kept), 0.0, input.cells + 1.0));
    };
    const auto offerNode = [&](int target, int first, int end) {
        envelope.offer(
            first, end, [&](int i) { return next[target] + costOfMove(target - input.kept * i); },
            [&](int i) { return static_cast<double>(target - i); });
    };
    int node = 0;
    for (int cell = 0; cell < input.cells; ++cell) {
        const double move = minima.move[cell];
        const int within = firstNodeFrom(cell - move);
        offerNode(cell, node, within);
        node = firstNodeFrom(cell + 1 - move);
        const double slope = next[cell + 1] - next[cell];
        const double atZero = minima.value[cell] + slope * (minima.wholeMove[cell] - cell);
        envelope.offer(
            within, node, [&](int i) { return atZero + slope * input.kept * i; },
            [&](int i) { return std::clamp(input.kept * i + move, 1.0 * cell, cell + 1.0) - i; });
    }
    offerNode(input.cells, node, input.cells + 1);
}

} // namespace

BackwardStep::BackwardStep(const Impact& impact, double dx, double dt, int nodes)
    : impact_(impact), dx_(dx), dt_(dt), cells_(nodes - 1), cellValue_(static_cast<std::size_t>(cells_)),
      cellMove_(cellValue_.size()), cellWholeMove_(cellValue_.size()) {
    costOfWholeMove_.resize(2 * cellValue_.size() + 1);
}

void BackwardStep::setDt(double dt, double kept, double keptInflow) {
    kept_ = std::max(kept, 1e-12);
    keptInflow_ = keptInflow;
    if (std::exchange(dt_, dt) != dt)
        knownMoves_ = {1, 0};
}

void BackwardStep::operator()(double price, const BackwardRows& rows) {
    const StepInput input{price, dx_, dt_, cells_, rows, costOfWholeMove_.data() + cells_};
    const CellMinima minima{cellValue_.data(), cellMove_.data(), cellWholeMove_.data()};
    if (const QuadraticImpact* quadratic = impact_.quadratic())
        vectorised<minimiseWithQuadratic>()(*quadratic, input, minima.value, minima.move, minima.wholeMove);
    else
        vectorised<minimiseWithTable>()(*impact_.table(), input, minima.value, minima.move, minima.wholeMove);
    const auto [least, most] = vectorised<rangeWithZero>()(minima.wholeMove, cells_);
    double* costs = costOfWholeMove_.data() + cells_;
    const auto learn = [&](int move) { costs[move] = dt_ * impact_.cost(move * dx_ / dt_); };
    while (knownMoves_.first > std::max(least, -cells_))
        learn(--knownMoves_.first);
    while (knownMoves_.second < std::min(most, cells_))
        learn(++knownMoves_.second);
    vectorised<keepLeast>()(input, minima);
}

void BackwardStep::operator()(double price, const TradeConstraints& constraints, double violationPenalty,
                              const BackwardRows& rows) {
    if (constraints.isConvexAt(price + impact_.slope(0)) || constraints.maxBuy == 0 ||
        constraints.maxSell == 0) {
        minimiseWithin(constraints, price, constraints, violationPenalty, rows);
        return;
    }
    otherValue_.resize(cells_ + 1);
    otherMove_.resize(cells_ + 1);
    TradeConstraints selling = constraints;
    TradeConstraints buying = constraints;
    selling.maxBuy = buying.maxSell = 0;
    minimiseWithin(selling, price, constraints, violationPenalty, rows);
    minimiseWithin(buying, price, constraints, violationPenalty,
                   {rows.nextValue, rows.potential, otherValue_.data(), otherMove_.data()});
    for (int i = 0; i <= cells_; ++i) {
        if (otherValue_[i] < rows.value[i]) {
            rows.value[i] = otherValue_[i];
            rows.move[i] = otherMove_[i];
        }
    }
}

void BackwardStep::minimiseWithin(const TradeConstraints& searched, double price,
                                  const TradeConstraints& constraints, double violationPenalty,
                                  const BackwardRows& rows) {
    // The price is part of each move's cost here, so the step itself is told of none.
    double* costs = costOfWholeMove_.data() + cells_;
    const StepInput input{0, dx_ / keptInflow_, dt_, cells_, rows, costs, kept_};
    const CellMinima minima{cellValue_.data(), cellMove_.data(), cellWholeMove_.data()};
    if (const TwoSidedImpact* sides = impact_.twoSided())
        vectorised<minimiseWithTwoSides>()(*sides, searched, price, input, minima);
    else
        minimiseWithLimitedTable(*impact_.table(), searched, price, input, minima);

    const Interval possible{constraints.inflowAt(-constraints.maxSell),
                            constraints.inflowAt(constraints.maxBuy)};
    const auto costOfMove = [&](double move) {
        const double inflow = move * (input.dx / dt_);
        return dt_ * (TradeCost{impact_, constraints}(constraints.rateFor(inflow), price) +
                      violationPenalty * std::max({0.0, possible.min - inflow, inflow - possible.max}));
    };
    if (kept_ != 1) {
        keepLeastWithDecay(input, minima, costOfMove);
        return;
    }
    const auto [least, most] = vectorised<rangeWithZero>()(minima.wholeMove, cells_);
    for (int move = std::max(least, -cells_); move <= std::min(most, cells_); ++move)
        costs[move] = costOfMove(move);
    vectorised<keepLeast>()(input, minima);
}

GroupStep::GroupStep(const Group& group, const Grid& grid, Padding padding)
    : group_(group), firstHoldings_(grid.x(-padding.left)),
      kernel_(group.impact, grid.dx(), grid.dt(), grid.columns(padding)),
      nothing_(Series::Zero(grid.columns(padding))) {}

void GroupStep::operator()(int step, double price, Series& next, const double* potential,
                           const double* before, Series& value, double* move) {
    const StepTree& steps = *group_.steps;
    const double dt = steps.dtOf(step);
    // x′ = exp(−δ·dt)·x + keptTime·inflow. Counted from the first node, that node's own decay is like more
    // usage.
    kernel_.setDt(dt, std::exp(-group_.frictions.decay() * dt), group_.keptTimeOf(step) / dt);
    double* const planned = move;
    const auto minimise = [&](const double* holdingCost) {
        const BackwardRows rows{next.data(), holdingCost, value.data(), planned};
        if (group_.constrained)
            kernel_(price, group_.constraintsOn(step).at(firstHoldings_), group_.violationPenaltyOn(step),
                    rows);
        else
            kernel_(price, rows);
    };
    // A centred step costs dt·(V(x_k) + V(x_k+1))/2, the trapezoid rule. Both halves that fall on x_k are
    // charged here, so the value holds half of the step before too.
    const double own = group_.centred ? dt / 2 : dt;
    const double earlier = group_.centred && steps[step].parent >= 0 ? steps.dtOf(steps[step].parent) / 2 : 0;
    const Grid& grid = group_.grid;
    if (grid.discount == 0 && own + earlier == dt && (earlier == 0 || before == potential)) {
        minimise(potential);
        return;
    }
    // Trades are paid for in the money of the step's middle, if it is centred, and holding in that of its
    // start.
    const double paidAfter = dt - own;
    if (grid.discount != 0)
        next *= grid.discountOver(dt - paidAfter);
    minimise(nothing_.data());
    const auto row = [&](const double* cost) { return Eigen::Map<const Series>(cost, value.size()); };
    value = value * grid.discountOver(paidAfter) + own * row(potential) + earlier * row(before);
}

} // namespace mfg

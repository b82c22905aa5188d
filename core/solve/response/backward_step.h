#pragma once

#include "core/market/group.h"

#include <vector>

namespace mfg {

/// The rows that one backward step reads and writes, each with one entry per node.
struct BackwardRows {
    const double* nextValue;
    const double* potential;
    double* value;
    double* move; ///< The best move, in cells: rate·dt/dx.
};

/// One step of the Hamilton–Jacobi equation −∂u/∂t = min over a of [l(a) + ϖ·a + a·∂u/∂x] + V, between walls.
/// With I for linear interpolation,
///
///     value[i] = min over a of  I[nextValue](x_i + dt·a) + dt·(l(a) + price·a + potential[i])
///
/// The minimum is global and exact, and the leftmost on a tie. It takes O(nodes) when nextValue is convex.
class BackwardStep {
public:
    BackwardStep(const Impact& impact, double dx, double dt, int nodes);

    /// Decay keeps `kept` of the holdings through the step, and `keptInflow` of what flows in during it.
    void setDt(double dt, double kept = 1, double keptInflow = 1);

    void operator()(double price, const BackwardRows& rows);

    /// The same where a must keep to the constraints, and x changes by their inflow. An agent whom that would
    /// take through a wall stops there, and pays `violationPenalty` on each unit of the difference.
    void operator()(double price, const TradeConstraints& constraints, double violationPenalty,
                    const BackwardRows& rows);

private:
    /// Looks only for the minima within `searched`, which must make the cost convex in the inflow.
    void minimiseWithin(const TradeConstraints& searched, double price, const TradeConstraints& constraints,
                        double violationPenalty, const BackwardRows& rows);

    const Impact& impact_;
    double dx_;
    double dt_;
    double kept_ = 1;
    double keptInflow_ = 1;
    int cells_;
    std::vector<double> costOfWholeMove_;  ///< dt·l for moves of −cells … cells.
    std::pair<int, int> knownMoves_{1, 0}; ///< The first and the last for which that holds at present.
    std::vector<double> cellValue_;
    std::vector<double> cellMove_;
    std::vector<int> cellWholeMove_;
    Series otherValue_;
    Series otherMove_;
};

/// A group's step, with its frictions and the discount.
class GroupStep {
public:
    /// `grid` may have fewer steps in space than the group's.
    GroupStep(const Group& group, const Grid& grid, Padding padding);

    /// `potential` is V in this step, and `before` in the one before it. It may overwrite `next`.
    void operator()(int step, double price, Series& next, const double* potential, const double* before,
                    Series& value, double* move);

private:
    const Group& group_;
    double firstHoldings_;
    BackwardStep kernel_;
    Series nothing_;
};

} // namespace mfg

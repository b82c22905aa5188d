#pragma once

#include "core/market/grid.h"
#include "core/market/impact.h"

#include <vector>

namespace mfg {

/// The rows that one backward step reads and writes, each with one entry per node.
struct BackwardRows {
    const double* nextValue;
    const double* potential;
    double* value;
    double* move; ///< The best move, in cells: rate·dt/dx.
};

/// One step of the value function between walls:
///
///     value[i] = min over a of  I[nextValue](x_i + dt·a) + dt·(l(a) + price·a + potential[i])
///
/// The minimum is global and exact, and the leftmost on a tie. It takes O(nodes) when nextValue is convex.
class BackwardStep {
public:
    BackwardStep(const Impact& impact, double dx, double dt, int nodes);

    void operator()(double price, const BackwardRows& rows);

private:
    const Impact& impact_;
    double dx_;
    double dt_;
    int cells_;
    std::vector<double> costOfWholeMove_; ///< dt·l for moves of −cells … cells.
    std::vector<double> cellValue_;
    std::vector<double> cellMove_;
    std::vector<int> cellWholeMove_;
};

} // namespace mfg

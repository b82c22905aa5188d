#pragma once

#include "core/solve/clearing/buyers.h"

#include <Eigen/LU>

#include <deque>

namespace mfg {

/// Turns an imbalance into the price change that should remove it: the quadratic market's response,
/// corrected by BFGS with what the passes have shown. Each product costs O(time steps) a pair.
class PriceMetric {
public:
    class Restricted;

    PriceMetric(const StepTree& steps, std::size_t mostPairs, int furtherPrices = 0);

    void setStiffness(const Stiffness& stiffness, double dt);

    /// Records that raising the price by `step` lowered the imbalance by `drop`.
    void learn(Series step, Series drop);

    Series operator()(const Series& imbalance) const;

    /// The multiplications that all its products have taken.
    double work() const { return work_; }

    /// Roughly what an imbalance in one step does to that step's price.
    const Series& diagonal() const { return impact_; }

private:
    struct Pair {
        Series step;
        Series drop;
        double inverseProduct;
    };

    Series quadraticResponse(const Series& imbalance) const;

    std::vector<int> parents_; ///< Of the steps. Further prices have none.
    std::vector<int> parentsOfEnds_;
    int steps_;
    Series lengths_;
    std::size_t mostPairs_;
    Series impact_;
    Series holding_; ///< dt·(g″ + dt·Σ V″) over all that may follow a step.
    std::deque<Pair> pairs_;
    mutable double work_ = 0;
};

/// Solves (H + diag(extra))·x = b on the steps whose `extra` is finite, with x = 0 on the others. It writes
/// the metric H as the quadratic market's response plus a correction of low rank (Byrd, Nocedal and Schnabel,
/// 1994).
class PriceMetric::Restricted {
public:
    /// It holds until the metric changes.
    explicit Restricted(const PriceMetric& metric);

    void factorise(const Series& extra);
    Series solve(const Series& right) const;

private:
    using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

    /// The same without the correction, in place, for each column of the free steps' rows.
    template <class Columns>
    void solveQuadratic(Columns& columns) const;

    const PriceMetric& metric_;
    Rows directions_;
    Eigen::MatrixXd inverseCore_;
    std::vector<Eigen::Index> free_;
    std::vector<Eigen::Index>
        above_; ///< For each free step, the last free one before it, or one past them all.
    Series inverseLengths_;
    Series laterCurvature_; ///< For each free step, what one more unit held after it costs the later ones.
    Series inversePivot_;
    Rows freeDirections_;
    Rows solvedDirections_;
    Eigen::PartialPivLU<Eigen::MatrixXd> capacitance_;
};

} // namespace mfg

#pragma once

#include <Eigen/SparseCore>

#include <stop_token>

namespace mfg::variational {

/// A = L·D·Lᵀ without pivoting, for a symmetric matrix given by its upper triangle. Eigen has this, but
/// cannot be stopped in the seconds that a large one takes. Every function throws Cancelled.
class SparseLdl {
public:
    using Matrix = Eigen::SparseMatrix<double>;

    /// Makes room for the factor of any matrix with this pattern.
    SparseLdl(const Matrix& upper, std::stop_token stop);

    /// False if a pivot is zero.
    bool factorise(const Matrix& upper);

    Eigen::VectorXd solve(Eigen::VectorXd rightSide) const;

private:
    /// Leaves the columns in which L's `row` has entries at the end of `pattern_`, each before those that
    /// depend on it, and returns where they begin.
    int findPattern(const Matrix& upper, int row);

    std::stop_token stop_;
    Eigen::ArrayXi parent_; ///< In the elimination tree.
    Eigen::ArrayXi visitedBy_;
    Eigen::ArrayXi pattern_;
    Eigen::ArrayXi columnStart_;
    Eigen::ArrayXi columnEnd_;
    Eigen::ArrayXi rows_;
    Eigen::ArrayXd entries_;
    Eigen::ArrayXd pivots_;
};

} // namespace mfg::variational

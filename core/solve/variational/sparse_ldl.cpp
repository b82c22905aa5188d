#include "core/solve/variational/sparse_ldl.h"

#include "core/market/cancellation.h"

#include <numeric>
#include <utility>

namespace mfg::variational {

SparseLdl::SparseLdl(const Matrix& upper, std::stop_token stop)
    : stop_(std::move(stop)), parent_(Eigen::ArrayXi::Constant(upper.cols(), -1)), visitedBy_(parent_),
      pattern_(upper.cols()), columnStart_(Eigen::ArrayXi::Zero(upper.cols() + 1)), pivots_(upper.cols()) {
    const auto size = static_cast<int>(upper.cols());
    for (int row = 0; row < size; ++row)
        for (int place = findPattern(upper, row); place < size; ++place)
            ++columnStart_[pattern_[place] + 1];
    std::partial_sum(columnStart_.begin(), columnStart_.end(), columnStart_.begin());
    rows_.resize(columnStart_[size]);
    entries_.resize(columnStart_[size]);
}

int SparseLdl::findPattern(const Matrix& upper, int row) {
    throwIfStopped(stop_);
    auto begin = static_cast<int>(pattern_.size());
    visitedBy_[row] = row;
    for (Matrix::InnerIterator entry(upper, row); entry; ++entry) {
        int climbed = 0;
        for (int column = entry.index(); visitedBy_[column] != row; column = parent_[column]) {
            pattern_[climbed++] = column;
            visitedBy_[column] = row;
            if (parent_[column] < 0)
                parent_[column] = row;
        }
        while (climbed > 0)
            pattern_[--begin] = pattern_[--climbed];
    }
    return begin;
}

bool SparseLdl::factorise(const Matrix& upper) {
    const auto size = static_cast<int>(upper.cols());
    columnEnd_ = columnStart_;
    visitedBy_.setConstant(-1);
    Eigen::ArrayXd left = Eigen::ArrayXd::Zero(size); // What elimination has left of the present row.
    for (int row = 0; row < size; ++row) {
        for (Matrix::InnerIterator entry(upper, row); entry; ++entry)
            left[entry.index()] = entry.value();
        double pivot = std::exchange(left[row], 0);
        for (int place = findPattern(upper, row); place < size; ++place) {
            const int column = pattern_[place];
            const double value = std::exchange(left[column], 0);
            const int end = columnEnd_[column]++;
            for (int at = columnStart_[column]; at < end; ++at)
                left[rows_[at]] -= entries_[at] * value;
            rows_[end] = row;
            entries_[end] = value / pivots_[column];
            pivot -= entries_[end] * value;
        }
        if (pivot == 0)
            return false;
        pivots_[row] = pivot;
    }
    return true;
}

Eigen::VectorXd SparseLdl::solve(Eigen::VectorXd rightSide) const {
    Eigen::VectorXd& x = rightSide;
    for (Eigen::Index column = 0; column < x.size(); ++column) {
        throwIfStopped(stop_);
        for (int at = columnStart_[column]; at < columnEnd_[column]; ++at)
            x[rows_[at]] -= entries_[at] * x[column];
    }
    x.array() /= pivots_;
    for (Eigen::Index column = x.size() - 1; column >= 0; --column) {
        throwIfStopped(stop_);
        for (int at = columnStart_[column]; at < columnEnd_[column]; ++at)
            x[column] -= entries_[at] * x[rows_[at]];
    }
    return rightSide;
}

} // namespace mfg::variational

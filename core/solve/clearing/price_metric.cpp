#include "core/solve/clearing/price_metric.h"

#include <vector>

namespace mfg {
namespace {

/// At a kink BFGS drives an eigenvalue down to rounding, and the imbalance along it would never fall.
constexpr double keptShare = 1e-5;

} // namespace

void PriceMetric::setStiffness(const Stiffness& stiffness, double dt) {
    impact_ = stiffness.impact;
    holding_.resize(impact_.size());
    double later = stiffness.holding[impact_.size()];
    for (Eigen::Index k = impact_.size() - 1; k >= 0; --k) {
        holding_[k] = dt * later;
        later += dt * stiffness.holding[k];
    }
}

void PriceMetric::learn(Series step, Series drop) {
    const double product = (step * drop).sum();
    // Where demand did not move, the product is rounding noise.
    if (product <= 1e-10 * step.matrix().norm() * drop.matrix().norm())
        return;
    if (pairs_.size() == mostPairs_)
        pairs_.pop_front();
    pairs_.push_back({std::move(step), std::move(drop), 1 / product});
}

/// Row k is impact[k]·v[k] + Σⱼ holding[max(k, j)]·v[j].
Series PriceMetric::quadraticResponse(const Series& imbalance) const {
    Series change = impact_ * imbalance;
    double sum = 0;
    for (Eigen::Index k = 0; k < change.size(); ++k) {
        sum += imbalance[k];
        change[k] += holding_[k] * sum;
    }
    sum = 0;
    for (Eigen::Index k = change.size() - 1; k >= 0; --k) {
        change[k] += sum;
        sum += holding_[k] * imbalance[k];
    }
    return change;
}

Series PriceMetric::operator()(const Series& imbalance) const {
    std::vector<double> amounts(pairs_.size());
    Series rest = imbalance;
    for (std::size_t i = pairs_.size(); i-- > 0;) {
        amounts[i] = pairs_[i].inverseProduct * (pairs_[i].step * rest).sum();
        rest -= amounts[i] * pairs_[i].drop;
    }
    Series change = quadraticResponse(rest);
    for (std::size_t i = 0; i < pairs_.size(); ++i)
        change += (amounts[i] - pairs_[i].inverseProduct * (pairs_[i].drop * change).sum()) * pairs_[i].step;
    return change + keptShare * quadraticResponse(imbalance);
}

PriceMetric::Restricted::Restricted(const PriceMetric& metric) : metric_(metric) {
    const Eigen::Index count = std::ssize(metric.pairs_);
    directions_.resize(metric.impact_.size(), 2 * count);
    Eigen::MatrixXd drops(metric.impact_.size(), count);
    for (Eigen::Index n = 0; const Pair& pair : metric.pairs_) {
        const double scale = std::sqrt(pair.inverseProduct);
        drops.col(n) = scale * pair.drop;
        directions_.col(n) = scale * pair.step;
        directions_.col(count + n++) = scale * metric.quadraticResponse(pair.drop);
    }
    Eigen::MatrixXd products = directions_.transpose() * drops;
    products.topRows(count).triangularView<Eigen::StrictlyLower>().setZero();
    products.bottomRows(count).diagonal().array() += 1;
    inverseCore_ = Eigen::MatrixXd::Zero(2 * count, 2 * count);
    inverseCore_.rightCols(count) = -products;
    inverseCore_.bottomLeftCorner(count, count) = -products.topRows(count).transpose();
}

// The quadratic market is a control problem in one variable, the goods held, so Riccati's recursion solves
// it.
void PriceMetric::Restricted::factorise(const Series& extra) {
    free_.clear();
    for (Eigen::Index k = 0; k < extra.size(); ++k)
        if (std::isfinite(extra[k]))
            free_.push_back(k);
    laterCurvature_.resize(std::ssize(free_));
    inversePivot_.resize(std::ssize(free_));
    freeDirections_.resize(std::ssize(free_), directions_.cols());
    double curvature = 0;
    double counted = 0;
    for (Eigen::Index n = std::ssize(free_) - 1; n >= 0; --n) {
        const Eigen::Index k = free_[static_cast<std::size_t>(n)];
        curvature += (1 + keptShare) * (metric_.holding_[k] - counted);
        counted = metric_.holding_[k];
        const double own = (1 + keptShare) * metric_.impact_[k] + extra[k];
        laterCurvature_[n] = curvature;
        inversePivot_[n] = 1 / (own + curvature);
        curvature *= own * inversePivot_[n];
        freeDirections_.row(n) = directions_.row(k);
    }
    if (freeDirections_.size() == 0)
        return;
    solvedDirections_ = freeDirections_;
    solveQuadratic(solvedDirections_);
    capacitance_.compute(inverseCore_ + freeDirections_.transpose() * solvedDirections_);
}

template <class Columns>
void PriceMetric::Restricted::solveQuadratic(Columns& columns) const {
    using Row = Eigen::Matrix<double, 1, Columns::ColsAtCompileTime>;
    Row carried = Row::Zero(1, columns.cols());
    for (Eigen::Index n = columns.rows() - 1; n >= 0; --n) {
        columns.row(n) = (columns.row(n) + carried) * inversePivot_[n];
        carried -= laterCurvature_[n] * columns.row(n);
    }
    carried.setZero();
    for (Eigen::Index n = 0; n < columns.rows(); ++n) {
        columns.row(n) -= laterCurvature_[n] * inversePivot_[n] * carried;
        carried += columns.row(n);
    }
}

Series PriceMetric::Restricted::solve(const Series& right) const {
    Eigen::VectorXd part(std::ssize(free_));
    std::ranges::transform(free_, part.begin(), [&](Eigen::Index k) { return right[k]; });
    solveQuadratic(part);
    if (freeDirections_.size() > 0)
        part -= solvedDirections_ * capacitance_.solve(freeDirections_.transpose() * part);
    Series whole = Series::Zero(right.size());
    for (Eigen::Index n = 0; const Eigen::Index k : free_)
        whole[k] = part[n++];
    return whole;
}

} // namespace mfg

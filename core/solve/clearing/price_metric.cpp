#include "core/solve/clearing/price_metric.h"

#include <utility>
#include <vector>

namespace mfg {
namespace {

/// At a kink BFGS drives an eigenvalue down to rounding, and the imbalance along it would never fall.
constexpr double keptShare = 1e-5;

} // namespace

PriceMetric::PriceMetric(const StepTree& steps, std::size_t mostPairs, int furtherPrices)
    : steps_(steps.size()), lengths_(Series::Ones(steps.size() + furtherPrices)), mostPairs_(mostPairs) {
    for (int k = 0; k < steps.sizeWithEnds(); ++k)
        (k < steps.size() ? parents_ : parentsOfEnds_).push_back(steps[k].parent);
    parents_.resize(static_cast<std::size_t>(lengths_.size()), -1);
    for (int k = 0; k < steps.size(); ++k)
        lengths_[k] = steps[k].length;
}

void PriceMetric::setStiffness(const Stiffness& stiffness, double dt) {
    impact_ = stiffness.impact;
    Series later = Series::Zero(impact_.size());
    for (int end = steps_; const int parent : parentsOfEnds_)
        later[parent] += stiffness.holding[end++];
    for (int k = steps_ - 1; k >= 0; --k)
        if (const int parent = parents_[static_cast<std::size_t>(k)]; parent >= 0)
            later[parent] += later[k] + dt * stiffness.holding[k];
    holding_ = dt * later;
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

/// Row k is impact[k]·v[k] + Σⱼ holding[the later of k and j]·v[j], over the steps j that share a history
/// with k. Both count by their lengths.
Series PriceMetric::quadraticResponse(const Series& imbalance) const {
    const Series goods = lengths_ * imbalance;
    Series change = impact_ * imbalance;
    Series sums(goods.size());
    for (Eigen::Index k = 0; k < goods.size(); ++k) {
        const int parent = parents_[static_cast<std::size_t>(k)];
        sums[k] = (parent < 0 ? 0 : sums[parent]) + goods[k];
    }
    change += lengths_ * holding_ * sums;
    sums.setZero();
    for (Eigen::Index k = goods.size() - 1; k >= 0; --k)
        if (const int parent = parents_[static_cast<std::size_t>(k)]; parent >= 0)
            sums[parent] += sums[k] + holding_[k] * goods[k];
    return change + lengths_ * sums;
}

Series PriceMetric::operator()(const Series& imbalance) const {
    work_ += static_cast<double>(imbalance.size()) * (4 * static_cast<double>(pairs_.size()) + 60);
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
    const auto count = static_cast<Eigen::Index>(extra.isFinite().count());
    free_.clear();
    above_.clear();
    std::vector<Eigen::Index> lastFree(static_cast<std::size_t>(extra.size()));
    for (std::size_t k = 0; k < lastFree.size(); ++k) {
        const int parent = metric_.parents_[k];
        lastFree[k] = parent < 0 ? count : lastFree[static_cast<std::size_t>(parent)];
        if (std::isfinite(extra[static_cast<Eigen::Index>(k)])) {
            above_.push_back(std::exchange(lastFree[k], std::ssize(free_)));
            free_.push_back(static_cast<Eigen::Index>(k));
        }
    }
    inverseLengths_ = metric_.lengths_(free_).inverse();
    laterCurvature_.resize(count);
    inversePivot_.resize(count);
    freeDirections_ = directions_(free_, Eigen::indexing::all);

    Series passedUp = Series::Zero(count + 1);
    Series counted = passedUp;
    for (Eigen::Index n = count - 1; n >= 0; --n) {
        const Eigen::Index k = free_[static_cast<std::size_t>(n)];
        const Eigen::Index above = above_[static_cast<std::size_t>(n)];
        const double curvature = passedUp[n] + (1 + keptShare) * (metric_.holding_[k] - counted[n]);
        const double own =
            ((1 + keptShare) * metric_.impact_[k] + extra[k]) * inverseLengths_[n] * inverseLengths_[n];
        laterCurvature_[n] = curvature;
        inversePivot_[n] = 1 / (own + curvature);
        passedUp[above] += curvature * own * inversePivot_[n];
        counted[above] += metric_.holding_[k];
    }
    const auto rank = static_cast<double>(directions_.cols());
    metric_.work_ += static_cast<double>(count) * (rank * (rank + 20) + 100) + rank * rank * rank / 3;
    if (freeDirections_.size() == 0)
        return;
    solvedDirections_ = freeDirections_;
    solveQuadratic(solvedDirections_);
    capacitance_.compute(inverseCore_ + freeDirections_.transpose() * solvedDirections_);
}

template <class Columns>
void PriceMetric::Restricted::solveQuadratic(Columns& columns) const {
    Columns carried = Columns::Zero(columns.rows() + 1, columns.cols());
    for (Eigen::Index n = columns.rows() - 1; n >= 0; --n) {
        columns.row(n) = (inverseLengths_[n] * columns.row(n) + carried.row(n)) * inversePivot_[n];
        carried.row(above_[static_cast<std::size_t>(n)]) +=
            carried.row(n) - laterCurvature_[n] * columns.row(n);
    }
    carried.row(columns.rows()).setZero();
    for (Eigen::Index n = 0; n < columns.rows(); ++n) {
        const auto before = carried.row(above_[static_cast<std::size_t>(n)]);
        columns.row(n) -= laterCurvature_[n] * inversePivot_[n] * before;
        carried.row(n) = before + columns.row(n);
        columns.row(n) *= inverseLengths_[n];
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

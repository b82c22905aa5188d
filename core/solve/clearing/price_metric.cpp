#include "core/solve/clearing/price_metric.h"

#include <vector>

namespace mfg {
namespace {

constexpr std::size_t mostPairs = 500;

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
    if (pairs_.size() == mostPairs)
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
    // At a kink BFGS drives an eigenvalue down to rounding, and the imbalance along it would never fall.
    return change + 1e-5 * quadraticResponse(imbalance);
}

} // namespace mfg

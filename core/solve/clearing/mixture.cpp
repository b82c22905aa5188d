#include "core/solve/clearing/mixture.h"

#include "core/market/cancellation.h"

#include <Eigen/Cholesky>

#include <algorithm>
#include <set>

namespace mfg {
namespace {

class ActiveSet {
public:
    ActiveSet(std::vector<Cut>& cuts, const std::function<Series(const Series&)>& metric,
              const std::stop_token& stop)
        : cuts_(cuts), metric_(metric), stop_(stop), steps_(cuts.size()) {
        for (std::size_t j = 0; j < cuts.size(); ++j)
            if (cuts[j].weight > 0)
                activate(j);
    }

    Mixture solve() {
        // In exact arithmetic no set recurs; when one does, rounding has the last word.
        std::set<std::vector<std::size_t>> seen;
        do {
            while (!minimiseOnFace()) {
            }
            std::ranges::sort(active_);
        } while (seen.insert(active_).second && admitBestCut());
        minimiseOnFace(); // A second Newton step removes the rounding error of the first.
        return mixture();
    }

private:
    void activate(std::size_t j) {
        throwIfStopped(stop_);
        if (steps_[j].size() == 0)
            steps_[j] = metric_(cuts_[j].imbalance);
        active_.push_back(j);
    }

    Mixture mixture() const {
        const Eigen::Index size = cuts_.front().imbalance.size();
        Mixture sum{Series::Zero(size), Series::Zero(size)};
        for (const std::size_t j : active_) {
            sum.imbalance += cuts_[j].weight * cuts_[j].imbalance;
            sum.priceStep += cuts_[j].weight * steps_[j];
            sum.regret += cuts_[j].weight * cuts_[j].regret;
        }
        return sum;
    }

    /// The Newton step for the active weights. Working with differences from the heaviest cut keeps the
    /// sum at 1 and stays accurate when cuts are nearly equal.
    Eigen::VectorXd newtonStep() {
        std::iter_swap(active_.begin(),
                       std::ranges::max_element(active_, {}, [&](std::size_t j) { return cuts_[j].weight; }));
        const std::size_t pivot = active_.front();
        const Mixture current = mixture();
        const Eigen::Index free = std::ssize(active_) - 1;
        if (free == 0)
            return Eigen::VectorXd::Zero(1);
        Eigen::MatrixXd imbalances(current.imbalance.size(), free);
        Eigen::MatrixXd steps(current.imbalance.size(), free);
        Eigen::VectorXd gradient(free);
        for (Eigen::Index n = 0; n < free; ++n) {
            const std::size_t j = active_[static_cast<std::size_t>(n + 1)];
            imbalances.col(n) = cuts_[j].imbalance - cuts_[pivot].imbalance;
            steps.col(n) = steps_[j] - steps_[pivot];
            gradient[n] =
                steps.col(n).dot(current.imbalance.matrix()) + cuts_[j].regret - cuts_[pivot].regret;
        }
        Eigen::MatrixXd hessian(free, free);
        hessian.triangularView<Eigen::Lower>() = imbalances.transpose() * steps;
        hessian.triangularView<Eigen::StrictlyUpper>().setZero();
        const Eigen::VectorXd scale = hessian.diagonal().cwiseMax(1e-200).cwiseSqrt().cwiseInverse();
        hessian = scale.asDiagonal() * hessian * scale.asDiagonal();
        gradient = gradient.cwiseProduct(scale);

        Eigen::VectorXd change = Eigen::VectorXd::Zero(free + 1);
        Eigen::LLT<Eigen::MatrixXd> factors;
        for (int digits = 14; digits >= -2; digits -= 2) {
            hessian.diagonal().setConstant(1 + std::pow(10.0, -digits));
            if (factors.compute(hessian).info() == Eigen::Success) {
                change.tail(free) = -factors.solve(gradient).cwiseProduct(scale);
                break;
            }
        }
        change[0] = -change.sum();
        if (!change.allFinite())
            change.setZero();
        return change;
    }

    /// Steps toward the minimum over the active cuts. False if a weight reached zero first and was dropped.
    bool minimiseOnFace() {
        throwIfStopped(stop_);
        const Eigen::VectorXd change = newtonStep();
        const auto weight = [&](Eigen::Index n) -> double& {
            return cuts_[active_[static_cast<std::size_t>(n)]].weight;
        };
        double length = 1;
        Eigen::Index blocking = -1;
        for (Eigen::Index n = 0; n < change.size(); ++n) {
            if (weight(n) + length * change[n] < 0) {
                length = -weight(n) / change[n];
                blocking = n;
            }
        }
        double total = 0;
        for (Eigen::Index n = 0; n < change.size(); ++n) {
            weight(n) = n == blocking ? 0 : std::max(0.0, weight(n) + length * change[n]);
            total += weight(n);
        }
        for (Eigen::Index n = 0; n < change.size(); ++n)
            weight(n) /= total;
        std::erase_if(active_, [&](std::size_t j) { return cuts_[j].weight == 0; });
        return blocking < 0;
    }

    bool admitBestCut() {
        const Mixture current = mixture();
        double lowest = (1 - 1e-9) * ((current.imbalance * current.priceStep).sum() + current.regret);
        std::optional<std::size_t> best;
        for (std::size_t j = 0; j < cuts_.size(); ++j) {
            const double slope = (cuts_[j].imbalance * current.priceStep).sum() + cuts_[j].regret;
            if (cuts_[j].weight == 0 && slope < lowest) {
                lowest = slope;
                best = j;
            }
        }
        if (best)
            activate(*best);
        return best.has_value();
    }

    std::vector<Cut>& cuts_;
    const std::function<Series(const Series&)>& metric_;
    const std::stop_token& stop_;
    std::vector<Series> steps_; ///< The metric applied to each imbalance, once it is needed.
    std::vector<std::size_t> active_;
};

} // namespace

Mixture chooseMixture(std::vector<Cut>& cuts, const std::function<Series(const Series&)>& metric,
                      const std::stop_token& stop) {
    return ActiveSet(cuts, metric, stop).solve();
}

} // namespace mfg

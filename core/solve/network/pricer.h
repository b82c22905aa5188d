#pragma once

#include "core/solve/network/rollout.h"

namespace mfg::network {

/// What a network does along one path of the supply.
struct PathAnswer {
    Series price;     ///< At the start of each step.
    Series stepPrice; ///< Over each step.
    Series demand;    ///< At the start of each step.
    /// What trading at the margin would save, by Fenchel's inequality. With convex costs no other plan saves
    /// more.
    double exploitability = 0;
};

/// A network, and a second head that prices its trades without knowing the future. For each step and agent,
/// least squares fit the marginal cost of holding that is still to come to the state of the market. The price
/// is the one at which agents who face those costs buy the supply. A known supply has one path, and the fit
/// is exact.
class Pricer {
public:
    /// Fits the head to `paths` fresh ones. Throws Cancelled.
    Pricer(std::shared_ptr<const TrainingMarket> stage, GaussRule agents, Numbers weights, int paths,
           const std::stop_token& stop);

    PathAnswer along(const Series& deviation) const;
    /// The mean cost on the paths of the fit.
    double loss() const { return loss_; }
    /// The least and the most that an agent holds on them.
    Interval reach() const { return reach_; }
    const TrainingMarket& stage() const { return *stage_; }
    const Numbers& weights() const { return weights_; }

private:
    struct Fit {
        Eigen::Array3d centre;
        Eigen::Array3d inverseSize;
        Eigen::MatrixXd coefficients; ///< A column for each agent.
    };

    /// For each path: the deviation, the goods that it has brought, and the crowd's spread.
    Eigen::ArrayX3d stateAt(int step, const SupplyPaths& paths, const Field& holdings) const;

    std::shared_ptr<const TrainingMarket> stage_;
    GaussRule agents_;
    Numbers weights_;
    std::vector<Fit> fits_;
    double loss_ = 0;
    Interval reach_;
};

} // namespace mfg::network

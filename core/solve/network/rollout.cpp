#include "core/solve/network/rollout.h"

namespace mfg::network {

Rollout::Rollout(const TrainingMarket& stage, const GaussRule& agents, const Numbers& weights,
                 const SupplyPaths& paths)
    : holdings(stage.steps() + 1, paths.count() * agents.size()), rates(stage.steps(), holdings.cols()),
      holdingSlopes(stage.steps(), holdings.cols()), finalSlopes(holdings.cols()), stage_(stage),
      agents_(agents), paths_(paths.count()), policy_(weights, stage.steps(), paths_, agents.size()) {
    const Group& group = stage.market().agents();
    const int count = agents.size();
    const double dt = stage.dt();
    Differentiator potential(group.potential);
    policy_.read(stage.signalsOf(paths));
    holdings.row(0) = agents.points.replicate(paths_, 1).transpose();
    Columns<1> distances(1, holdings.cols());
    for (int k = 0; k < stage.steps(); ++k) {
        for (int n = 0; n < distances.cols(); ++n)
            distances[n] =
                static_cast<float>((holdings(k, n) - stage.meanHoldings(paths, k, n / count)) / stage.spread);
        rates.row(k) = stage.wishSize * policy_.wishes(k, distances).cast<double>().array();
        for (int path = 0; path < paths_; ++path) {
            auto own = rates.row(k).segment(Eigen::Index{path} * count, count);
            own += paths.supply(k, path) - (own * agents.weights.transpose()).sum();
        }
        holdings.row(k + 1) = holdings.row(k) + dt * rates.row(k);
        for (int n = 0; n < distances.cols(); ++n) {
            const Jet holding = potential(holdings(k, n) + dt / 2 * rates(k, n), group.grid.t(k) + dt / 2);
            holdingSlopes(k, n) = holding.slope;
            loss_ += agents.weights[n % count] * dt * (holding.value + group.impact.cost(rates(k, n)));
        }
    }
    Differentiator terminal(group.terminal);
    for (int n = 0; n < distances.cols(); ++n) {
        const Jet closing = terminal(holdings(stage.steps(), n));
        finalSlopes[n] = closing.slope;
        loss_ += agents.weights[n % count] * closing.value;
    }
    loss_ /= paths_;
}

Numbers Rollout::gradient() {
    const Impact& impact = stage_.market().agents().impact;
    const int count = agents_.size();
    const double dt = stage_.dt();
    const Series shares = agents_.weights.replicate(paths_, 1) / (paths_ * stage_.costSize);
    Series byHoldings = shares * finalSlopes;
    Series byRates(shares.size());
    for (int k = stage_.steps() - 1; k >= 0; --k) {
        const auto holding = dt * shares * holdingSlopes.row(k).transpose();
        byRates =
            dt *
            (shares * rates.row(k).transpose().unaryExpr([&](double rate) { return impact.slope(rate); }) +
             byHoldings + holding / 2);
        for (int path = 0; path < paths_; ++path) { // One agent's wish is taken from all the others.
            auto own = byRates.segment(Eigen::Index{path} * count, count);
            own -= agents_.weights * own.sum();
        }
        const Columns<1> byWishes = (stage_.wishSize * byRates).cast<float>().transpose();
        byHoldings +=
            holding + policy_.backThrough(k, byWishes).transpose().cast<double>().array() / stage_.spread;
    }
    return policy_.gradient();
}

} // namespace mfg::network

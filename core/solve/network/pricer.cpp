#include "core/solve/network/pricer.h"

#include "core/market/cancellation.h"
#include "core/solve/response/clearing_shift.h"

#include <Eigen/Cholesky>

namespace mfg::network {
namespace {

constexpr int termCount = 10;

/// Polynomials in the state, with a row for each path.
Eigen::MatrixXd termsOf(const Eigen::ArrayX3d& state, const Eigen::Array3d& centre,
                        const Eigen::Array3d& inverseSize) {
    const Eigen::ArrayX3d scaled = (state.rowwise() - centre.transpose()).rowwise() * inverseSize.transpose();
    const auto z = scaled.col(0);
    const auto g = scaled.col(1);
    const auto s = scaled.col(2);
    Eigen::ArrayXXd terms(state.rows(), termCount);
    terms << Series::Ones(state.rows()), z, g, z * g, g * g, z * z, g * g * g, z * g * g, s, s * g;
    return terms;
}

/// Terms in the next surprise, whose expectation is zero. They take up the noise, and are then left out.
Eigen::MatrixXd withSurprise(const Eigen::MatrixXd& terms, const Series& surprise) {
    Eigen::MatrixXd all(terms.rows(), termCount + 6);
    all << terms, terms.leftCols(5).array().colwise() * surprise, surprise.square() - 1;
    return all;
}

} // namespace

Pricer::Pricer(std::shared_ptr<const TrainingMarket> stage, GaussRule agents, Numbers weights, int paths,
               const std::stop_token& stop)
    : stage_(std::move(stage)), agents_(std::move(agents)), weights_(std::move(weights)),
      fits_(static_cast<std::size_t>(stage_->steps())) {
    const SupplyPaths drawn = stage_->draw(paths, {CounterRng::Use::Training, -1});
    const Rollout rollout(*stage_, agents_, weights_, drawn);
    loss_ = rollout.loss();
    reach_ = {rollout.holdings.minCoeff(), rollout.holdings.maxCoeff()};
    const auto byPath = [&](const auto& row) -> Eigen::MatrixXd {
        return row.reshaped(agents_.size(), drawn.count()).transpose();
    };

    const std::optional<SupplyRisk>& risk = stage_->market().risk;
    Eigen::MatrixXd toCome = byPath(rollout.finalSlopes);
    for (int k = stage_->steps() - 1; k >= 0; --k) {
        throwIfStopped(stop);
        Fit& fit = fits_[static_cast<std::size_t>(k)];
        const Eigen::ArrayX3d state = stateAt(k, drawn, rollout.holdings);
        fit.centre = state.colwise().mean();
        const Eigen::Array3d size =
            (state.rowwise() - fit.centre.transpose()).square().colwise().mean().sqrt();
        // A spread that hardly depends on the path holds nothing but rounding.
        fit.inverseSize = (size > Eigen::Array3d(0, 0, 1e-3 * fit.centre[2])).select(size.inverse(), 0);
        const Eigen::MatrixXd terms = termsOf(state, fit.centre, fit.inverseSize);
        const Eigen::MatrixXd all = risk && k + 1 < stage_->steps()
                                        ? withSurprise(terms, (drawn.deviation.row(k + 1) -
                                                               risk->remainder() * drawn.deviation.row(k)) /
                                                                  risk->shockSize())
                                        : terms;
        Eigen::MatrixXd products = all.transpose() * all;
        products.diagonal().tail(all.cols() - 1).array() += 1e-6 * drawn.count();
        fit.coefficients = products.ldlt().solve(all.transpose() * toCome).topRows(termCount);
        toCome = terms * fit.coefficients + stage_->dt() * byPath(rollout.holdingSlopes.row(k));
    }
}

Eigen::ArrayX3d Pricer::stateAt(int step, const SupplyPaths& paths, const Field& holdings) const {
    Eigen::ArrayX3d state(paths.count(), 3);
    for (int path = 0; path < paths.count(); ++path) {
        const auto own =
            holdings.row(step).segment(Eigen::Index{path} * agents_.size(), agents_.size()).transpose();
        state.row(path) << paths.deviation(step, path), paths.goods(step, path),
            std::sqrt((agents_.weights * (own - stage_->meanHoldings(paths, step, path)).square()).sum());
    }
    return state;
}

PathAnswer Pricer::along(const Series& deviation) const {
    const Market& market = stage_->market();
    const Impact& impact = market.agents().impact;
    const SupplyPaths path = stage_->pathsOf(deviation);
    const Rollout rollout(*stage_, agents_, weights_, path);
    PathAnswer answer{Series(deviation.size()), Series(deviation.size()), Series(deviation.size())};
    for (int k = 0; k < deviation.size(); ++k) {
        const Fit& fit = fits_[static_cast<std::size_t>(k)];
        const Series after =
            (termsOf(stateAt(k, path, rollout.holdings), fit.centre, fit.inverseSize) * fit.coefficients)
                .transpose();
        const Series during = stage_->dt() * rollout.holdingSlopes.row(k);
        const Series marginalValue = -after - during / 2;
        const Series rates = rollout.rates.row(k);
        const double supply = market.supply.expected[k] + deviation[k];
        answer.price[k] = clearingShift(impact, -after - during, agents_.weights, supply);
        answer.stepPrice[k] = clearingShift(impact, marginalValue, agents_.weights, path.supply(k, 0));
        answer.demand[k] = (agents_.weights * rates).sum() + supply - path.supply(k, 0);
        for (int n = 0; n < rates.size(); ++n) {
            const double gain = marginalValue[n] - answer.stepPrice[k];
            const auto gainAt = [&](double rate) { return gain * rate - impact.cost(rate); };
            answer.exploitability += stage_->dt() * agents_.weights[n] *
                                     std::max(0.0, gainAt(impact.bestTrade(gain).rate) - gainAt(rates[n]));
        }
    }
    return answer;
}

} // namespace mfg::network

#include "core/solve/network/stage.h"

#include "core/market/quadrature.h"

namespace mfg::network {
namespace {

/// How quickly agents would close in on the mean, were their costs quadratic with these mean curvatures.
double briskness(const Market& market, const Series& mean, double spread, double impact) {
    const Timeline& timeline = market.timeline;
    const auto bend = [&](Differentiator& cost, int step) {
        const double time = timeline.t(step) - timeline.dt() / 2;
        return (cost(mean[step] + 2 * spread, time).slope - cost(mean[step] - 2 * spread, time).slope) /
               (4 * spread);
    };
    Differentiator potential(market.agents().potential);
    Differentiator terminal(market.agents().terminal);
    double holding = 0;
    for (int k = 1; k <= timeline.timeSteps; ++k)
        holding += bend(potential, k) / timeline.timeSteps;
    const double closing = bend(terminal, timeline.timeSteps);
    const double rate =
        std::sqrt(std::max(holding, 0.0) / impact) + closing / (impact + closing * timeline.horizon / 4);
    return std::clamp(std::isfinite(rate) ? rate : 0, 0.3 / timeline.horizon, 0.5 / timeline.dt());
}

} // namespace

TrainingMarket::TrainingMarket(std::shared_ptr<const Market> market, const std::stop_token& stop)
    : density(measureDensity(*market)), market_(std::move(market)), calmMean_(steps() + 1) {
    const Group& agents = market_->agents();
    if (density.shares.size() == 0) // It is too narrow for the quadrature, but the grid's nodes found it.
        density = {agents.grid.holdings(), agents.initialMass};
    calmSupply_ = SupplyCurve(*market_->supplyCurve)
                      .meansOver(market_->timeline, 1e-8 * market_->volume, halvingsOfAStep, stop);
    calmMean_[0] = density.mean();
    for (int k = 0; k < steps(); ++k)
        calmMean_[k + 1] = calmMean_[k] + dt() * calmSupply_[k];

    spread = std::max(std::sqrt((density.shares * (density.holdings - density.mean()).square()).sum()),
                      1e-3 * agents.grid.domain.width());
    const double rate = std::max(spread / agents.grid.horizon, std::sqrt(calmSupply_.square().mean()));
    const double impact = (agents.impact.slope(rate) - agents.impact.slope(-rate)) / (2 * rate);
    wishSize = spread * briskness(*market_, calmMean_, spread, impact);
    costSize = impact * wishSize * spread;

    const SupplyPaths some = draw(32, {CounterRng::Use::Training, 0});
    const Field means = some.goods.colwise() + calmMean_.head(steps());
    supplyRange_ = {some.supply.minCoeff() - 1e-6 * rate, some.supply.maxCoeff() + 1e-6 * rate};
    meanRange_ = {means.minCoeff() - 1e-6 * spread, means.maxCoeff() + 1e-6 * spread};
}

SupplyPaths TrainingMarket::pathsOf(Field deviation) const {
    const double brought = market_->risk ? market_->risk->goods() : 0;
    SupplyPaths paths{{},
                      (brought / dt() * deviation).colwise() + calmSupply_,
                      Field::Zero(deviation.rows(), deviation.cols())};
    for (int k = 1; k < steps(); ++k)
        paths.goods.row(k) = paths.goods.row(k - 1) + brought * deviation.row(k - 1);
    paths.deviation = std::move(deviation);
    return paths;
}

SupplyPaths TrainingMarket::draw(int count, CounterRng rng) const {
    const std::optional<SupplyRisk>& risk = market_->risk;
    Field deviation = Field::Zero(steps(), risk ? count : 1);
    for (int k = 1; risk && k < steps(); ++k) {
        for (int path = 0; path < count; path += 2) {
            deviation(k, path) = risk->remainder() * deviation(k - 1, path) +
                                 risk->shockSize() * rng.normal(std::int64_t{k} * count + path);
            deviation(k, path + 1) = -deviation(k, path);
        }
    }
    return pathsOf(std::move(deviation));
}

Columns<signalCount> TrainingMarket::signalsOf(const SupplyPaths& paths) const {
    const auto scaled = [](double value, Interval range) {
        return 4 * (value - range.centre()) / range.width();
    };
    Columns<signalCount> seen(signalCount, steps() * paths.count());
    for (int k = 0, column = 0; k < steps(); ++k) {
        const double time = (k + 0.5) / steps();
        for (int path = 0; path < paths.count(); ++path)
            seen.col(column++) =
                Eigen::Vector<double, signalCount>(4 * time - 2, 4 * std::sqrt(1 - time) - 2.5,
                                                   scaled(paths.supply(k, path), supplyRange_),
                                                   scaled(meanHoldings(paths, k, path), meanRange_), 1)
                    .cast<float>();
    }
    return seen;
}

} // namespace mfg::network

#include "core/analysis/fitting/agreement.h"

#include "core/market/polyline.h"

namespace mfg {

Observations::Observations(const ObservedPrice& all, double horizon) {
    const std::vector<double>& when = all.times.get();
    const auto first = std::ranges::lower_bound(when, -1e-9 * horizon) - when.begin();
    const auto end = std::ranges::upper_bound(when, (1 + 1e-9) * horizon) - when.begin();
    times = Eigen::Map<const Series>(when.data() + first, end - first);
    values = Eigen::Map<const Series>(all.values.get().data() + first, end - first);
}

Series Observations::modelled(const Timeline& timeline, const Series& price) const {
    const Series rows = timeline.times(timeline.timeSteps);
    const auto count = static_cast<std::size_t>(rows.size());
    return times.unaryExpr(
        [line = Polyline{{rows.data(), count}, {price.data(), count}}](double t) { return line.at(t); });
}

Agreement::Agreement(const Observations& observed, const Timeline& timeline, const Series& price)
    : leftOver(observed.values - observed.modelled(timeline, price)) {
    if (leftOver.size() == 0)
        return;
    rmse = std::sqrt(leftOver.square().mean());
    if (observed.values.maxCoeff() > observed.values.minCoeff())
        rSquared = 1 - rmse * rmse / (observed.values - observed.values.mean()).square().mean();
}

} // namespace mfg

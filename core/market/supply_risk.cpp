#include "core/market/supply_risk.h"

#include "core/market/cancellation.h"

#include <bit>

namespace mfg {

SupplyRisk::SupplyRisk(const Timeline& timeline, double reversion, double volatility)
    : steps_(timeline.timeSteps) {
    const double dt = timeline.dt();
    const double fading = reversion * dt;
    remainder_ = std::exp(-fading);
    goods_ = dt * meanRemainder(fading);
    goodsTime_ =
        dt * dt * (std::abs(fading) < 1e-5 ? 0.5 - fading / 6 : (1 - meanRemainder(fading)) / fading);
    shockSize_ = volatility * std::sqrt(dt * meanRemainder(2 * fading));
}

Series SupplyRisk::drawShocks(CounterRng rng, const std::stop_token& stop) const {
    // Detail a thousand times finer than a step no longer shows in its variance.
    const int halvings = static_cast<int>(std::bit_width(static_cast<unsigned>(steps_))) + 10;
    Series shocks = Series::Zero(steps_);
    double before = 0;
    for (int k = 1; k < steps_; ++k) {
        throwIfStopped(stop);
        const double position = rng.brownian(1.0 * k / steps_, halvings);
        shocks[k] = shockSize_ * std::sqrt(steps_) * (position - before);
        before = position;
    }
    return shocks;
}

Series SupplyRisk::deviationAfter(const Series& shocks) const {
    Series deviation = shocks;
    for (int k = 1; k < steps_; ++k)
        deviation[k] += remainder_ * deviation[k - 1];
    return deviation;
}

} // namespace mfg

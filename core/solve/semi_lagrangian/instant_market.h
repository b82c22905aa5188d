#pragma once

#include "core/solve/semi_lagrangian/step_demand.h"
#include "core/solve/spot_market.h"

namespace mfg {

/// The market at one instant, with the demand that the scheme found near it.
class InstantMarket {
public:
    /// `demands` has one entry for each group. `price` is where to begin, and `stuckWithin` the prices at
    /// which those who were stuck are known to stay so.
    InstantMarket(const Market& market, std::vector<StepDemand> demands, double price, Interval stuckWithin)
        : market_(market), demands_(std::move(demands)), price_(price), stuckWithin_(stuckWithin) {}

    /// Those who were stuck give way beyond the prices at which they are known to stay so.
    double rateAt(const Group& group, double price) const {
        constexpr double slightly =
            1e-3; // Or a rounding error would throw the price across their whole range.
        const StepDemand& demand = demands_[static_cast<std::size_t>(group.index)];
        const double held = std::clamp(price, stuckWithin_.min, stuckWithin_.max);
        const double pull = held - price + slightly * (price_ - held);
        return group.size == 0
                   ? 0
                   : demand.constraints().allowed(demand(price) + demand.stuck() * pull / group.curvature);
    }

    double demandAt(double price) const {
        double demand = 0;
        for (const Group& group : market_.groups)
            demand += group.size * rateAt(group, price);
        return demand;
    }

    /// The price at which the demand meets a fixed supply and whatever else is offered.
    double priceFor(Instant instant, double supply, SpotMarket& spot) const {
        return spot
            .priceFor(
                instant, [&](double price) { return demandAt(price) - supply; }, price_)
            .value_or(price_);
    }

    /// From now on even those who were stuck answer any departure from this price.
    void loosen(double price) {
        price_ = price;
        stuckWithin_ = {price, price};
    }

private:
    const Market& market_;
    std::vector<StepDemand> demands_;
    double price_;
    Interval stuckWithin_;
};

} // namespace mfg

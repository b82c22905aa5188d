#pragma once

#include "core/market/counter_rng.h"
#include "core/market/grid.h"

#include <stop_token>

namespace mfg {

/// How a random supply strays from the expected one: dZ = −reversion·Z·dt + volatility·dW. Each step's news
/// arrives at its start, as one shock, and then fades.
class SupplyRisk {
public:
    SupplyRisk(const Timeline& timeline, double reversion, double volatility);

    /// One for each time step; the first is zero. Throws Cancelled.
    Series drawShocks(CounterRng rng, const std::stop_token& stop = {}) const;

    /// Z at the start of each step.
    Series deviationAfter(const Series& shocks) const;

    double shockSize() const { return shockSize_; }

    /// Over one step, for Z = 1 at its start: what remains of Z, the goods that it brings, and their integral
    /// in time.
    double remainder() const { return remainder_; }
    double goods() const { return goods_; }
    double goodsTime() const { return goodsTime_; }

private:
    int steps_;
    double remainder_;
    double goods_;
    double goodsTime_;
    double shockSize_;
};

} // namespace mfg

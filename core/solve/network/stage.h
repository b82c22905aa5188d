#pragma once

#include "core/market/initial_density.h"
#include "core/market/market.h"
#include "core/solve/network/policy.h"

namespace mfg::network {

/// Some paths of the supply. Each array has a row for each step and a column for each path.
struct SupplyPaths {
    Field deviation; ///< From the expected supply, at the step's start.
    Field supply;    ///< The mean over the step.
    Field goods;     ///< What the deviation has added to mean holdings by the step's start.

    int count() const { return static_cast<int>(deviation.cols()); }
};

/// A market as the network sees it: the supply's paths, and the sizes that bring all its numbers near 1.
class TrainingMarket {
public:
    /// Throws Cancelled.
    TrainingMarket(std::shared_ptr<const Market> market, const std::stop_token& stop);

    const Market& market() const { return *market_; }
    int steps() const { return market_->timeline.timeSteps; }
    double dt() const { return market_->timeline.dt(); }

    /// `deviation` has a column for each path.
    SupplyPaths pathsOf(Field deviation) const;
    /// In pairs that mirror each other. A known supply has just one, whatever the count.
    SupplyPaths draw(int count, CounterRng rng) const;
    Columns<signalCount> signalsOf(const SupplyPaths& paths) const;
    double meanHoldings(const SupplyPaths& paths, int step, int path) const {
        return calmMean_[step] + paths.goods(step, path);
    }

    DensityPoints density;
    double spread = 1; ///< Of holdings at the start, which is the unit of an agent's distance from the mean.
    double wishSize = 1; ///< The rate that a wish of 1 stands for.
    double costSize = 1; ///< What trading at that rate would cost for as long as it is needed.

private:
    std::shared_ptr<const Market> market_;
    Series calmSupply_;
    Series calmMean_;
    Interval supplyRange_;
    Interval meanRange_;
};

} // namespace mfg::network

#pragma once

#include "core/solve/clearing/mixture.h"
#include "core/solve/clearing/price_metric.h"

namespace mfg {

/// The outside supply's part in the bundle method. Its curves are known, so they enter each small programme
/// exactly, never through cuts. Regrets and surpluses are discounted, and per dt.
class Offers {
public:
    explicit Offers(const ClearingGoal& goal) : goal_(goal) {}

    /// What the last choice has them offer.
    const Series& quantity() const { return quantity_; }

    /// As chooseMixture(), with the metric `stride` times `metric`, but it also chooses the quantity. That is
    /// taken from the imbalance, and its regret at `centre` is added to the objective. Throws Cancelled.
    Mixture choose(std::vector<Cut>& cuts, const PriceMetric& metric, double stride, const Series& centre,
                   const std::stop_token& stop);

    double regretAt(const Series& price) const;

    /// How much more they gain at `price` than at `centre`.
    double riseInSurplus(const Series& centre, const Series& price) const;

    /// The price, put exactly on the jump wherever the quantity lies within one.
    Series onJumps(Series price) const;

private:
    const ClearingGoal& goal_;
    Series quantity_;
};

} // namespace mfg

#pragma once

#include "core/market/grid.h"

#include <functional>
#include <stop_token>
#include <vector>

namespace mfg {

/// A past best response, as a candidate for a share of the agents.
struct Cut {
    Series imbalance;  ///< Its demand less the supply.
    double regret = 0; ///< What following it costs at the best price so far, beyond the least cost, per dt.
    double weight = 0;
};

struct Mixture {
    Series imbalance;
    Series priceStep; ///< The metric applied to the imbalance.
    double regret = 0;
};

/// Chooses weights λ ≥ 0 that sum to 1 and minimise G·H(G)/2 + Σ λ·regret, where G = Σ λ·imbalance and H is
/// the metric. An active-set method, started from the weights that the cuts already have. Throws Cancelled.
Mixture chooseMixture(std::vector<Cut>& cuts, const std::function<Series(const Series&)>& metric,
                      const std::stop_token& stop);

} // namespace mfg

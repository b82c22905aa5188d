#pragma once

#include "core/market/group.h"
#include "core/market/settings_check.h"
#include "core/market/storage.h"
#include "core/market/supply_curve.h"
#include "core/market/supply_risk.h"

namespace mfg {

/// A scenario that has been checked and sampled: all that a solver needs. Threads may share it.
struct Market {
    Scenario scenario;
    Timeline timeline;
    GridSupply supply;
    std::vector<Group> groups;
    std::optional<Series> initialPrice;
    std::optional<double> pace;
    std::optional<Series> postedPrice;
    Series postedOnSteps; ///< As the supply's onSteps.
    double accuracy =
        0; ///< The mean error of the price to refine to, as a share of its mean size. Zero for none.
    std::optional<SupplyRisk> risk; ///< Set if the supply is random.
    /// The one group that a scenario can describe.
    const Group& agents() const { return groups.front(); }

    /// Whether the price is found by trying one after another, which is what a pace slows down.
    bool isSearched() const {
        return scenario.solver.method == Method::SemiLagrangian && !postedPrice && !risk;
    }
};

/// Throws InputError, naming the field, the value and the rule; or Cancelled.
Market buildMarket(const Scenario& scenario, const std::stop_token& stop = {});

} // namespace mfg

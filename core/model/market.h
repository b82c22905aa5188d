#pragma once

#include "core/model/impact.h"
#include "core/model/lattice.h"
#include "core/model/noise.h"
#include "core/model/settings_check.h"
#include "core/model/storage.h"
#include "core/model/supply_curve.h"
#include "core/model/supply_risk.h"

namespace mfg {

/// A scenario that has been checked and sampled: all that a solver needs. Threads may share it.
struct Market {
    Scenario scenario;
    Grid grid;
    GridSupply supply;
    Series initialMass;  ///< The share of agents on each node of the window; it sums to 1.
    Series meanHoldings; ///< What the supply leaves the average agent with, at every time up to the horizon.
    double typicalRate;  ///< The size of a brisk trade in this market's units.
    Impact impact;
    Formula potential;
    Formula terminal;
    std::shared_ptr<const Lattice> lattice;
    std::optional<Series> initialPrice;
    std::optional<double> pace;
    std::optional<Series> postedPrice;
    std::optional<SupplyRisk> risk; ///< Set if the supply is random.
    Noise noise;

    /// Whether the price is found by trying one after another, which is what a pace slows down.
    bool isSearched() const {
        return scenario.solver.method == Method::SemiLagrangian && !postedPrice && !risk;
    }

    bool isOpen() const { return scenario.boundary == Boundary::Open; }
};

/// Throws InputError, naming the field, the value and the rule; or Cancelled.
Market buildMarket(const Scenario& scenario, const std::stop_token& stop = {});

} // namespace mfg

#pragma once

#include "core/market/group.h"
#include "core/market/outside_supply.h"
#include "core/market/settings_check.h"
#include "core/market/storage.h"
#include "core/market/supply_curve.h"
#include "core/market/supply_risk.h"

namespace mfg {

/// A scenario that has been checked and sampled: all that a solver needs. Threads may share it.
struct Market {
    Scenario scenario;
    Timeline timeline;
    News news;
    std::shared_ptr<const StepTree> steps;
    GridSupply supply;
    std::vector<Group> groups;
    std::optional<Series> initialPrice;
    std::optional<double> pace;
    std::optional<Series> postedPrice;
    Series postedOnSteps; ///< As the supply's onSteps.
    double accuracy =
        0; ///< The mean error of the price to refine to, as a share of its mean size. Zero for none.
    std::optional<SupplyRisk> risk; ///< Set if the supply is random.
    OutsideSupply outside;
    bool postedBeyondBand = false; ///< The posted price was cut to the cap or the floor.

    /// The paper's kind: one group of size 1 with no frictions, a fixed supply, no news and no discounting.
    /// Its supply fixes its mean holdings.
    bool plain = true;

    double volume = 1;       ///< The size of a brisk trade by everyone together.
    double priceLevel = 1;   ///< The size of an ordinary price, …
    double highestPrice = 1; ///< … and of one that the costs can hardly exceed.

    /// The first group, which in a plain market is the only one.
    const Group& agents() const { return groups.front(); }
    const Group& group(int index) const { return groups[static_cast<std::size_t>(index)]; }
    int groupCount() const { return static_cast<int>(groups.size()); }

    /// From an entry for each step of the tree, those at the rows of the history on show.
    Series alongShownPath(const Series& atStarts) const {
        return news ? Series(atStarts(steps->rowsOf(news.shown))) : atStarts;
    }
    /// " in the history good/poor", as far as that is known in a step. Empty before any news.
    std::string historyAt(int step) const;
    /// What makes it other than plain, for a refusal: "groups", "a price cap". Empty if it is plain.
    std::string firstExtra() const;

    /// Whether the price is found by trying one after another, which is what a pace slows down.
    bool isSearched() const {
        return scenario.solver.method == Method::SemiLagrangian && !postedPrice && !risk;
    }
};

/// Throws InputError, naming the field, the value and the rule; or Cancelled.
Market buildMarket(const Scenario& scenario, const std::stop_token& stop = {});

} // namespace mfg

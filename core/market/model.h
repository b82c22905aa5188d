#pragma once

#include "core/market/group.h"
#include "core/market/outside_supply.h"
#include "core/market/supply_curve.h"
#include "core/market/supply_risk.h"

#include <algorithm>

namespace mfg {

/// A scenario that has been checked: the market itself, apart from any grid on which it is solved. It knows
/// its data at the rows, where results are given. Threads may share it.
struct Model {
    Scenario scenario;
    Timeline timeline;
    News news;
    std::shared_ptr<const StepTree> rows; ///< The timeline's steps, in every history.
    DataEvents events;
    std::shared_ptr<const StepTree> rowsCutAtEvents; ///< Without the news.
    std::shared_ptr<const SupplyCurve> supplyCurve;  ///< Copy it to use it.
    RowSupply supply;
    std::optional<SupplyRisk> risk; ///< Set if the supply is random.
    OutsideSupply outside;
    std::vector<GroupModel> groupModels;
    std::optional<Series> postedPrice;
    bool postedBeyondBand = false; ///< The posted price was cut to the cap or the floor.

    bool centred = false; ///< Each step's price and rates belong to its middle, not its start.
    std::optional<double> pace;
    double accuracy =
        0; ///< The mean error of the price to refine to, as a share of its mean size. Zero for none.

    // Guesses, which start searches and scale tolerances. No answer and no refusal rests on them.
    double volume = 1;       ///< The size of a brisk trade by everyone together.
    double priceLevel = 1;   ///< The size of an ordinary price, …
    double highestPrice = 1; ///< … and of one that the costs can hardly exceed.

    int groupCount() const { return static_cast<int>(groupModels.size()); }

    /// False without a crowd, and if every group is empty.
    bool hasAgents() const {
        return std::ranges::any_of(groupModels, [](const GroupModel& group) { return group.size > 0; });
    }
    /// Those that have agents and must refill. Each has a price of its own to be found: the worth of its
    /// leftovers.
    std::vector<int> refillingGroups() const;
    /// Of each row, in the history on show.
    std::vector<Instant> shownInstants() const;
    /// The grid of the results.
    GridSize resultGrid() const { return {scenario.solver.spaceSteps, timeline.timeSteps}; }

    /// From an entry for each step of the rows' tree, those at the rows of the history on show.
    Series alongShownPath(const Series& atStarts) const {
        return news ? Series(atStarts(rows->rowsOf(news.shown))) : atStarts;
    }

    /// " in the history good/poor", as far as that is known in a step. Empty before any news.
    std::string historyAt(const Step& step) const;

    /// The first thing that the paper's market lacks, for a method's refusal: "groups", "a price cap".
    /// Nothing for one group of size 1 with no frictions, a fixed supply, no news and no discounting.
    std::optional<std::string> beyondThePaper() const;

    /// Whether the price is found by trying one after another, which is what a pace slows down.
    bool isSearched() const {
        return scenario.solver.method == Method::SemiLagrangian && !postedPrice && !risk;
    }

    /// What the news add to the supply in each step of a tree: their means or, if `atStart`, their first
    /// values.
    Series shocksOn(const StepTree& steps, bool atStart, const std::stop_token& stop) const;
};

/// Throws InputError, naming the field, the value and the rule; or Cancelled.
Model buildModel(const Scenario& scenario, const std::stop_token& stop = {});

} // namespace mfg

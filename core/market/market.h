#pragma once

#include "core/market/model.h"
#include "core/market/settings_check.h"
#include "core/market/storage.h"

namespace mfg {

/// Whether steps end on the data's events. The paper's timing, the other methods and previews keep them even.
enum class Stepping { Even, OnEvents };

/// A model on one grid: all that a solver needs. Threads may share it.
struct Market : Model {
    GridSize gridSize;
    Stepping stepping;
    std::shared_ptr<const StepTree> steps;
    Series supplyOnSteps; ///< What must be cleared in each step: the mean if it is centred, and otherwise the
                          ///< first value.
    OfferSchedule offers;
    std::vector<Group> groups;
    std::optional<Series> initialPrice;
    Series postedOnSteps;

    const Group& group(int index) const { return groups.at(static_cast<std::size_t>(index)); }

    /// The one group of the paper's market, for the methods and formulas that know no other.
    const Group& agents() const { return groups.front(); }

    /// Of the groups that have any agents.
    double nodes() const;
};

/// About how many nodes discretise() would make, without padding.
double nodesOn(const Model& model, GridSize size, Stepping stepping);

/// Throws InputError if a formula fails on this grid or the grid is too large; or Cancelled.
Market discretise(Model model, GridSize size, Stepping stepping, const std::stop_token& stop = {});

/// The scenario's model on the scenario's grid. Throws InputError, naming the field, the value and the rule,
/// also if no price could clear it; or Cancelled.
Market buildMarket(const Scenario& scenario, const std::stop_token& stop = {},
                   Stepping stepping = Stepping::OnEvents);

// A market that differs in one way.

/// With more supply in every history: so much at each row, and so much on average over it.
Market withExtraSupply(Market market, const Series& atRows, const Series& overRows);

/// With `share` times each group's regularisation added to its impact.
Market withRegularisedImpacts(Market market, double share);

/// With a group's costs on a wider padding.
Market withCosts(Market market, int group, std::shared_ptr<const SampledCosts> costs);

Market withViolationPenalty(Market market, int group, double penalty);

} // namespace mfg

#pragma once

#include "core/analysis/accuracy/closed_form.h"
#include "core/analysis/accuracy/refinement.h"
#include "core/analysis/economics/sales.h"
#include "core/analysis/economics/welfare.h"
#include "core/analysis/experiments/random_supply.h"
#include "core/analysis/measures/observables.h"
#include "core/analysis/remedies.h"
#include "core/solve/semi_lagrangian/resampler.h"
#include "core/solve/solve.h"

#include <string>

namespace mfg {

/// All the histories of a market with news.
struct Branches {
    Trades trades;        ///< At the start of each step of the rows' tree.
    Series expectedPrice; ///< At each row.
    std::optional<Series> foresightPrice = {};
    std::optional<double> valueOfKnowing = {}; ///< Only once the report is completed.
};

/// A solution with everything that the window and the result files say about it.
struct Report {
    Solution solution;
    std::optional<ClosedForm> exact = {};
    std::optional<Errors> errors = {}; ///< Distances from `exact`. They are errors only if exactHolds().
    std::optional<Accuracy> accuracy = {};
    std::vector<std::string> warnings = {};
    std::optional<Remedy> remedy = {};   ///< For the first warning that has one.
    std::optional<Outlook> outlook = {}; ///< With a random supply.
    std::optional<Welfare> welfare = {};

    /// That of `exact` or, beyond the paper's market, of a closed form for the price alone that holds.
    std::optional<Series> exactPrice = {};

    std::optional<Branches> branches = {};

    Sales sales = {};
    Observables observables = {};
    bool priceIsStepped = false; ///< See isConstantOverRows().

    /// All that was spent on it: the first solve, those that refined and judged it, and those with foresight.
    struct Effort {
        double seconds = 0;
        int iterations = 0;
    } total = {};

    /// Whether there is a closed form, and the crowd keeps off any walls, which that ignores.
    bool exactHolds() const;

    const Market& market() const { return *solution.log.market; }
};

/// Throws the InputError with which solveMarket() would begin, if any.
void checkSolvable(const std::shared_ptr<const Market>& market);

/// Checks, solves and assesses a scenario. Throws InputError; Cancelled only before the solve has begun.
Report solveScenario(const Scenario& scenario, const SolveOptions& options = {});

/// The same for a market that is already checked.
Report solveMarket(const std::shared_ptr<const Market>& market, const SolveOptions& options = {});

// The two halves of that, for whoever wants a picture in between.

/// On the market's own grid, with no estimate of the error.
Report solveQuickly(const std::shared_ptr<const Market>& market, const SolveOptions& options = {});

/// Refines the answer as the market asks, and estimates its error. Throws Cancelled.
Report completed(Report report, const std::stop_token& stop = {},
                 const std::function<void(GridSize)>& onGrid = {});

/// Whether `scenario` only asks for another history of the same news, or another path of the same network.
bool differsOnlyInPath(const Report& report, Scenario scenario);
/// In that case, the report for it, at once. Throws InputError or Cancelled.
Report alongAnotherPath(const Report& report, const Scenario& scenario, const std::stop_token& stop = {});

} // namespace mfg

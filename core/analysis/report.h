#pragma once

#include "core/analysis/accuracy/closed_form.h"
#include "core/analysis/experiments/random_supply.h"
#include "core/analysis/remedies.h"
#include "core/solve/solve.h"

#include <string>

namespace mfg {

/// A solution with everything that the window and the result files say about it.
struct Report {
    Solution solution;
    std::optional<ClosedForm> exact = {};
    std::optional<Errors> errors = {};
    std::vector<std::string> warnings = {};
    std::optional<Remedy> remedy = {};   ///< For the first warning that has one.
    std::optional<Outlook> outlook = {}; ///< With a random supply.

    const Market& market() const { return *solution.history.market; }
};

/// Throws the InputError with which solveMarket() would begin, if any.
void checkSolvable(const std::shared_ptr<const Market>& market);

/// Checks, solves and assesses a scenario. Throws InputError; Cancelled only before the solve has begun.
Report solveScenario(const Scenario& scenario, const SolveOptions& options = {});

/// The same for a market that is already checked.
Report solveMarket(const std::shared_ptr<const Market>& market, const SolveOptions& options = {});

} // namespace mfg

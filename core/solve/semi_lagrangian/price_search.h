#pragma once

#include "core/solve/search.h"

namespace mfg {

using SchemeIterations = std::vector<std::shared_ptr<const SchemeSolution>>;

/// A search by the semi-Lagrangian scheme, on the market's own steps.
struct SchemeRun {
    SchemeIterations iterations; ///< Empty only if it diverged at once.
    Summary summary;             ///< Without what is measured on fields.
    double work = 0;             ///< In the units of workOfAPass().

    const SchemeSolution& answer() const { return *iterations.back(); }
};

/// Backward and forward passes, with the scenario's price update between them. Of the options it ignores
/// `onIteration`, and calls `onPass` instead. Throws Cancelled.
SchemeRun searchOnSteps(std::shared_ptr<const Market> market, const SolveOptions& options,
                        const std::function<void(const SchemeIterations&)>& onPass = {});

} // namespace mfg

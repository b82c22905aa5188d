#pragma once

#include "core/solve/solution.h"

#include <functional>

namespace mfg {

struct SolveOptions {
    /// Checked at every time step.
    std::stop_token stop = {};

    /// Called on the solving thread after each iteration.
    std::function<void(const History&)> onIteration = {};

    /// Replaces the scenario's first guess; one entry per time step.
    std::optional<Series> warmStart = {};
};

/// Finds the price that clears the market, by the semi-Lagrangian scheme. The summary says why it stopped.
Solution solve(std::shared_ptr<const Market> market, const SolveOptions& options = {});

} // namespace mfg

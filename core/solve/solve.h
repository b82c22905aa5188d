#pragma once

#include "core/solve/solution.h"

#include <functional>

namespace mfg {

struct SolveOptions {
    /// Checked at every time step.
    std::stop_token stop = {};

    /// Called on the solving thread after each iteration.
    std::function<void(const History&)> onIteration = {};

    /// Replaces the semi-Lagrangian scheme's first guess; one entry for each of its own steps, of which there
    /// may be any number.
    std::optional<Series> warmStart = {};

    /// Someone wants to see the search: it is paced and starts flat, unless told otherwise.
    bool watched = false;

    /// Cuts the scheme's search short, without the haste that a low iteration limit in the scenario brings.
    int mostIterations = std::numeric_limits<int>::max();

    /// Straight impacts are bent from the start, and not only once the search has failed without.
    bool bent = false;
};

/// Throws InputError, with the reason and a method that fits, if the scenario's method cannot solve it.
void checkMethodFits(const Market& market, const std::stop_token& stop = {});

/// Finds the price that clears the market, by the scenario's method. The summary says why it stopped.
/// A posted price is only answered, and a random supply counts as foreseen; solveMarket() makes it news.
/// Throws InputError as checkMethodFits() does.
Solution solve(std::shared_ptr<const Market> market, const SolveOptions& options = {});

} // namespace mfg

#pragma once

#include "core/solve/solution.h"

#include <functional>

namespace mfg {

struct SolveOptions {
    /// Checked at every time step.
    std::stop_token stop = {};

    /// Called on the solving thread after each iteration.
    std::function<void(const IterationLog&)> onIteration = {};

    /// Replaces the semi-Lagrangian scheme's first guess. It may be on any other steps.
    std::optional<StepPrice> warmStart = {};
    /// Someone wants to see the search: it is paced and starts flat, unless told otherwise.
    bool watched = false;

    /// Cuts the scheme's search or the network's training short, without the haste that a low iteration limit
    /// in the scenario brings.
    int mostIterations = std::numeric_limits<int>::max();

    /// Likewise, once the scheme has done about so much work; see workOfAPass().
    double mostWork = std::numeric_limits<double>::infinity();

    /// The share of each group's regularisation with which the scheme begins, where impacts are straight.
    double regularisation = 1;

    /// Called by solveMarket() before each finer grid is solved.
    std::function<void(GridSize)> onGrid = {};
};

/// Throws InputError, with the reason and a method that fits, if the scenario's method cannot solve it.
void checkMethodFits(const Market& market, const std::stop_token& stop = {});

/// Finds the price that clears the market, by the scenario's method. The summary says why it stopped.
/// A posted price is only answered, and a random supply counts as foreseen; solveMarket() makes it news.
/// Throws InputError as checkMethodFits() does; a market that cannot clear is a status.
Solution solve(std::shared_ptr<const Market> market, const SolveOptions& options = {});

/// The same for a caller who needs an answer: it throws the refusal of a market that cannot clear, and
/// Cancelled.
Solution solveOrThrow(Market market, const std::stop_token& stop);

/// A finished solution of a market with news, or of a network, along the path that `market` asks for. The two
/// markets must differ in nothing else. Nothing is solved or trained again. Throws Cancelled.
Solution alongAnotherPath(const Solution& solution, std::shared_ptr<const Market> market,
                          const std::stop_token& stop);

} // namespace mfg

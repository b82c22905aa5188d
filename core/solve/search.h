#pragma once

#include "core/solve/solve.h"

// What the methods share. Each adds at least one iteration to a history, and may throw Cancelled.
namespace mfg {

struct SearchResult {
    Summary summary;     ///< solve() adds the residual, the time and what it measures on the density.
    Series meanHoldings; ///< What the supply, as the method integrates it, leaves at each time of the grid.
};

using SearchFunction = std::function<SearchResult(IterationLog&, const SolveOptions&)>;

/// Times a search, and adds the fields and the evidence to its answer.
Solution solveBy(const SearchFunction& search, std::shared_ptr<const Market> market,
                 const SolveOptions& options);

/// Fills in the iteration's residual and price change, appends it and reports it. Throws InputError if a
/// number in it is not finite.
void record(IterationLog& log, Iteration iteration, const SolveOptions& options);

/// The same for a method that gives its own fields. Price and demand are at the start of each time step.
void recordSnapshot(IterationLog& log, const Series& price, const Series& demand,
                    std::shared_ptr<const Snapshot> snapshot, const SolveOptions& options);

/// The refusal of a market that lies outside the range of its method. It names a method that fits.
InputError methodRefusal(const Market& market, const std::string& reason);

/// Why a method for the paper's kind of market does not fit, as in "has no noise, but…"; nothing if it does.
std::optional<std::string> whyNotPlainAndCalm(const Market& market);
void checkIsPlainAndCalm(const Market& market);

} // namespace mfg

#pragma once

#include "core/solve/solve.h"

// What the methods share. Each adds at least one iteration to a log, unless it diverges, and may throw
// Cancelled.
namespace mfg {

struct SearchResult {
    Summary summary; ///< solve() adds the residual, the time and what it measures on the density.
    Series meanHoldings =
        {}; ///< From a method with snapshots: what the supply, as it integrates it, leaves at each row.
};

using SearchFunction = std::function<SearchResult(IterationLog&, const SolveOptions&)>;

/// Times a search, and adds the fields and the evidence to its answer.
Solution solveBy(const SearchFunction& search, std::shared_ptr<const Market> market,
                 const SolveOptions& options);

/// For a method that gives its own fields: appends an iteration and reports it. Price and demand are at the
/// rows. Throws InputError if a number in them is not finite.
void recordSnapshot(IterationLog& log, const Series& price, const Series& demand,
                    std::shared_ptr<const Snapshot> snapshot, const SolveOptions& options,
                    std::optional<Training> training = {});

/// The refusal of a search whose numbers have ceased to be finite.
InputError divergence();

/// The refusal of a market that lies outside the range of its method. It names a method that fits.
InputError methodRefusal(const Market& market, const std::string& reason);

/// Why a method for the paper's kind of market does not fit, as in "has no noise, but…"; nothing if it does.
std::optional<std::string> whyNotThePapersMarket(const Market& market);
void checkIsThePapersMarket(const Market& market);

} // namespace mfg

#pragma once

#include "core/solve/best_response.h"
#include "core/solve/pace.h"
#include "core/solve/solution.h"

namespace mfg {

/// A way of moving the price toward the one that clears the market.
class PriceRule {
public:
    virtual ~PriceRule() = default;

    virtual Series firstGuess() const = 0;

    /// Runs both passes at `trial` and learns from them. The caller fills in the padding, the residual and
    /// the price change. `restart` says that the padding has grown, so the trial must replace the best price
    /// so far.
    virtual Iteration iterate(BestResponse& response, const Series& trial, bool restart) = 0;

    /// Whether the last iteration meets the tolerance.
    virtual bool cleared() const = 0;

    virtual Series nextTrial() = 0;

    /// That of the last iteration. It may cost another backward pass.
    virtual double exploitability(BestResponse& response) const = 0;
};

} // namespace mfg

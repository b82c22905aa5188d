#pragma once

#include "core/solve/clearing/buyers.h"
#include "core/solve/clearing/pace.h"
#include "core/solve/solution.h"

namespace mfg {

/// A way of moving the price toward the one that clears the market.
class PriceRule {
public:
    virtual ~PriceRule() = default;

    /// Asks the buyers about `trial` and learns from their reply. The caller fills in the padding, the
    /// residual and the price change. `restart` says that the buyers have been given more room, so the trial
    /// must replace the best price so far.
    virtual Iteration iterate(Buyers& buyers, const Series& trial, bool restart) = 0;

    /// Whether the last iteration meets the tolerance.
    virtual bool cleared() const = 0;

    virtual Series nextTrial() = 0;

    /// Once the market has cleared: an iteration that moves to another price, if the same trades are as good
    /// there.
    virtual std::optional<Iteration> tryEquivalent(Buyers& /*buyers*/, const Series& /*price*/) {
        return std::nullopt;
    }

    /// That of the last iteration. It may cost another reply.
    virtual double exploitability(Buyers& buyers) const = 0;
};

} // namespace mfg

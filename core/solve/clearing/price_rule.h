#pragma once

#include "core/solve/clearing/buyers.h"
#include "core/solve/clearing/pace.h"

namespace mfg {

/// A way of moving the price toward the one that clears the market.
class PriceRule {
public:
    virtual ~PriceRule() = default;

    /// Asks the buyers about `trial` and learns from their reply. `restart` says that the buyers have been
    /// given more room, so the trial must replace the best price so far.
    virtual Proposal iterate(Buyers& buyers, const Series& trial, bool restart) = 0;

    /// Whether the last iteration meets the tolerance.
    virtual bool cleared() const = 0;

    virtual Series nextTrial() = 0;

    /// Once the market has cleared: a proposal that moves to another price, if the same trades are as good
    /// there.
    virtual std::optional<Proposal> tryEquivalent(Buyers& /*buyers*/, const Series& /*price*/) {
        return std::nullopt;
    }

    /// Roughly the arithmetic that it has done itself, in multiplications.
    virtual double work() const { return 0; }

    /// That of the last iteration. It may cost another reply.
    virtual double exploitability(Buyers& buyers) const = 0;
};

} // namespace mfg

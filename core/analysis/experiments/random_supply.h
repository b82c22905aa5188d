#pragma once

#include "core/analysis/accuracy/closed_form.h"
#include "core/solve/solve.h"

namespace mfg {

/// One way in which a random supply may go, at the start of each time step.
struct SupplyPath {
    Series supply;
    Series price;
    Series foresightPrice; ///< Had the whole path been known from the start.
};

/// What surrounds the path that was drawn.
struct Outlook {
    Series foresightPrice;
    Series expectedPrice;
    std::vector<SupplyPath> fan; ///< The same whatever the seed, so that it holds still as paths are redrawn.
};

/// Throws InputError, with the reason, unless the market is open and linear-quadratic.
void checkRandomSupplyFits(const Market& market);

/// The exact equilibrium when agents learn the supply as it happens: at each time, the closed form for the
/// supply that they then expect.
class NewsMarket {
public:
    /// Throws InputError as checkRandomSupplyFits() does, or Cancelled.
    NewsMarket(std::shared_ptr<const Market> market, const SupplyRisk& risk,
               const std::stop_token& stop = {});

    /// `stray` is the supply less the expected supply.
    SupplyPath along(const Series& stray) const;

    /// Along the market's own path. The value is the cost that an agent expects, knowing the path so far.
    Solution solve(const SolveOptions& options) const;

    /// Throws Cancelled.
    Outlook outlook(const std::stop_token& stop) const;

private:
    Series ownStray() const { return market_->supply.total - market_->supply.expected; }
    Series goodsFrom(const Series& stray) const;
    std::vector<Parabola> valuesAlong(const Series& stray) const;

    std::shared_ptr<const Market> market_;
    SupplyRisk risk_;
    ClosedForm calm_; ///< With the expected supply.
    double impact_;   ///< c
    // By how much the marginal cost of holding rises, at each time, with extra goods held and with stray
    // supply.
    Series perGoods_;
    Series perStray_;
};

} // namespace mfg

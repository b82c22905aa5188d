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

/// How each path of the fan strays from the expected supply. Throws Cancelled.
std::vector<Series> deviationsOfTheFan(const SupplyRisk& risk, const Timeline& timeline,
                                       const std::stop_token& stop);

/// The exact equilibrium when agents learn the supply as it happens: at each time, the closed form for the
/// supply that they then expect.
class ExactRandomMarket {
public:
    /// Nothing unless the supply is random, and the market the paper's, open and linear-quadratic. Throws
    /// Cancelled.
    static std::optional<ExactRandomMarket> of(const std::shared_ptr<const Market>& market,
                                               const std::stop_token& stop = {});

    /// `deviation` is the supply less the expected supply.
    SupplyPath along(const Series& deviation) const;

    /// Along the market's own path. The value is the cost that an agent expects, knowing the path so far.
    Solution solve(const SolveOptions& options) const;

    /// Throws Cancelled.
    Outlook outlook(const std::stop_token& stop) const;

private:
    ExactRandomMarket(std::shared_ptr<const Market> market, const SupplyRisk& risk, ClosedForm calm);

    Series goodsFrom(const Series& deviation) const;
    Series meanPriceAlong(const Series& deviation) const;
    std::vector<Parabola> valuesAlong(const Series& deviation) const;

    std::shared_ptr<const Market> market_;
    SupplyRisk risk_;
    ClosedForm calm_; ///< With the expected supply.
    double impact_;   ///< c
    // By how much the marginal cost of holding rises, at each time, with extra goods held and with a
    // deviating supply.
    Series perGoods_;
    Series perDeviation_;
};

} // namespace mfg

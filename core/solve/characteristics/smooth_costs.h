#pragma once

#include "core/market/market.h"
#include "core/scenario/formula.h"

namespace mfg::characteristics {

/// The market's three costs with their derivatives. Each thread needs its own.
class SmoothCosts {
public:
    explicit SmoothCosts(const Market& market);

    Differentiator impact;
    Differentiator potential;
    Differentiator terminal;

    /// Impact::bestTrade(), but of the formula itself in place of its table.
    Trade bestTrade(double marginalValue) {
        return quadratic_ ? quadratic_->bestTrade(marginalValue) : polishedTrade(marginalValue);
    }

    /// The price at which agents with these marginal costs of holding, u_x, buy exactly `supply`.
    double clearingPrice(const Series& marginals, const Series& shares, double supply);

    /// l″ averaged over the rates that matter.
    double typicalCurvature() const { return typicalCurvature_; }

private:
    Trade polishedTrade(double marginalValue);

    const Market& market_;
    const QuadraticImpact* quadratic_;
    double typicalCurvature_;
    Interval fastest_;
    double lastCurvature_ = 0; ///< l″ at the last polished trade.
};

} // namespace mfg::characteristics

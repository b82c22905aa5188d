#pragma once

#include "core/market/impact_table.h"

#include <variant>

namespace mfg {

/// l(a) = curvature·a²/2 + fee·a + constant.
struct QuadraticImpact {
    double curvature = 1;
    double fee = 0;
    double constant = 0;

    double cost(double rate) const { return (curvature * rate / 2 + fee) * rate + constant; }
    double slope(double rate) const { return curvature * rate + fee; }

    Trade bestTrade(double worth) const {
        const double rate = (worth - fee) * (1 / curvature);
        return {rate, (worth - fee) * rate / 2 - constant};
    }
};

/// The market impact l(a), in a form that inner loops can use without evaluating a formula.
class Impact {
public:
    /// Throws InputError unless the formula is finite and strictly convex.
    Impact(const Formula& formula, RateScales scales);

    double cost(double rate) const {
        return std::visit([rate](const auto& l) { return l.cost(rate); }, form_);
    }
    double slope(double rate) const {
        return std::visit([rate](const auto& l) { return l.slope(rate); }, form_);
    }
    Trade bestTrade(double worth) const {
        return std::visit([worth](const auto& l) { return l.bestTrade(worth); }, form_);
    }

    /// Exactly one of these two is not null.
    const QuadraticImpact* quadratic() const { return std::get_if<QuadraticImpact>(&form_); }
    const ImpactTable* table() const { return std::get_if<ImpactTable>(&form_); }

private:
    std::variant<QuadraticImpact, ImpactTable> form_;
};

} // namespace mfg

#pragma once

#include "core/market/impact_table.h"

#include <variant>

namespace mfg {

/// l(a) = curvature·a²/2 + fee·a + constant.
struct QuadraticImpact {
    /// That of a straight line. It gives a finite rate, which any limit then cuts.
    static constexpr double leastCurvature = 1e-100;

    double curvature = 1;
    double fee = 0;
    double constant = 0;

    double cost(double rate) const { return (curvature * rate / 2 + fee) * rate + constant; }
    double slope(double rate) const { return curvature * rate + fee; }

    Trade bestTrade(double marginalValue) const {
        const double rate = (marginalValue - fee) * (1 / curvature);
        return {rate, (marginalValue - fee) * rate / 2 - constant};
    }
};

/// One parabola for buying and another for selling, as with a fee. Either may be straight; only limits then
/// keep the best rate finite.
struct TwoSidedImpact {
    QuadraticImpact selling;
    QuadraticImpact buying;

    double cost(double rate) const { return (rate > 0 ? buying : selling).cost(rate); }
    double slope(double rate) const {
        return rate == 0 ? (selling.fee + buying.fee) / 2 : (rate > 0 ? buying : selling).slope(rate);
    }

    Trade bestTrade(double marginalValue) const {
        if (marginalValue > buying.fee || marginalValue < selling.fee)
            return (marginalValue > buying.fee ? buying : selling).bestTrade(marginalValue);
        return {0, -buying.constant};
    }
};

/// The market impact l(a), in a form that inner loops can use without evaluating a formula.
class Impact {
public:
    /// Throws InputError unless the formula is finite and strictly convex. Agents with frictions trade only
    /// within `reach`; if both its ends are finite, convex is enough. `added` is the c of a further c·a²/2.
    Impact(const Formula& formula, RateScales scales, std::optional<Interval> reach = {}, double added = 0);

    explicit Impact(const TwoSidedImpact& sides) : form_(sides) {}

    double cost(double rate) const {
        return std::visit([rate](const auto& l) { return l.cost(rate); }, form_);
    }
    double slope(double rate) const {
        return std::visit([rate](const auto& l) { return l.slope(rate); }, form_);
    }
    Trade bestTrade(double marginalValue) const {
        return std::visit([marginalValue](const auto& l) { return l.bestTrade(marginalValue); }, form_);
    }

    /// Exactly one of these is not null.
    const QuadraticImpact* quadratic() const { return std::get_if<QuadraticImpact>(&form_); }
    const TwoSidedImpact* twoSided() const { return std::get_if<TwoSidedImpact>(&form_); }
    const ImpactTable* table() const { return std::get_if<ImpactTable>(&form_); }

private:
    std::variant<QuadraticImpact, TwoSidedImpact, ImpactTable> form_;
};

} // namespace mfg

#pragma once

#include "core/scenario/formula.h"

#include <cmath>
#include <limits>

namespace mfg {

/// The impact's formula where limits let agents trade, and a parabola that continues it beyond, where it need
/// not hold.
class ImpactFormula {
public:
    static constexpr Interval anyRate{-std::numeric_limits<double>::infinity(),
                                      std::numeric_limits<double>::infinity()};

    ImpactFormula(const Formula& formula, Interval reach, double typicalRate)
        : impact_(formula), reach_(reach) {
        const double hair = 1e-9 * std::min(reach.width(), typicalRate);
        const auto continuation = [&](double edge, double inward) {
            if (!std::isfinite(edge))
                return Jet{};
            const double value = impact_(edge);
            const Jet inside = Differentiator(formula)(edge + inward);
            const Jet jet{value, inside.slope - inside.curvature * inward, std::max(inside.curvature, 0.0)};
            return std::isfinite(jet.slope + jet.curvature) ? jet : Jet{value};
        };
        below_ = continuation(reach.min, hair);
        above_ = continuation(reach.max, -hair);
    }

    Interval reach() const { return reach_; }

    /// Adds curvature·a²/2.
    void addCurvature(double curvature) { added_ += curvature; }

    /// Throws InputError where it is not finite.
    double operator()(double rate) {
        return (reach_.contains(rate) ? impact_(rate) : beyond(rate)) + added_ * rate * rate / 2;
    }

    double unchecked(double rate) {
        return (reach_.contains(rate) ? impact_.unchecked(rate) : beyond(rate)) + added_ * rate * rate / 2;
    }

private:
    double beyond(double rate) const {
        const Jet& edge = rate < reach_.min ? below_ : above_;
        const double distance = rate - (rate < reach_.min ? reach_.min : reach_.max);
        return edge.value + (edge.slope + edge.curvature * distance / 2) * distance;
    }

    Evaluator impact_;
    Interval reach_;
    Jet below_{};
    Jet above_{};
    double added_ = 0;
};

} // namespace mfg

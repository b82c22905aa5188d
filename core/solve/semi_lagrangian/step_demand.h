#pragma once

#include "core/solve/scheme_solution.h"

namespace mfg {

/// What one group's average agent would buy near one of the scheme's steps, were only the price there
/// different. Its free buyers and its free sellers each keep their marginal value λ, which changes slowly
/// even where the price jumps:
///
///     demand(ϖ) = fixed + Σ share·bestRate(ϖ, λ)
class StepDemand {
public:
    /// `now` are the constraints at the instant that is asked about. Those who were at a limit follow it.
    StepDemand(const SchemeSolution& solution, const Group& group, int step, const TradeConstraints& now);

    /// That at a time between two steps or, with a negative weight, beyond this one. Nothing if it is too far
    /// beyond.
    std::optional<StepDemand> toward(const StepDemand& other, double weight) const;

    void add(double rate) { fixed_ += rate; }

    double operator()(double price) const;
    const TradeConstraints& constraints() const { return constraints_; }

    /// The share of the agents who are not free.
    double stuck() const { return std::max(0.0, 1 - cohorts_[0].share - cohorts_[1].share); }

private:
    struct Cohort {
        double share = 0;
        double marginalValue = 0;
    };

    const Impact* impact_;
    TradeConstraints constraints_;
    std::array<Cohort, 2> cohorts_; ///< Buyers, then sellers.
    double fixed_;
};

} // namespace mfg

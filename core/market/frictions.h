#pragma once

#include "core/market/timeline.h"
#include "core/market/trade_constraints.h"
#include "core/scenario/formula.h"

namespace mfg {

/// A limit, a capacity or a load. Throws InputError if it is negative.
double limitAt(Evaluator& limit, double time);

/// A group's limits, losses, usage, decay and taxes, as the scenario gives them.
class Frictions {
public:
    /// Throws InputError.
    Frictions(const Scenario& scenario, int group);

    double efficiency() const { return efficiency_; }

    double decay() const { return decay_; }
    /// Those of the limits, the usage and the taxes that it has.
    std::vector<Formula> formulas() const;

    /// Their means over each span if `centred`, and otherwise their first values. Throws InputError.
    std::vector<TradeConstraints> onSpans(const std::vector<Interval>& spans, bool centred) const;

private:
    double efficiency_;
    double decay_;
    std::vector<std::pair<double TradeConstraints::*, Formula>> formulas_;
};

} // namespace mfg

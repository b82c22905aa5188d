#pragma once

#include "core/market/timeline.h"
#include "core/market/trade_constraints.h"
#include "core/scenario/formula.h"

namespace mfg {

/// A group's limits, losses and usage, as the scenario gives them.
class Frictions {
public:
    /// Throws InputError.
    Frictions(const Scenario& scenario, int group);

    double efficiency() const { return efficiency_; }

    /// Those of the limits and the usage that it has.
    std::vector<Formula> formulas() const;

    /// Their means over each span if `centred`, and otherwise their first values. Throws InputError.
    std::vector<TradeConstraints> onSpans(const std::vector<Interval>& spans, bool centred) const;

private:
    double efficiency_;
    std::vector<std::pair<double TradeConstraints::*, Formula>> formulas_;
};

} // namespace mfg

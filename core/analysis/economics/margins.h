#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// What one group's agents weigh up at one time.
class Margins {
public:
    /// `price` is the one that the fields answer at that row.
    Margins(const Market& market, const Fields& fields, int row, double price);

    /// What one more unit in store is worth to the agent at a node. For one who trades freely that follows
    /// from its rate. Others take it from the value's slope, as far as that agrees with what they do.
    double marginalValueAt(int node) const;

    /// An agent's constraints, with the wall that it stands at as a limit.
    TradeConstraints constraintsAt(int node) const;

    bool isAtALimit(int node) const;

private:
    const Group& group_;
    const Fields& fields_;
    int row_;
    double price_;
    TradeConstraints constraints_;
    double hair_;
};

} // namespace mfg

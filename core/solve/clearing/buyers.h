#pragma once

#include "core/market/timeline.h"

namespace mfg {

/// How the buyers would answer extra supply if their costs were quadratic, with their mean curvatures.
struct Stiffness {
    Series impact;  ///< l″ at their typical rate, for each time step.
    Series holding; ///< The mean V″ at each time step, and last the mean g″.
};

/// What the buyers do at one price.
struct Reply {
    Series demand;
    double cost = 0;          ///< The least that they can pay, on average.
    Stiffness stiffness = {}; ///< If it was asked for.
    Series shift = {}; ///< If asked for: the rise that would clear each step, were holdings' worth to stay.
};

/// All that a price rule knows of the agents.
class Buyers {
public:
    enum class Detail { Stiffness, Shift };

    virtual ~Buyers() = default;

    /// Throws Cancelled.
    virtual Reply replyTo(const Series& price, Detail detail) = 0;
};

/// What a price rule is to reach.
struct ClearingGoal {
    Series supply;
    double dt;
    double typicalRate; ///< The size of a brisk trade …
    double typicalCost; ///< … and what it costs to keep one up.
    double tolerance;
    int maxIterations;
};

} // namespace mfg

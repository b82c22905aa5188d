#pragma once

#include "core/market/group.h"
#include "core/market/noise.h"
#include "core/scenario/input_error.h"

namespace mfg {

// The room that the supply needs: between walls, or in an open boundary's padding.

/// How far, in windows, an open boundary's padding may grow on each side.
inline constexpr int widestPaddingInWindows = 64;

/// The mean holdings that the supply leaves, at every time up to the horizon.
Series accumulateHoldings(const Grid& grid, const Series& initialMass, const Series& supply);

enum class Excess { Glut, Shortage };

/// The refusal of a market that no price clears. It adds the remedies to `cause`.
InputError cannotClear(const Scenario& scenario, Excess excess, const std::string& cause,
                       const std::string& remedy);

/// The refusal of a group that cannot end as it began. `cause` says why, and what to do.
InputError cannotRefill(const Scenario& scenario, int group, const std::string& cause);
/// The same where the rest of the market is the cause.
InputError cannotRefill(const Scenario& scenario, int group, Excess excess);

/// Throws InputError if the padding would pass a limit.
Padding startingPadding(const Scenario& scenario, const Group& group);

} // namespace mfg

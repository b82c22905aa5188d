#pragma once

#include "core/solve/solution.h"

namespace mfg {

// Fields are computed again when they are wanted, at the cost of two passes for each share. All of these
// throw Cancelled.

/// One group's, on the solution's own steps.
Fields replay(const SchemeSolution& solution, int group, const std::stop_token& stop = {});

/// One group's in one iteration, on the grid of the results.
Fields replay(const IterationLog& log, int iteration, const std::stop_token& stop = {}, int group = 0);

/// The fields that an iteration's own two passes found at its trial price, without any mixing.
Fields replayTrial(const IterationLog& log, int iteration, const std::stop_token& stop = {}, int group = 0);

/// Either of those two, for every group.
FieldSet replayAll(const IterationLog& log, int iteration, const std::stop_token& stop,
                   decltype(&replayTrial) passes = replay);

/// A group's best response to any price on its steps.
Fields answerPrice(const Group& group, const GroupPrices& price, const std::stop_token& stop = {});

} // namespace mfg

#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// One group's fields of one iteration, at the cost of two passes for each share. Throws Cancelled.
Fields replay(const IterationLog& log, int iteration, const std::stop_token& stop = {}, int group = 0);

/// The fields that an iteration's own two passes found at its trial price, without any mixing.
Fields replayTrial(const IterationLog& log, int iteration, const std::stop_token& stop = {}, int group = 0);

/// Either of those, for every group.
FieldSet replayAll(const IterationLog& log, int iteration, const std::stop_token& stop,
                   decltype(&replay) passes = replay);

/// The semi-Lagrangian scheme's best response to any price, on a plain market's own lattice.
Fields answerPrice(const Market& market, const Series& price, const std::stop_token& stop = {});

} // namespace mfg

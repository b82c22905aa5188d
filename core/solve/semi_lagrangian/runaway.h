#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// A price that only grows shows that the market cannot clear. Throws InputError, with the times and the
/// remedy, if the latest one is larger in size than `bound`.
void checkPriceIsBelow(const IterationLog& log, double bound);

} // namespace mfg

#pragma once

#include "core/analysis/report.h"
#include "core/results/json.h"

namespace mfg {

/// What summary.json says of the solve: everything but its warnings and its lists of files.
JsonObject summaryOf(const Report& report);

} // namespace mfg

#pragma once

#include "core/analysis/warnings.h"

namespace mfg {

/// What a solved market's producers, consumers, taxes and named news give cause to say.
std::vector<Warning> warningsAboutPolicy(const Solution& solution);

} // namespace mfg

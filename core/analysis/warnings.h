#pragma once

#include "core/solve/solution.h"

#include <string>

namespace mfg {

/// Sentences about whatever makes the answer poor, each saying what to change.
std::vector<std::string> warningsAbout(const Solution& solution);

/// Why a solve that did not converge stopped, and what to try. Empty if it converged.
std::string adviceOn(const Solution& solution);

} // namespace mfg

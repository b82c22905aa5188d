#pragma once

#include "core/analysis/accuracy/refinement.h"
#include "core/analysis/remedies.h"

#include <string>

namespace mfg {

struct Warning {
    std::string text; ///< It says what to change.
    std::optional<Remedy> remedy = {};
};

/// Whatever makes the answer poor, the gravest first.
std::vector<Warning> warningsAbout(const Solution& solution, const std::optional<Accuracy>& accuracy);

/// Why a solve that did not converge stopped, and what to try. Empty if it converged.
std::string adviceOn(const Solution& solution);

} // namespace mfg

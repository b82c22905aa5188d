#pragma once

#include "core/scenario/scenario.h"

namespace mfg {

/// Gives a formula that stands for one number a new value: by moving its slider if it is just a parameter's
/// name, and otherwise by replacing it.
void assignNumber(Scenario& scenario, std::string& formula, double value);

/// The formula, in brackets unless it is a number or a name.
std::string asFactor(const std::string& formula);

/// The value of a number or of a parameter's name; nothing for any other formula.
std::optional<double> plainNumberIn(const Scenario& scenario, const std::string& formula);

} // namespace mfg

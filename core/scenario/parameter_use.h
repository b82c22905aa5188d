#pragma once

#include "core/scenario/scenario.h"

namespace mfg {

/// The parameters that a key's formulas mention, in the scenario's order. It reads unfinished formulas too.
std::vector<std::string> parametersIn(const Scenario& scenario, Address address);

bool isUsed(const Scenario& scenario, const std::string& parameter);

/// " (it has c, eta)", for a message about a name that is missing.
std::string listParameters(const Scenario& scenario);

/// Removes the parameters that `before` used and `after` no longer does.
void dropOrphans(const Scenario& before, Scenario& after);

/// Gives each parameter the value that it has in `other`, if it is there.
void takeSlidersFrom(const Scenario& other, Scenario& scenario);

/// Adds a parameter, with a number after its name if that is taken, and returns the name.
std::string addParameter(Scenario& scenario, Parameter parameter);

} // namespace mfg

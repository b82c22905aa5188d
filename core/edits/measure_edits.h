#pragma once

#include "core/scenario/scenario.h"

#include <string>

namespace mfg {

// These throw InputError.

/// Gives the measure of that name a formula, adding it if need be. An empty formula removes it.
void setMeasure(Scenario& scenario, const std::string& name, const std::string& formula);
/// With a number after its name if that is taken. Returns its index.
int addMeasure(Scenario& scenario, MeasureSpec measure);
void renameMeasure(Scenario& scenario, int index, const std::string& name);

} // namespace mfg

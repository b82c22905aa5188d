#pragma once

#include "core/scenario/scenario.h"

namespace mfg {

/// One phrase for each parameter and key that differs, such as "Market impact c: 1 → 2".
std::vector<std::string> describeChanges(const Scenario& before, const Scenario& after);

/// A sentence or two on the formulas that an edit has replaced and the sliders that went with them. Empty if
/// there are none.
std::string describeReplacements(const Scenario& before, const Scenario& after);

} // namespace mfg

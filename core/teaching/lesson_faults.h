#pragma once

#include "core/scenario/scenario.h"

#include <stop_token>
#include <string>
#include <vector>

namespace mfg {

/// Goes through a lesson without solving anything, and says what would go wrong in class. Each sentence names
/// its key. Throws Cancelled.
std::vector<std::string> faultsOfLesson(const Scenario& scenario, const std::stop_token& stop = {});

} // namespace mfg

#pragma once

#include <string>
#include <vector>

namespace mfg {

/// As Excel demands: at most 31 characters, and unlike the names that are taken in any letter case.
std::string sheetNameFor(std::string table, const std::vector<std::string>& taken);

} // namespace mfg

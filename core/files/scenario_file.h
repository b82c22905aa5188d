#pragma once

#include "core/scenario/scenario.h"

namespace mfg {

/// The newest format. A file is written in the oldest that has all its keys.
inline constexpr int scenarioFormat = 3;

/// Reads the bytes of a scenario file. It checks keys and types; buildMarket() checks the mathematics.
/// Throws InputError.
Scenario parseScenario(std::string_view bytes);

/// Throws FileError or InputError.
Scenario readScenario(const std::string& path);

/// Applies "eta=2" to a parameter or "solver.space_steps=800" to a key. Throws InputError.
void applySetting(Scenario& scenario, const std::string& assignment);

/// The text of the file, with the parameters in order and the numbers as they were typed.
std::string formatScenario(const Scenario& scenario);

/// A key's value as the file has it.
std::string formatValue(const Scenario& scenario, Address address);

} // namespace mfg

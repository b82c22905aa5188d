#pragma once

#include "core/scenario/scenario.h"

namespace mfg {

// The rules for the names that users give.

/// "groups", "producers" or "consumers".
std::string tableOfParty(PartyId party);

/// Why a group, a producer or a consumer cannot have its name, which result files bear too; nothing if it
/// can.
std::optional<std::string> faultOfPartyName(const Scenario& scenario, PartyId party);

/// The same for an outcome, whose name is part of those of histories.
std::optional<std::string> faultOfOutcomeName(const NewsSpec& news, const std::string& name);

/// The same for a series or news, which formulas call by its name. The scenario must already have it.
std::optional<std::string> faultOfCalledName(const Scenario& scenario, const std::string& name);

/// The same for a measure that the scenario already has.
std::optional<std::string> faultOfMeasureName(const Scenario& scenario, const std::string& name);

/// Those of the series, and then of the news that have one.
std::vector<std::string> calledNamesIn(const Scenario& scenario);

/// Throws InputError for the first fault in any of them.
void checkNames(const Scenario& scenario);

} // namespace mfg

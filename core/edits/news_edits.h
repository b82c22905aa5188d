#pragma once

#include "core/edits/additions.h"

namespace mfg {

/// A good and a poor outcome in the longest stretch without news, with sliders. It changes the fixed supply
/// or, without one, a party's curve. Throws InputError beyond the limits.
void addNews(Scenario& scenario, const Bearings& market);
/// Parties' calls follow, or give 0 if the name is empty. Throws InputError, and changes nothing, if the name
/// will not do.
void renameNews(Scenario& scenario, int news, const std::string& name);

/// With its sliders. The history on show keeps its other outcomes.
void removeNews(Scenario& scenario, int news);

/// It starts with no chance. Throws InputError beyond the limits.
void addOutcome(Scenario& scenario, int news);
/// Its chance goes to its neighbour. Throws InputError if it is the only one.
void removeOutcome(Scenario& scenario, int news, int outcome);
/// Throws InputError, and changes nothing, if the name will not do.
void renameOutcome(Scenario& scenario, int news, int outcome, const std::string& name);

/// Replaces the volatility by up to four news of two outcomes each, with the same variance and the same
/// fading. Throws InputError if there is no room for any.
void turnVolatilityIntoNews(Scenario& scenario);

} // namespace mfg

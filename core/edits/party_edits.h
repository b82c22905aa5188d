#pragma once

#include "core/edits/bearings.h"

namespace mfg {

// Edits of producers and consumers. Those that add one throw InputError beyond the limit.

/// A producer whose cost rises through the market's prices.
void addProducer(Scenario& scenario, const Bearings& market);

/// Three with flat costs and capacities: a merit order.
void addStations(Scenario& scenario, const Bearings& market);

/// One who takes less as the price rises.
void addConsumer(Scenario& scenario, const Bearings& market);

/// Under the name `spec` has or, if that is taken, with a number after it.
PartyId addParty(Scenario& scenario, PartyKind kind, PartySpec spec);

/// With its sliders. Throws InputError if nobody would be left.
void removeParty(Scenario& scenario, PartyId party);

/// Of a group too, and with its comments. Throws InputError, and changes nothing, if the name will not do.
void renameParty(Scenario& scenario, PartyId party, const std::string& name);

/// All who can be taxed: the producers, the consumers and the groups.
std::vector<PartyId> tradersIn(const Scenario& scenario);

/// A group's is that on buying.
Address taxOf(PartyId trader);

/// A price on emissions, with their damage. If nobody emits yet, producers that have a cost begin to, the
/// cheapest the most. Throws InputError if there is no producer.
void addCarbonPrice(Scenario& scenario, const Bearings& market);

/// Gives one of a party's formulas a slider: in place of a number or of nothing, and as a factor of anything
/// else.
void makeSlider(Scenario& scenario, Address cell, const Bearings& market);

} // namespace mfg

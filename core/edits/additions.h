#pragma once

// What can be added to a market, and taken out again.
#include "core/edits/bearings.h"

namespace mfg {

enum class Addition {
    Producer,
    Stations,
    Consumer,
    Batteries,
    Cars,
    StoringProducers,
    Copy,
    Limits,
    Losses,
    Decay,
    Refill,
    Tax,
    Subsidy,
    CarbonPrice,
    Cap,
    Floor,
    Discount,
    News
};

struct AdditionInfo {
    /// What it brings, or what it is added to. Traders are counted as tradersIn() lists them.
    enum class Scope { NewParty, NewGroup, NewNews, EachGroup, EachTrader, Market };

    Addition addition;
    const char* title;
    const char* meaning;
    Scope scope;
    Key key; ///< The field to show when it arrives.
    void (*add)(Scenario&, const Bearings&, int group);

    /// Both are null for one that brings a party, a group or news, which have their own ways out.
    bool (*isIn)(const Scenario&, int owner) = nullptr;
    void (*removeKeys)(Scenario&, int owner) = nullptr;
};

std::span<const AdditionInfo> allAdditions();
const AdditionInfo& infoOf(Addition addition);

/// The names of those that it can be added to: one, which is empty, unless it is for each group or trader.
std::vector<std::string> ownersOf(Addition addition, const Scenario& scenario);

/// False if it is there already, or a limit leaves no room.
bool canAdd(Addition addition, const Scenario& scenario, int owner = 0);

struct Added {
    Address field;    ///< The one to show.
    std::string note; ///< What else had to change, if anything.
};

/// Throws InputError.
Added addTo(Scenario& scenario, Addition addition, const Bearings& market, int owner = 0);

/// With its sliders.
void removeAddition(Scenario& scenario, Addition addition, int group = 0);

/// Throws InputError if nobody would be left.
void removeGroup(Scenario& scenario, int group);

/// From a key or a table, and from all within it, to another.
void moveComments(Scenario& scenario, const std::string& from, const std::string& to);
} // namespace mfg

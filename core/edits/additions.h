#pragma once

#include "core/market/market.h"

// What can be added to a market, and taken out again.
namespace mfg {

enum class Addition {
    Batteries,
    Cars,
    Producers,
    Copy,
    Limits,
    Losses,
    Stations,
    Consumers,
    Cap,
    Floor,
    Discount,
    News
};

/// What a solved market suggests as the size of anything new.
struct Bearings {
    /// `rates` holds the demand of each group's average agent.
    Bearings(const Market& market, const Series& price, const std::vector<Series>& rates);

    /// Between the lowest price at 0 and the highest at 1, rounded to what a slider would show.
    double priceAt(double share) const;

    double horizon;
    double flow; ///< The largest that is supplied or bought.
    double meanPrice;
    Interval prices; ///< Never a single one.
    Interval band;
    double
        spareGoods; ///< How much more or less all storage could surely take. Endless if others can step in.
    std::vector<double> limits; ///< For each group, one that binds and should still let the market clear.
};

struct AdditionInfo {
    enum class Scope { NewGroup, EachGroup, Market, NewNews };

    Addition addition;
    const char* title;
    const char* meaning;
    Scope scope;
    Key key; ///< The field to show when it arrives.
    void (*add)(Scenario&, const Bearings&, int group);

    /// Both are null for one that brings a group or news, which removeGroup() and removeNews() take out.
    bool (*isIn)(const Scenario&, int group) = nullptr;
    void (*removeKeys)(Scenario&, int group) = nullptr;
};

std::span<const AdditionInfo> allAdditions();
const AdditionInfo& infoOf(Addition addition);

/// With its sliders.
void removeAddition(Scenario& scenario, Addition addition, int group = 0);

/// It must not be the only one.
void removeGroup(Scenario& scenario, int group);

/// From a key or a table, and from all within it, to another.
void moveComments(Scenario& scenario, const std::string& from, const std::string& to);
/// With its comments. Throws InputError, and changes nothing, if the name will not do.
void renameGroup(Scenario& scenario, int group, const std::string& name);

} // namespace mfg

#include "core/edits/additions.h"

#include "core/edits/news_edits.h"
#include "core/edits/party_edits.h"
#include "core/edits/plain_numbers.h"
#include "core/edits/rounding.h"
#include "core/scenario/limits.h"
#include "core/scenario/names.h"
#include "core/scenario/parameter_use.h"

#include <utility>

namespace mfg {
namespace {

/// Adds it under a name that is free, with a slider for its size.
GroupSpec& addGroup(Scenario& scenario, GroupSpec group, const std::string& stem, double size) {
    if (scenario.groupCount() >= limits::groups)
        throw InputError("A market can have at most 8 groups.");
    if (!scenario.hasCrowd()) {
        scenario.groups.clear();
    } else if (!scenario.hasNamedGroups()) {
        scenario.group(0).name = "agents";
        moveComments(scenario, "agents", "groups.agents");
    }
    GroupSpec& added = scenario.groups.emplace_back(std::move(group));
    added.name = stem;
    for (int number = 2; faultOfPartyName(scenario, {PartyKind::Group, scenario.groupCount() - 1}); ++number)
        added.name = stem + std::to_string(number);
    added.size = sliderFrom0(scenario, "n_" + stem, "Number of " + added.name, size);
    return added;
}

/// Half full, with room for a sixth of the horizon's flow. Each ends owing what it is short of its start.
GroupSpec storeFor(const Bearings& market) {
    const double capacity = roundToDigits(market.flow * market.horizon / 6, 1);
    const std::string half = roughly(capacity / 2);
    return {.domainMin = "0",
            .domainMax = roughly(capacity),
            .boundary = GroupBoundary::Walls,
            .impact = roughly(market.prices.width() / market.flow / 2, 2) + "*a^2/2",
            .terminal = roughly(market.meanPrice, 2) + "*(" + half + " - x)",
            .density = "bump((x - " + half + ")/" + roughly(0.4 * capacity) + ')'};
}

void addBatteries(Scenario& scenario, const Bearings& market, int /*group*/) {
    GroupSpec& added = addGroup(scenario, storeFor(market), "batteries", 1);
    added.maxBuy = added.maxSell = sliderFrom0(scenario, "power", "Power of a battery", 0.6 * market.flow);
    if (scenario.hasParties() && std::isinf(market.spareGoods)) {
        added.terminal = "0";
        added.refill = true;
    }
    if (market.prices.min > 0) // Below zero, losses are a way to earn.
        added.efficiency = sliderFor(scenario, "kept", "Efficiency each way", 0.95, {0.5, 1});
}

void addCars(Scenario& scenario, const Bearings& market, int /*group*/) {
    GroupSpec& added = addGroup(scenario, storeFor(market), "cars", 0.5);
    const std::string away =
        '(' + roughly(0.3 * market.horizon) + " <= t < " + roughly(0.7 * market.horizon) + ')';
    const double drain = roundToDigits(
        buildGrid(scenario, scenario.groupCount() - 1).domain.width() / (0.4 * market.horizon) / 2, 2);
    added.usage = sliderFor(scenario, "driving", "Use on the road", drain, {0, 1.8 * drain}) + '*' + away;
    added.maxBuy = sliderFor(scenario, "charger", "Power of a charger", roundToDigits(4 * drain, 6),
                             {2.5 * drain, 8 * drain}) +
                   "*(1 - " + away + ')';
    added.maxSell = "0";
}

void addStoringProducers(Scenario& scenario, const Bearings& market, int /*group*/) {
    GroupSpec& added = addGroup(scenario, storeFor(market), "producers", 0.5);
    added.usage = '-' + sliderFrom0(scenario, "output", "Output of a producer", 0.15 * market.flow);
    added.maxBuy = "0";
}

std::string& taxAt(Scenario& scenario, int trader) {
    return *scenario.formula(taxOf(tradersIn(scenario).at(static_cast<std::size_t>(trader))));
}

const std::string& taxAt(const Scenario& scenario, int trader) {
    return taxAt(const_cast<Scenario&>(scenario), trader);
}

template <bool subsidy>
void addTax(Scenario& scenario, const Bearings& market, int trader) {
    const Scenario before = scenario;
    const std::string name = scenario.nameOf(tradersIn(scenario).at(static_cast<std::size_t>(trader)));
    const std::string slider = sliderFrom0(scenario, subsidy ? "subsidy" : "tax",
                                           (subsidy ? "Subsidy to " : "Tax on ") + name, market.usualTax());
    taxAt(scenario, trader) = subsidy ? '-' + slider : slider;
    dropOrphans(before, scenario);
}

void addCap(Scenario& scenario, const Bearings& market, int /*owner*/) {
    scenario.priceCap =
        priceSlider(scenario, "cap", "Price cap", market, std::max(market.priceAt(0.7), market.band.min));
    scenario.capCost = sliderFor(scenario, "imports", "Real cost of what is missing", market.priceAt(2),
                                 {market.priceAt(0), market.priceAt(5)});
}

void addFloor(Scenario& scenario, const Bearings& market, int /*owner*/) {
    scenario.priceFloor = priceSlider(scenario, "bottom", "Price floor", market,
                                      std::min(market.priceAt(0.3), market.band.max));
    const double worth = std::min(0.0, market.priceAt(-1));
    scenario.floorWorth =
        sliderFor(scenario, "salvage", "Real worth of what is left over", worth, {worth, market.priceAt(1)});
}

using Scope = AdditionInfo::Scope;

// In the order of the enum.
constexpr auto additionTable = std::to_array<AdditionInfo>({
    {Addition::Producer, "A producer", "It sells more as the price rises above its cost.", Scope::NewParty,
     Key::Cost, [](Scenario& s, const Bearings& market, int) { addProducer(s, market); }},
    {Addition::Stations, "Power stations",
     "Three producers, each of which runs whenever the price covers its cost.", Scope::NewParty, Key::Cost,
     [](Scenario& s, const Bearings& market, int) { addStations(s, market); }},
    {Addition::Consumer, "A consumer", "It takes less as the price rises.", Scope::NewParty, Key::Worth,
     [](Scenario& s, const Bearings& market, int) { addConsumer(s, market); }},
    {Addition::Batteries, "Batteries", "A group that stores, with a limit on its power.", Scope::NewGroup,
     Key::Size, addBatteries},
    {Addition::Cars, "Cars", "A group that must charge before it leaves, and cannot sell.", Scope::NewGroup,
     Key::Size, addCars},
    {Addition::StoringProducers, "Producers who store",
     "A group that produces steadily, and chooses when to sell.", Scope::NewGroup, Key::Size,
     addStoringProducers},
    {Addition::Copy, "A copy of a group", "More agents like these, to be changed.", Scope::EachGroup,
     Key::Size,
     [](Scenario& s, const Bearings&, int group) {
         const double size = plainNumberIn(s, s.group(group).size).value_or(0);
         addGroup(s, s.group(group), "others", size > 0 ? size : 1);
     }},
    {Addition::Limits, "Limits on trading", "Agents can buy and sell only so fast.", Scope::EachGroup,
     Key::MaxBuy,
     [](Scenario& s, const Bearings& market, int group) {
         s.group(group).maxBuy = s.group(group).maxSell =
             sliderFrom0(s, "limit", "Fastest trade",
                         market.limits[std::min(static_cast<std::size_t>(group), market.limits.size() - 1)]);
     },
     [](const Scenario& s, int group) {
         return !s.group(group).maxBuy.empty() || !s.group(group).maxSell.empty();
     },
     [](Scenario& s, int group) { s.group(group).maxBuy = s.group(group).maxSell = ""; }},
    {Addition::Losses, "Losses",
     "Some of the good is lost on the way into storage, and again on the way out.", Scope::EachGroup,
     Key::Efficiency,
     [](Scenario& s, const Bearings&, int group) {
         s.group(group).efficiency = sliderFor(s, "kept", "Efficiency each way", 0.9, {0.5, 1});
     },
     [](const Scenario& s, int group) { return s.group(group).efficiency != "1"; },
     [](Scenario& s, int group) { s.group(group).efficiency = "1"; }},
    {Addition::Decay, "Decay", "What is held spoils or leaks away.", Scope::EachGroup, Key::Decay,
     [](Scenario& s, const Bearings& market, int group) {
         s.group(group).decay =
             sliderFrom0(s, "decay", "Rate of decay", roundToDigits(0.2 / market.horizon, 1));
     },
     [](const Scenario& s, int group) { return s.group(group).decay != "0"; },
     [](Scenario& s, int group) { s.group(group).decay = "0"; }},
    {Addition::Refill, "Refill",
     "The group must end with as much as it began with, so it cannot profit by ending empty.",
     Scope::EachGroup, Key::Refill,
     [](Scenario& s, const Bearings& market, int group) {
         if (std::isfinite(market.spareGoods) && s.groupCount() == 1)
             throw InputError("Nobody else answers the price, so the supply already fixes what is held at "
                              "the end. Add a producer or a consumer first.");
         s.group(group).refill = true;
     },
     [](const Scenario& s, int group) { return s.group(group).refill; },
     [](Scenario& s, int group) { s.group(group).refill = false; }},
    {Addition::Tax, "Tax", "On each unit that a producer sells, or that a consumer or a group buys.",
     Scope::EachTrader, Key::BuyTax, addTax<false>,
     [](const Scenario& s, int trader) {
         return taxAt(s, trader) != "0" && !taxAt(s, trader).starts_with('-');
     },
     [](Scenario& s, int trader) { taxAt(s, trader) = "0"; }},
    {Addition::Subsidy, "Subsidy", "On each unit that a producer sells, or that a consumer or a group buys.",
     Scope::EachTrader, Key::BuyTax, addTax<true>,
     [](const Scenario& s, int trader) { return taxAt(s, trader).starts_with('-'); },
     [](Scenario& s, int trader) { taxAt(s, trader) = "0"; }},
    {Addition::CarbonPrice, "Carbon price",
     "Producers pay for what they emit, and the harm of it counts in the total.", Scope::Market,
     Key::CarbonPrice, [](Scenario& s, const Bearings& market, int) { addCarbonPrice(s, market); },
     [](const Scenario& s, int) { return s.carbonPrice != "0" || s.carbonDamage != "0"; },
     [](Scenario& s, int) { s.carbonPrice = s.carbonDamage = "0"; }},
    {Addition::Cap, "Price cap",
     "At the cap an authority supplies what is missing, at a real cost. Nobody is rationed.", Scope::Market,
     Key::PriceCap, addCap, [](const Scenario& s, int) { return !s.priceCap.empty(); },
     [](Scenario& s, int) { s.priceCap = s.capCost = ""; }},
    {Addition::Floor, "Price floor", "At the floor an authority buys what is left over.", Scope::Market,
     Key::PriceFloor, addFloor, [](const Scenario& s, int) { return !s.priceFloor.empty(); },
     [](Scenario& s, int) { s.priceFloor = s.floorWorth = ""; }},
    {Addition::Discount, "Discounting", "Money earns interest, so later costs and earnings count for less.",
     Scope::Market, Key::Discount,
     [](Scenario& s, const Bearings& market, int) {
         s.discount = sliderFrom0(s, "r", "Rate of interest", roundToDigits(0.5 / market.horizon, 1));
     },
     [](const Scenario& s, int) { return s.discount != "0"; }, [](Scenario& s, int) { s.discount = "0"; }},
    {Addition::News, "News",
     "At some time everyone learns whether more or less will come. Until then nobody knows.", Scope::NewNews,
     Key::NewsTime, [](Scenario& s, const Bearings& market, int) { addNews(s, market); }},
});

} // namespace

std::span<const AdditionInfo> allAdditions() {
    return additionTable;
}

const AdditionInfo& infoOf(Addition addition) {
    return additionTable.at(static_cast<std::size_t>(addition));
}

std::vector<std::string> ownersOf(Addition addition, const Scenario& scenario) {
    const Scope scope = infoOf(addition).scope;
    std::vector<std::string> names;
    for (const PartyId trader : tradersIn(scenario))
        if (scope == Scope::EachTrader || (scope == Scope::EachGroup && trader.kind == PartyKind::Group))
            names.push_back(scenario.nameOf(trader));
    return scope == Scope::EachTrader || scope == Scope::EachGroup ? names : std::vector<std::string>(1);
}

bool canAdd(Addition addition, const Scenario& scenario, int owner) {
    const AdditionInfo& info = infoOf(addition);
    if (owner >= std::ssize(ownersOf(addition, scenario)) ||
        (addition == Addition::CarbonPrice && scenario.producers.empty()))
        return false;
    if (info.isIn)
        return !info.isIn(scenario, owner);
    if (info.scope == Scope::NewParty)
        return std::ssize(scenario.parties()) < limits::parties;
    return info.scope == Scope::NewNews ? 2 * scenario.historyCount() <= limits::histories
                                        : scenario.groupCount() < limits::groups;
}

Added addTo(Scenario& scenario, Addition addition, const Bearings& market, int owner) {
    const AdditionInfo& info = infoOf(addition);
    info.add(scenario, market, owner);
    Added added{{info.key, info.isIn ? owner : scenario.countOf(infoOf(info.key).holder()) - 1}, {}};
    if (info.scope == Scope::EachTrader)
        added.field = taxOf(tradersIn(scenario).at(static_cast<std::size_t>(owner)));
    SolverSettings& solver = scenario.solver;
    if (solver.method != Method::SemiLagrangian)
        added.note =
            "The method is now the semi-Lagrangian scheme: the others know only the paper's kind of market.";
    else if (solver.update == PriceUpdate::Paper)
        added.note =
            "The price update is now the accelerated one: the paper's knows only the paper's kind of market.";
    solver.method = Method::SemiLagrangian;
    solver.update = PriceUpdate::Accelerated;
    return added;
}

void removeAddition(Scenario& scenario, Addition addition, int group) {
    const Scenario before = scenario;
    infoOf(addition).removeKeys(scenario, group);
    dropOrphans(before, scenario);
}

void removeGroup(Scenario& scenario, int group) {
    const Scenario before = scenario;
    if (scenario.groupCount() == 1 && !scenario.hasParties())
        throw InputError("A market needs at least one producer, consumer or group.");
    scenario.groups.erase(scenario.groups.begin() + group);
    if (scenario.groups.empty())
        scenario.removeCrowd();
    GroupSpec& first = scenario.group(0);
    if (scenario.groupCount() == 1 && first.name == "agents" && first.size == "1" &&
        first.domainMin.empty() && first.domainMax.empty() && first.boundary == GroupBoundary::AsTheMarket) {
        first.name.clear();
        moveComments(scenario, "groups.agents", "agents");
    }
    dropOrphans(before, scenario);
}

void moveComments(Scenario& scenario, const std::string& from, const std::string& to) {
    Comments moved;
    for (auto& [path, comment] : scenario.comments)
        moved[path == from || path.starts_with(from + '.') ? to + path.substr(from.size()) : path] =
            std::move(comment);
    scenario.comments = std::move(moved);
}

} // namespace mfg

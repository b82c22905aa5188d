#include "core/edits/additions.h"

#include "core/edits/news_edits.h"
#include "core/edits/response_terms.h"
#include "core/edits/rounding.h"
#include "core/scenario/limits.h"
#include "core/scenario/parameter_use.h"

#include <utility>

namespace mfg {
namespace {

constexpr std::string_view endOfConsumers = ", 0), 1) - 1)";

std::string sliderFor(Scenario& scenario, const std::string& name, const std::string& label, double value,
                      Interval range) {
    return addParameter(scenario,
                        {name, value, roundToDigits(range.min, 6), roundToDigits(range.max, 6), label});
}

/// From zero to three times its value.
std::string sliderFrom0(Scenario& scenario, const std::string& name, const std::string& label, double size) {
    const double value = roundToDigits(size, 2);
    return sliderFor(scenario, name, label, value, {0, 3 * value});
}

std::string priceSlider(Scenario& scenario, const std::string& name, const std::string& label,
                        const Bearings& market, double value) {
    return sliderFor(scenario, name, label, value,
                     {std::min(value, market.priceAt(-0.3)), std::max(value, market.priceAt(1.3))});
}

/// Adds it under a name that is free, with a slider for its size.
GroupSpec& addGroup(Scenario& scenario, GroupSpec group, const std::string& stem, double size) {
    if (scenario.groupCount() >= limits::groups)
        throw InputError("A market can have at most 8 groups.");
    if (!scenario.hasNamedGroups()) {
        scenario.group(0).name = "agents";
        moveComments(scenario, "agents", "groups.agents");
    }
    GroupSpec& added = scenario.groups.emplace_back(std::move(group));
    added.name = stem;
    for (int number = 2; faultOfGroupName(scenario, scenario.groupCount() - 1); ++number)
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

void addProducers(Scenario& scenario, const Bearings& market, int /*group*/) {
    GroupSpec& added = addGroup(scenario, storeFor(market), "producers", 0.5);
    added.usage = '-' + sliderFrom0(scenario, "output", "Output of a producer", 0.15 * market.flow);
    added.maxBuy = "0";
}

void addStations(Scenario& scenario, const Bearings& market, int /*group*/) {
    ResponseTerms terms(scenario.response);
    const std::string capacity = roughly(market.flow / 4, 2);
    terms.stations.insert(terms.stations.end(),
                          {{formatNumber(market.priceAt(0.35)),
                            sliderFrom0(scenario, "base", "Cheapest capacity", market.flow / 4)},
                           {formatNumber(market.priceAt(0.5)), capacity},
                           {priceSlider(scenario, "peak", "Dearest cost", market, market.priceAt(0.7)),
                            roughly(market.flow / 2, 2)}});
    scenario.response = terms.formula();
}

void addConsumers(Scenario& scenario, const Bearings& market, int /*group*/) {
    ResponseTerms terms(scenario.response);
    const std::string appetite =
        sliderFrom0(scenario, "appetite", "What consumers take when it is cheap", market.flow / 3);
    const std::string worry =
        priceSlider(scenario, "worry", "Price at which they start to cut back", market, market.priceAt(0.2));
    terms.others.push_back(appetite + "*(min(max((price - " + worry + ")/" +
                           roughly(market.prices.width() / 2, 2) + std::string(endOfConsumers));
    scenario.response = terms.formula();
}

bool isConsumers(const std::string& term) {
    return term.ends_with(endOfConsumers);
}

double spareGoodsIn(const Market& market) {
    if (market.outside.response || std::isfinite(market.outside.band.width()) ||
        std::ranges::any_of(market.groups, &Group::isOpen))
        return std::numeric_limits<double>::infinity();
    double spare = 0;
    for (const Group& group : market.groups) {
        const Interval walls = group.grid.domain;
        const double nearest =
            std::min(group.meanHoldings.minCoeff() - walls.min, walls.max - group.meanHoldings.maxCoeff());
        spare += group.size * std::max(nearest, 0.01 * walls.width());
    }
    return spare;
}

using Scope = AdditionInfo::Scope;

// In the order of the enum.
constexpr auto additionTable = std::to_array<AdditionInfo>({
    {Addition::Batteries, "Batteries", "A group that stores, with a limit on its power.", Scope::NewGroup,
     Key::Size, addBatteries},
    {Addition::Cars, "Cars", "A group that must charge before it leaves, and cannot sell.", Scope::NewGroup,
     Key::Size, addCars},
    {Addition::Producers, "Producers", "A group that produces steadily, and chooses when to sell.",
     Scope::NewGroup, Key::Size, addProducers},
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
    {Addition::Stations, "Power stations", "Each runs whenever the price covers its cost.", Scope::Market,
     Key::Response, addStations,
     [](const Scenario& s, int) { return !ResponseTerms(s.response).stations.empty(); },
     [](Scenario& s, int) {
         ResponseTerms terms(s.response);
         terms.stations.clear();
         s.response = terms.formula();
     }},
    {Addition::Consumers, "Consumers who cut back", "They take less as the price rises.", Scope::Market,
     Key::Response, addConsumers,
     [](const Scenario& s, int) {
         return std::ranges::any_of(ResponseTerms(s.response).others, isConsumers);
     },
     [](Scenario& s, int) {
         ResponseTerms terms(s.response);
         std::erase_if(terms.others, isConsumers);
         s.response = terms.formula();
     }},
    {Addition::Cap, "Price cap", "At the cap an authority supplies what is missing. Nobody is rationed.",
     Scope::Market, Key::PriceCap,
     [](Scenario& s, const Bearings& market, int) {
         s.priceCap =
             priceSlider(s, "cap", "Price cap", market, std::max(market.priceAt(0.7), market.band.min));
     },
     [](const Scenario& s, int) { return !s.priceCap.empty(); },
     [](Scenario& s, int) { s.priceCap.clear(); }},
    {Addition::Floor, "Price floor", "At the floor an authority buys what is left over.", Scope::Market,
     Key::PriceFloor,
     [](Scenario& s, const Bearings& market, int) {
         s.priceFloor =
             priceSlider(s, "bottom", "Price floor", market, std::min(market.priceAt(0.3), market.band.max));
     },
     [](const Scenario& s, int) { return !s.priceFloor.empty(); },
     [](Scenario& s, int) { s.priceFloor.clear(); }},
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

Bearings::Bearings(const Market& market, const Series& price, const std::vector<Series>& rates)
    : horizon(market.timeline.horizon), flow(maxNorm(market.supply.total)),
      meanPrice(price.mean()), prices{price.minCoeff(), price.maxCoeff()}, band(market.outside.band),
      spareGoods(spareGoodsIn(market)) {
    const auto unlimited = std::ranges::count_if(market.groups, [](const Group& group) {
        return !group.constrained && group.isOpen() && group.size > 0;
    });
    for (const Group& group : market.groups) {
        const double peak =
            std::max(maxNorm(rates[static_cast<std::size_t>(group.index)]), group.typicalRate() / 20);
        flow = std::max(flow, group.size * peak);
        // Where nobody else can step in, the limit must lie above the mean rate, and binds only the keenest
        // agents.
        const bool othersStepIn = (std::isfinite(band.width()) || unlimited > (group.isOpen() ? 1 : 0) ||
                                   (market.outside.response && std::isfinite(band.min)));
        limits.push_back(peak * (othersStepIn ? 0.6 : 1.05));
    }
    if (const double least = 0.1 * std::max(std::abs(meanPrice), market.priceLevel / 2);
        prices.width() < least)
        prices = {meanPrice - least, meanPrice + least};
}

double Bearings::priceAt(double share) const {
    return roundedFinerThan(prices.width() / 10, std::lerp(prices.min, prices.max, share));
}

std::span<const AdditionInfo> allAdditions() {
    return additionTable;
}

const AdditionInfo& infoOf(Addition addition) {
    return additionTable.at(static_cast<std::size_t>(addition));
}

void removeAddition(Scenario& scenario, Addition addition, int group) {
    const Scenario before = scenario;
    infoOf(addition).removeKeys(scenario, group);
    dropOrphans(before, scenario);
}

void removeGroup(Scenario& scenario, int group) {
    const Scenario before = scenario;
    scenario.groups.erase(scenario.groups.begin() + group);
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

void renameGroup(Scenario& scenario, int group, const std::string& name) {
    const std::string old = std::exchange(scenario.group(group).name, name);
    if (const std::optional<std::string> fault = faultOfGroupName(scenario, group)) {
        scenario.group(group).name = old;
        throw InputError("Name = " + inQuotes(excerpt(name)) + ": " + *fault);
    }
    moveComments(scenario, "groups." + old, "groups." + name);
}

} // namespace mfg

#include "core/scenario/scenario.h"

#include "core/formula/text.h"
#include "core/scenario/slot.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mfg {

Number::Number(double value) : value_(value), text_(formatNumber(value)) {}

Interval Parameter::range() const {
    const double v = value.value();
    const double reach = v == 0 ? 1 : roundToDigits(std::min(4 * std::abs(v), 1e300), 1);
    return {min ? min->value() : std::min(v, v > 0 ? 0 : -reach), max ? max->value() : std::max(v, reach)};
}

void Parameter::assign(const Number& newValue) {
    value = newValue;
    if (min && value.value() < min->value())
        min = value;
    if (max && value.value() > max->value())
        max = value;
}

std::optional<int> Scenario::findGroup(std::string_view name) const {
    const auto found = std::ranges::find(groups, name, &GroupSpec::name);
    return found == groups.end() ? std::nullopt : std::optional(static_cast<int>(found - groups.begin()));
}

Boundary Scenario::boundaryOf(int index) const {
    const GroupBoundary own = group(index).boundary;
    return own == GroupBoundary::AsTheMarket ? boundary : static_cast<Boundary>(own);
}

bool Scenario::hasFixedSupply() const {
    const bool isNothing = supply.form == SupplyForm::Formula && supply.formula == "0" &&
                           supply.shock == "0" && supply.volatility == "0";
    return !hasParties() || !isNothing || std::ranges::count(news, "", &NewsSpec::name) > 0;
}

std::vector<PartyId> Scenario::parties() const {
    std::vector<PartyId> all;
    all.reserve(producers.size() + consumers.size());
    for (int index = 0; index < std::ssize(producers); ++index)
        all.push_back({PartyKind::Producer, index});
    for (int index = 0; index < std::ssize(consumers); ++index)
        all.push_back({PartyKind::Consumer, index});
    return all;
}

const PartySpec& Scenario::party(PartyId id) const {
    return (id.kind == PartyKind::Producer ? producers : consumers).at(static_cast<std::size_t>(id.index));
}

PartySpec& Scenario::party(PartyId id) {
    return const_cast<PartySpec&>(std::as_const(*this).party(id));
}

std::string Scenario::nameOf(PartyId id) const {
    return id.kind == PartyKind::Group ? group(id.index).label() : party(id).name;
}

int Scenario::countOf(Holder holder) const {
    const std::array counts{std::size_t{1},   series.size(), groups.size(),  producers.size(),
                            consumers.size(), news.size(),   measures.size()};
    return static_cast<int>(counts.at(static_cast<std::size_t>(holder)));
}

bool Scenario::has(Address address) const {
    const KeyInfo& info = infoOf(address.key);
    return info.holder() == Holder::Market ||
           (address.group < countOf(info.holder()) &&
            (!info.belongsToAnOutcome() ||
             address.outcome < std::ssize(news[static_cast<std::size_t>(address.group)].outcomes)));
}

double Scenario::historyCount() const {
    double count = 1;
    for (const NewsSpec& each : news)
        count *= static_cast<double>(each.outcomes.size());
    return count;
}

Owner Scenario::ownerOf(Address address) const {
    const auto index = static_cast<std::size_t>(address.group);
    switch (infoOf(address.key).holder()) {
    case Holder::Market: return {};
    case Holder::Group: return {address.group, group(address.group).name};
    case Holder::NamedSeries: return {address.group, has(address) ? series[index].name : ""};
    case Holder::Producer: return {address.group, has(address) ? producers[index].name : ""};
    case Holder::Consumer: return {address.group, has(address) ? consumers[index].name : ""};
    case Holder::Measure: return {address.group, has(address) ? measures[index].name : ""};
    case Holder::News: break;
    }
    const std::string number = std::to_string(address.group + 1);
    if (!infoOf(address.key).belongsToAnOutcome())
        return {address.group, number, 0, "news " + number};
    const std::string name = has(address) ? news[static_cast<std::size_t>(address.group)]
                                                .outcomes[static_cast<std::size_t>(address.outcome)]
                                                .name
                                          : "";
    return {address.group, number + '.' + name, address.outcome, name + " in news " + number};
}

std::vector<Address> Scenario::addresses() const {
    std::vector<Address> all;
    for (auto first = allKeys().begin(), end = first; first != allKeys().end(); first = end) {
        const Holder holder = first->holder();
        end = std::find_if(first, allKeys().end(),
                           [&](const KeyInfo& info) { return info.holder() != holder; });
        for (int index = 0; index < countOf(holder); ++index) {
            for (auto info = first; info != end; ++info)
                if (!info->belongsToAnOutcome())
                    all.emplace_back(info->key, index);
            for (int outcome = 0; holder == Holder::News && has({Key::Chance, index, outcome}); ++outcome)
                all.insert(all.end(), {{Key::Chance, index, outcome}, {Key::OutcomeShock, index, outcome}});
        }
    }
    return all;
}

const Parameter* Scenario::findParameter(std::string_view name) const {
    const auto found = std::ranges::find(parameters, name, &Parameter::name);
    return found == parameters.end() ? nullptr : &*found;
}

Parameter* Scenario::findParameter(std::string_view name) {
    return const_cast<Parameter*>(std::as_const(*this).findParameter(name));
}

const std::string* Scenario::formula(Address address) const {
    const Slot slot = slotIn(*this, address);
    return std::holds_alternative<FormulaSlot>(slot) ? std::get<FormulaSlot>(slot).text : nullptr;
}

std::string* Scenario::formula(Address address) {
    const Slot slot = infoOf(address.key).slot(*this, address);
    return std::holds_alternative<FormulaSlot>(slot) ? std::get<FormulaSlot>(slot).text : nullptr;
}

const std::string* Scenario::prose(Key key) const {
    const Slot slot = slotIn(*this, key);
    return std::holds_alternative<ProseSlot>(slot) ? std::get<ProseSlot>(slot).text : nullptr;
}

std::string* Scenario::prose(Key key) {
    return const_cast<std::string*>(std::as_const(*this).prose(key));
}

bool Scenario::uses(Key key) const {
    if (infoOf(key).belongsToAGroup() && !hasCrowd())
        return false;
    switch (key) {
    case Key::Size:
    case Key::GroupDomain:
    case Key::GroupBoundary: return hasNamedGroups();
    case Key::PostedFormula: return postedPrice.form == PostedPrice::Form::Formula;
    case Key::PostedTimes:
    case Key::PostedValues: return postedPrice.form == PostedPrice::Form::Samples;
    case Key::ObservedTimes:
    case Key::ObservedValues: return static_cast<bool>(observedPrice);
    case Key::AgentCount:
    case Key::AgentSeed: return finiteAgents.count > 0;
    case Key::Reversion:
        return supply.form == SupplyForm::Drive || supply.volatility != "0" ||
               supply.reversion != SupplySpec{}.reversion;
    default: return supplyFormOf(key).value_or(supply.form) == supply.form;
    }
}

Scenario Scenario::marketAlone() const {
    Scenario market = *this;
    market.title.clear();
    market.notes.clear();
    market.measures.clear();
    market.lesson = {};
    market.window = {};
    market.comments.clear();
    return market;
}

std::optional<SupplyForm> supplyFormOf(Key key) {
    switch (key) {
    case Key::Drive:
    case Key::Start: return SupplyForm::Drive;
    case Key::SupplyFormula: return SupplyForm::Formula;
    case Key::Times:
    case Key::Values: return SupplyForm::Samples;
    default: return std::nullopt;
    }
}

} // namespace mfg

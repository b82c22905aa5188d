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

bool Scenario::has(Address address) const {
    const KeyInfo& info = infoOf(address.key);
    if (!info.belongsToNews())
        return !info.belongsToAGroup() || address.group < groupCount();
    return address.group < std::ssize(news) &&
           (address.key == Key::NewsTime ||
            address.outcome < std::ssize(news[static_cast<std::size_t>(address.group)].outcomes));
}

double Scenario::historyCount() const {
    double count = 1;
    for (const NewsSpec& each : news)
        count *= static_cast<double>(each.outcomes.size());
    return count;
}

Owner Scenario::ownerOf(Address address) const {
    if (!infoOf(address.key).belongsToNews())
        return {address.group, group(address.group).name};
    const std::string number = std::to_string(address.group + 1);
    if (address.key == Key::NewsTime)
        return {address.group, number, 0, "news " + number};
    const std::string name = has(address) ? news[static_cast<std::size_t>(address.group)]
                                                .outcomes[static_cast<std::size_t>(address.outcome)]
                                                .name
                                          : "";
    return {address.group, number + '.' + name, address.outcome, name + " in news " + number};
}

std::vector<Address> Scenario::addresses() const {
    std::vector<Address> all;
    for (const KeyInfo& info : allKeys()) {
        if (!info.belongsToAGroup() && !info.belongsToNews())
            all.emplace_back(info.key);
        for (int index = 0; info.key == Key::NewsTime && index < std::ssize(news); ++index) {
            all.emplace_back(Key::NewsTime, index);
            for (int outcome = 0; outcome < std::ssize(news[static_cast<std::size_t>(index)].outcomes);
                 ++outcome)
                all.insert(all.end(), {{Key::Chance, index, outcome}, {Key::OutcomeShock, index, outcome}});
        }
        for (int index = 0; info.key == Key::Size && index < groupCount(); ++index)
            for (const KeyInfo& own : allKeys())
                if (own.belongsToAGroup())
                    all.emplace_back(own.key, index);
    }
    return all;
}

std::optional<std::string> faultOfGroupName(const Scenario& scenario, int index) {
    const std::string& name = scenario.group(index).name;
    const auto folded = [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; };
    const auto allowed = [&](char c) {
        return (folded(c) >= 'a' && folded(c) <= 'z') || (c >= '0' && c <= '9') || c == '_' || c == '-' ||
               c == ' ' || static_cast<unsigned char>(c) >= 0x80;
    };
    if (name.empty() || countCharacters(name) > 40 || trimmed(name) != name ||
        !std::ranges::all_of(name, allowed))
        return "A group's name has up to 40 letters, digits, hyphens, underscores and inner spaces, because "
               "files are named after it.";
    const auto sameName = [&](const GroupSpec& other) {
        return std::ranges::equal(other.name, name, {}, folded, folded);
    };
    if (std::ranges::count_if(scenario.groups, sameName) > 1)
        return "Two groups' names must differ in more than their capitals.";
    return std::nullopt;
}

std::optional<std::string> faultOfOutcomeName(const NewsSpec& news, const std::string& name) {
    const auto forbidden = [](char c) {
        return c == '/' || c == '=' || c == ';' || static_cast<unsigned char>(c) < ' ';
    };
    if (name.empty() || countCharacters(name) > 40 || trimmed(name) != name ||
        std::ranges::any_of(name, forbidden))
        return "An outcome's name has from 1 to 40 characters, none of them / = or ; and no space at either "
               "end.";
    if (std::ranges::count(news.outcomes, name, &OutcomeSpec::name) > 1)
        return "The outcomes of one news must have different names.";
    return std::nullopt;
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

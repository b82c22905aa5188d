#include "core/files/scenario_changes.h"

#include "core/files/scenario_file.h"
#include "core/formula/tokens.h"
#include "core/market/supply_curve.h"

namespace mfg {
namespace {

std::string plainValue(const Scenario& scenario, Address address) {
    if (address.key == Key::Values || address.key == Key::SeriesValues)
        return "samples";
    if (const std::string* formula = scenario.formula(address))
        return !formula->empty()                         ? excerpt(*formula)
               : infoOf(address.key).section == "solver" ? "automatic"
                                                         : "none";
    std::string text = formatValue(scenario, address);
    std::erase(text, '"');
    if (address.key == Key::Path && text.empty())
        return "the likeliest";
    return text;
}

/// A name that is a word would only garble its label.
std::string captionOf(const Parameter& parameter) {
    std::string symbol(asGreekLetter(parameter.name));
    if (parameter.label.empty())
        return symbol;
    return excerpt(parameter.label) + (countCharacters(symbol) == 1 ? ' ' + symbol : "");
}

std::string postedPriceOf(const Scenario& scenario) {
    if (scenario.uses(Key::PostedFormula))
        return excerpt(scenario.postedPrice.formula);
    return scenario.uses(Key::PostedValues) ? "samples" : "none";
}

/// Whether the text lives on in some formula, as the supply's does when the supply turns random.
bool survives(const std::string& formula, const Scenario& scenario) {
    return std::ranges::any_of(scenario.addresses(), [&](Address address) {
        return infoOf(address.key).variables != Variables::None && scenario.uses(address.key) &&
               scenario.formula(address)->find(formula) != std::string::npos;
    });
}

/// The same key in another scenario, unless its group is missing there.
std::optional<Address> counterpartOf(Address address, const Scenario& own, const Scenario& other) {
    if (infoOf(address.key).belongsToNews())
        return own.news.size() == other.news.size() && own.pathOf(address) == other.pathOf(address)
                   ? std::optional(address)
                   : std::nullopt;
    const Holder holder = infoOf(address.key).holder();
    const auto nameIn = [&](const Scenario& scenario, int index) {
        return holder == Holder::Group ? scenario.group(index).label()
                                       : scenario.ownerOf({address.key, index}).name;
    };
    if (own.hasCrowd() != other.hasCrowd() && holder == Holder::Group)
        return std::nullopt;
    for (int index = 0; index < other.countOf(holder); ++index)
        if (nameIn(other, index) == nameIn(own, address.group))
            return Address(address.key, index);
    return std::nullopt;
}

std::string labelOf(Address address, const Scenario& scenario) {
    const std::string owner = scenario.ownerOf(address).label;
    return std::string(infoOf(address.key).label) + (owner.empty() ? "" : " of " + owner);
}

/// "Producer added: gas" and the like, for all that `own` has and `other` lacks.
void noteMissing(const Scenario& own, const Scenario& other, const std::string& verb,
                 std::vector<std::string>& changes) {
    for (const auto& [key, noun] : {std::pair{Key::Impact, "Group "},
                                    {Key::Cost, "Producer "},
                                    {Key::Worth, "Consumer "},
                                    {Key::SeriesForm, "Series "}})
        for (int index = 0; own.uses(key) && index < own.countOf(infoOf(key).holder()); ++index)
            if (!counterpartOf({key, index}, own, other))
                changes.push_back(
                    noun + verb + ": " +
                    (key == Key::Impact ? own.group(index).label() : own.ownerOf({key, index}).name));
}

} // namespace

std::string describeReplacements(const Scenario& before, const Scenario& after) {
    std::string text;
    for (const Address address : before.addresses()) {
        const KeyInfo& info = infoOf(address.key);
        const bool ended =
            (info.key == Key::PostedFormula && after.postedPrice.form == PostedPrice::Form::None) ||
            !counterpartOf(address, before, after);

        if (info.variables == Variables::None || info.belongsToAParty() || !before.uses(info.key) || ended)
            continue;
        if (const std::string& old = *before.formula(address); old != "0" && !survives(old, after))
            text += labelOf(address, before) + ": this replaced the formula " + excerpt(old) + ". ";
    }
    std::string sliders;
    for (const Parameter& parameter : before.parameters)
        if (!after.findParameter(parameter.name))
            sliders += (sliders.empty() ? "" : ", ") + captionOf(parameter);
    return text.empty() || sliders.empty() ? text : text + "Sliders removed: " + sliders + '.';
}

std::vector<std::string> describeChanges(const Scenario& before, const Scenario& after) {
    std::vector<std::string> changes;
    const auto note = [&](const std::string& name, const std::string& from, const std::string& to) {
        if (from != to)
            changes.push_back(name + ": " + from + " → " + to);
    };
    for (const Parameter& parameter : after.parameters) {
        const Parameter* old = before.findParameter(parameter.name);
        note(captionOf(parameter), old ? formatNumber(old->value.value()) : "new",
             formatNumber(parameter.value.value()));
    }

    note("Supply", plainValue(before, supplyKey(before)), plainValue(after, supplyKey(after)));
    const bool sampled = before.uses(Key::Values) && after.uses(Key::Values);
    if (sampled && (before.supply.times != after.supply.times || before.supply.values != after.supply.values))
        changes.emplace_back("Supply: redrawn");
    note("Posted price", postedPriceOf(before), postedPriceOf(after));
    if (before.uses(Key::PostedValues) && after.uses(Key::PostedValues) &&
        before.postedPrice != after.postedPrice)
        changes.emplace_back("Posted price: redrawn");
    note("Histories", formatNumber(before.historyCount()), formatNumber(after.historyCount()));
    noteMissing(before, after, "removed", changes);
    noteMissing(after, before, "added", changes);
    for (const Address address : after.addresses()) {
        const KeyInfo& info = infoOf(address.key);
        const std::optional<Address> old = counterpartOf(address, after, before);
        if (old && info.key == Key::SeriesValues &&
            before.series[static_cast<std::size_t>(old->group)].values !=
                after.series[static_cast<std::size_t>(address.group)].values)
            changes.push_back(labelOf(address, after) + ": changed");
        const bool described = info.section.empty() || info.section == "lesson" || info.section == "window" ||
                               info.key == Key::Measure || info.section == "units" ||
                               info.section == "posted_price" || info.section == "observed_price" ||
                               info.key == Key::Times || info.key == Key::SeriesTimes ||
                               info.key == supplyKey(after);
        if (old && !described && before.uses(info.key) && after.uses(info.key))
            note(labelOf(address, after), plainValue(before, *old), plainValue(after, address));
    }
    return changes;
}

} // namespace mfg

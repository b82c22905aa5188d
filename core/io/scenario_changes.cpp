#include "core/io/scenario_changes.h"

#include "core/formula/tokens.h"
#include "core/io/scenario_file.h"
#include "core/market/supply_curve.h"

namespace mfg {
namespace {

std::string plainValue(const Scenario& scenario, Key key) {
    if (key == Key::Values)
        return "samples";
    if (const std::string* formula = scenario.formula(key))
        return formula->empty() ? "automatic" : excerpt(*formula);
    std::string text = formatValue(scenario, key);
    std::erase(text, '"');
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
    return std::ranges::any_of(allKeys(), [&](const KeyInfo& info) {
        return info.variables != Variables::None && scenario.uses(info.key) &&
               scenario.formula(info.key)->find(formula) != std::string::npos;
    });
}

} // namespace

std::string describeReplacements(const Scenario& before, const Scenario& after) {
    std::string text;
    for (const KeyInfo& info : allKeys()) {
        const bool ended =
            info.key == Key::PostedFormula && after.postedPrice.form == PostedPrice::Form::None;
        if (info.variables == Variables::None || !before.uses(info.key) || ended)
            continue;
        if (const std::string& old = *before.formula(info.key); old != "0" && !survives(old, after))
            text += std::string(info.label) + ": this replaced the formula " + excerpt(old) + ". ";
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
    for (const KeyInfo& info : allKeys()) {
        const bool described = info.section.empty() || info.section == "lesson" || info.section == "units" ||
                               info.section == "posted_price" || info.key == Key::Times ||
                               info.key == supplyKey(after);
        if (!described && before.uses(info.key) && after.uses(info.key))
            note(std::string(info.label), plainValue(before, info.key), plainValue(after, info.key));
    }
    return changes;
}

} // namespace mfg

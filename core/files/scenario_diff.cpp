#include "core/files/scenario_diff.h"

#include "core/files/scenario_file.h"
#include "core/files/toml_document.h"
#include "core/files/value_reader.h"
#include "core/scenario/input_error.h"

#include <algorithm>

namespace mfg {
namespace {

std::optional<Address> addressOfPath(const Scenario& scenario, const std::string& path) {
    for (const Address address : scenario.addresses())
        if (scenario.pathOf(address) == path)
            return address;
    return std::nullopt;
}

/// Those of `to` whose value is another in `from`, or that have come into use. The two must have the same
/// parties and news.
std::vector<Address> changedKeys(const Scenario& from, const Scenario& to) {
    std::vector<Address> changed = to.addresses();
    std::erase_if(changed, [&](Address address) {
        return formatValue(from, address) == formatValue(to, address) &&
               (from.uses(address.key) || !to.uses(address.key));
    });
    return changed;
}

std::string asSetting(const Scenario& scenario, Address address) {
    const std::string* formula = scenario.formula(address);
    std::string value = formula && (!formula->empty() || address.key == Key::PostedFormula)
                            ? *formula
                            : formatValue(scenario, address);
    if (!value.starts_with('"'))
        std::ranges::replace(value, '\n', ' ');
    return scenario.pathOf(address) + '=' + value;
}

} // namespace

std::optional<std::string> settingsBetween(const Scenario& from, const Scenario& to) {
    std::string settings;
    const auto add = [&](const std::string& setting) {
        settings += (settings.empty() ? "" : "; ") + setting;
    };
    for (const Parameter& parameter : to.parameters)
        if (const Parameter* old = from.findParameter(parameter.name); old && old->value != parameter.value)
            add(parameter.name + '=' + parameter.value.text());
    for (const Address address : changedKeys(from, to))
        add(asSetting(to, address));
    try {
        Scenario reached = afterStep(from, {settings});
        reached.comments = to.comments;
        return reached == to ? std::optional(settings) : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

Scenario afterStep(Scenario scenario, const LessonStep& step) {
    for (const std::string& command : step.commands())
        if (!lessonActionNamed(command))
            applySetting(scenario, command);
    return scenario;
}

SavedBaseline savedBaseline(const Scenario& market, const Scenario& baseline, const std::string& name) {
    if (const std::optional<std::string> settings =
            settingsBetween(market.marketAlone(), baseline.marketAlone()))
        return {name, *settings};
    return {name, {}, formatScenario(baseline.marketAlone())};
}

Scenario scenarioOf(const SavedBaseline& baseline, const Scenario& market) {
    return afterStep(baseline.scenario.empty() ? market : parseScenario(baseline.scenario),
                     {baseline.settings})
        .marketAlone();
}

void Rehearsal::noteStep(const Scenario& before, const Scenario& after) {
    const auto original = std::make_shared<const Scenario>(before);
    for (const Parameter& parameter : before.parameters)
        if (const Parameter* now = after.findParameter(parameter.name); !now || *now != parameter)
            originals_.try_emplace("parameters." + parameter.name, original);
    for (const Address address : changedKeys(before, after))
        originals_.try_emplace(after.pathOf(address), original);
}

Scenario Rehearsal::undone(Scenario present) const {
    for (const auto& [path, original] : originals_) {
        // Posting a drawn price removes the sliders of its formula.
        for (std::ptrdiff_t place = 0; const Parameter& old : original->parameters) {
            if (originals_.contains("parameters." + old.name) && !present.findParameter(old.name))
                present.parameters.insert(
                    present.parameters.begin() + std::min(place, std::ssize(present.parameters)), old);
            ++place;
        }
        const std::optional<Address> now = addressOfPath(present, path);
        const std::optional<Address> then = now ? addressOfPath(*original, path) : std::nullopt;
        if (!now)
            continue;
        if (!then) { // The step has added it, as only a measure can be.
            std::erase_if(present.measures, [name = present.ownerOf(*now).name](const MeasureSpec& measure) {
                return measure.name == name;
            });
        } else if (infoOf(now->key).section == "posted_price") {
            present.postedPrice = original->postedPrice;
        } else if (infoOf(now->key).section == "finite_agents") {
            present.finiteAgents = original->finiteAgents;
        } else {
            const TomlDocument value("value = " + formatValue(*original, *then));
            storeValue(present, *now, value, *value.root().get("value"));
            if (supplyFormOf(now->key))
                present.supply.form = original->supply.form;
        }
    }
    for (Parameter& parameter : present.parameters) {
        const auto found = originals_.find("parameters." + parameter.name);
        if (const Parameter* old =
                found == originals_.end() ? nullptr : found->second->findParameter(parameter.name))
            parameter = {parameter.name, old->value, old->min, old->max, parameter.label, parameter.present};
    }
    return present;
}

} // namespace mfg

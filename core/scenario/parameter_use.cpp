#include "core/scenario/parameter_use.h"

#include "core/formula/parser.h"
#include "core/formula/tokens.h"
#include "core/scenario/formula.h"
#include "core/scenario/names.h"
#include "core/scenario/slot.h"

#include <algorithm>
#include <set>

namespace mfg {

std::vector<std::string> parametersIn(const Scenario& scenario, Address address) {
    const Slot slot = slotIn(scenario, address);
    const auto* formula = std::get_if<FormulaSlot>(&slot);
    const auto* ends = std::get_if<EndsSlot>(&slot);
    if (!scenario.uses(address.key) || !(formula || ends))
        return {};
    const std::string text =
        formula ? formula->text->substr(0, 4 * mostFormulaCharacters) : *ends->min + ' ' + *ends->max;
    std::set<const Parameter*> used; // Addresses in one vector sort in its order.
    for (const std::string& name : namesIn(text))
        if (const Parameter* parameter = resolveParameter(name, scenario.parameters);
            parameter && name != argumentName(infoOf(address.key).variables))
            used.insert(parameter);
    std::vector<std::string> names;
    names.reserve(used.size());
    for (const Parameter* parameter : used)
        names.push_back(parameter->name);
    return names;
}

bool isUsed(const Scenario& scenario, const std::string& parameter) {
    return std::ranges::any_of(scenario.addresses(), [&](Address address) {
        return std::ranges::count(parametersIn(scenario, address), parameter) > 0;
    });
}

std::string listParameters(const Scenario& scenario) {
    std::string names;
    for (const Parameter& parameter : scenario.parameters)
        names += (names.empty() ? "" : ", ") + parameter.name;
    return " (it has " + (names.empty() ? "none" : excerpt(names)) + ')';
}

void dropOrphans(const Scenario& before, Scenario& after) {
    for (const Parameter& old : before.parameters)
        if (isUsed(before, old.name) && !isUsed(after, old.name))
            std::erase_if(after.parameters,
                          [&](const Parameter& parameter) { return parameter.name == old.name; });
}

void takeSlidersFrom(const Scenario& other, Scenario& scenario) {
    for (Parameter& parameter : scenario.parameters)
        if (const Parameter* twin = other.findParameter(parameter.name))
            parameter.assign(twin->value);
}

std::string addParameter(Scenario& scenario, Parameter parameter) {
    const std::string stem = parameter.name;
    for (int number = 2; resolveParameter(parameter.name, scenario.parameters) ||
                         std::ranges::count(calledNamesIn(scenario), parameter.name) > 0;
         ++number)
        parameter.name = stem + std::to_string(number);
    scenario.parameters.push_back(parameter);
    return parameter.name;
}

} // namespace mfg

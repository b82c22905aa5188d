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

const Parameter* Scenario::findParameter(std::string_view name) const {
    const auto found = std::ranges::find(parameters, name, &Parameter::name);
    return found == parameters.end() ? nullptr : &*found;
}

Parameter* Scenario::findParameter(std::string_view name) {
    return const_cast<Parameter*>(std::as_const(*this).findParameter(name));
}

const std::string* Scenario::formula(Key key) const {
    const Slot slot = slotIn(*this, key);
    return std::holds_alternative<FormulaSlot>(slot) ? std::get<FormulaSlot>(slot).text : nullptr;
}

std::string* Scenario::formula(Key key) {
    return const_cast<std::string*>(std::as_const(*this).formula(key));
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
    case Key::PostedFormula: return postedPrice.form == PostedPrice::Form::Formula;
    case Key::PostedTimes:
    case Key::PostedValues: return postedPrice.form == PostedPrice::Form::Samples;
    case Key::AgentCount:
    case Key::AgentSeed: return finiteAgents.count > 0;
    default: return supplyFormOf(key).value_or(supply.form) == supply.form;
    }
}

std::optional<SupplyForm> supplyFormOf(Key key) {
    switch (key) {
    case Key::Drive:
    case Key::Reversion:
    case Key::Start:
    case Key::Volatility:
    case Key::Seed: return SupplyForm::Drive;
    case Key::SupplyFormula: return SupplyForm::Formula;
    case Key::Times:
    case Key::Values: return SupplyForm::Samples;
    default: return std::nullopt;
    }
}

} // namespace mfg

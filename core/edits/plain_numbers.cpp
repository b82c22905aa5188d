#include "core/edits/plain_numbers.h"

#include "core/scenario/formula.h"

namespace mfg {

void assignNumber(Scenario& scenario, std::string& formula, double value) {
    if (const Parameter* parameter = resolveParameter(trimmed(formula), scenario.parameters))
        scenario.findParameter(parameter->name)->assign(value);
    else
        formula = formatNumber(value);
}

std::string asFactor(const std::string& formula) {
    return parseNumber(formula) || !faultOfParameterName(formula) ? formula : '(' + formula + ')';
}

std::optional<double> plainNumberIn(const Scenario& scenario, const std::string& formula) {
    const Parameter* parameter = resolveParameter(formula, scenario.parameters);
    return parameter ? parameter->value.value() : parseNumber(formula);
}

} // namespace mfg

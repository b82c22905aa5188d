#include "core/scenario/formula.h"

#include "core/formula/functions.h"
#include "core/formula/parser.h"
#include "core/formula/time_dependence.h"
#include "core/formula/tokens.h"
#include "core/scenario/limits.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace mfg {
namespace {

bool isVariableName(std::string_view name) {
    return name == "x" || name == "t" || name == "a";
}

std::string argumentName(Variables variables) {
    switch (variables) {
    case Variables::None: return "";
    case Variables::Time: return "t";
    case Variables::Rate: return "a";
    case Variables::PriceAndTime: return "price";
    default: return "x";
    }
}

bool alsoTakesTime(Variables variables) {
    return variables == Variables::HoldingAndTime || variables == Variables::PriceAndTime;
}

std::string explainMisplacedVariable(const std::string& name, Variables variables) {
    if (variables == Variables::None)
        return "This is a single number: it may use parameters, but not " + name + '.';
    return "This is a formula in " + argumentName(variables) + (alsoTakesTime(variables) ? " and t" : "") +
           ", so it cannot use " + name + '.';
}

std::string explainUnknownName(const std::string& name, bool beforeBracket, Variables variables,
                               std::span<const Parameter> parameters) {
    std::vector<std::string> known{"pi"};
    if (variables != Variables::None)
        known.push_back(argumentName(variables));
    if (alsoTakesTime(variables))
        known.emplace_back("t");
    for (const Parameter& parameter : parameters)
        known.push_back(parameter.name);
    if (beforeBracket) {
        known.insert(known.end(), {"min", "max", "pow"});
        for (const UnaryFunction& function : unaryFunctions())
            known.emplace_back(function.name);
    }
    const NearestName nearest = nearestName(name, known);
    return inQuotes(name) +
           (beforeBracket ? " is neither a function nor a parameter." : " is not a parameter.") +
           (nearest.likelyTypo ? " Did you mean " + nearest.name + '?' : "");
}

} // namespace

Formula::Formula(Key key, std::string text, std::span<const Parameter> parameters, Owner group)
    : key_(key), group_(std::move(group)), text_(std::move(text)) {
    const Variables variables = infoOf(key).variables;
    ParsedFormula parsed;
    try {
        parsed = parseFormula(text_, variables == Variables::None ? "1" : argumentName(variables));
    } catch (const FormulaSyntaxError& fault) {
        throw error(fault.what());
    }

    std::vector<Instruction> meanings;
    std::vector<std::string> unknown;
    for (const std::string& name : parsed.names) {
        if (name == argumentName(variables))
            meanings.push_back({Operation::Argument});
        else if (name == "t" && alsoTakesTime(variables))
            meanings.push_back({Operation::Time});
        else if (isVariableName(name))
            throw error(explainMisplacedVariable(name, variables));
        else if (name == "pi" || name == "e")
            meanings.push_back({Operation::Constant, name == "e" ? std::numbers::e : std::numbers::pi});
        else if (const Parameter* parameter = resolveParameter(name, parameters))
            meanings.push_back({Operation::Constant, parameter->value.value()});
        else
            unknown.push_back(name);
    }
    if (!unknown.empty()) {
        const bool beforeBracket = std::ranges::count(parsed.namesBeforeBracket, unknown.front()) > 0;
        throw error(explainUnknownName(unknown.front(), beforeBracket, variables, parameters), unknown);
    }
    for (const Instruction& step : parsed.program)
        program_.push_back(step.operation == Operation::Name ? meanings[static_cast<std::size_t>(step.index)]
                                                             : step);
}

bool Formula::isZero() const {
    return !has(Operation::Argument) && !dependsOnTime() && Program(program_).value(0, 0) == 0;
}

std::vector<Signal> Formula::signalsInTime(std::initializer_list<double> arguments) const {
    std::vector<Signal> signals;
    const auto add = [&](std::vector<Instruction> program) {
        signals.emplace_back(
            [own = std::move(program)](std::span<double> times) { evaluateAtEach(own, times); });
    };
    const auto addAt = [&](std::vector<Instruction> program,
                           double argument) { // The time becomes its argument.
        for (Instruction& step : program)
            if (step.operation == Operation::Argument || step.operation == Operation::Time)
                step = {step.operation == Operation::Time ? Operation::Argument : Operation::Constant,
                        argument};
        add(std::move(program));
    };
    if (!alsoTakesTime(infoOf(key_).variables) && has(Operation::Argument))
        add(program_);
    const TimeDependence dependence = timeDependenceOf(program_);
    for (const std::vector<Instruction>& part : dependence.parts)
        addAt(part, 0);
    for (const double argument : arguments)
        if (dependence.mixesWithArgument)
            addAt(program_, argument);
    return signals;
}

bool Formula::has(Operation operation) const {
    return std::ranges::count(program_, operation, &Instruction::operation) > 0;
}

double Formula::constant() const {
    return Evaluator(*this)(0);
}

InputError Formula::error(const std::string& rule, std::vector<std::string> unknownNames) const {
    return {key_, parseNumber(text_) ? text_ : inQuotes(text_), rule, std::move(unknownNames), group_};
}

double Evaluator::operator()(double argument, double time) {
    const double value = unchecked(argument, time);
    if (std::abs(value) <= limits::magnitude)
        return value;

    const std::string variable = argumentName(infoOf(formula_.key_).variables);
    std::string rule =
        std::isfinite(value) ? "The value is larger than the limit of 1e60" : "The value is not finite";
    if (!variable.empty())
        rule += " at " + variable + " = " + roughly(argument, 6);
    if (formula_.dependsOnTime())
        rule += ", t = " + roughly(time, 6);
    rule += '.';
    if (std::isnan(value) && !variable.empty() && formula_.has(Operation::Power))
        rule += " A negative number has no fractional power: try abs(" + variable + ").";
    throw formula_.error(rule);
}

std::optional<std::string> faultOfParameterName(std::string_view name) {
    if (isVariableName(name))
        return "x, t and a are the model's variables; choose another name.";
    if (name == "pi" || name == "π" || name == "e" || isFunctionName(name))
        return "Formulas already give that name a meaning; choose another.";
    try {
        const std::vector<Token> tokens = tokenize(name);
        if (tokens.front().kind == TokenKind::Name && tokens.front().text == name)
            return std::nullopt;
    } catch (const FormulaSyntaxError&) {
        // The rule below says it better.
    }
    return "A name starts with a letter and holds only letters, digits and underscores.";
}

const Parameter* resolveParameter(std::string_view name, std::span<const Parameter> parameters) {
    auto found = std::ranges::find(parameters, name, &Parameter::name);
    if (found == parameters.end())
        found = std::ranges::find_if(
            parameters, [&](const Parameter& p) { return spelledOut(p.name) == spelledOut(name); });
    return found == parameters.end() ? nullptr : &*found;
}

} // namespace mfg

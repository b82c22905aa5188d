#include "core/scenario/formula.h"

#include "core/formula/functions.h"
#include "core/formula/parser.h"
#include "core/formula/plain_spelling.h"
#include "core/formula/time_dependence.h"
#include "core/formula/tokens.h"
#include "core/scenario/limits.h"
#include "core/scenario/names.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace mfg {
namespace {

bool isVariableName(std::string_view name) {
    return name == "x" || name == "t" || name == "a";
}

bool alsoTakesTime(Variables variables) {
    return variables == Variables::HoldingAndTime || variables == Variables::PriceAndTime ||
           variables == Variables::QuantityAndTime;
}

std::string explainMisplacedVariable(const std::string& name, Variables variables) {
    if (variables == Variables::None)
        return "This is a single number: it may use parameters, but not " + name + '.';
    return "This is a formula in " + argumentName(variables) + (alsoTakesTime(variables) ? " and t" : "") +
           ", so it cannot use " + name + '.';
}

std::string explainUnknownName(const std::string& name, bool beforeBracket, Variables variables,
                               std::span<const Parameter> parameters, std::vector<std::string> known) {
    if (name == "q" && !beforeBracket)
        return R"("q" is not a parameter, and it is a variable only in a cost or a worth.)";
    known.emplace_back("pi");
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
           (nearest.likelyTypo ? " Did you mean " + nearest.name + '?' : "") +
           (beforeBracket && (variables == Variables::Time || alsoTakesTime(variables))
                ? " To call data by that name, add or import the series [series." + excerpt(name) + "]."
                : "");
}

} // namespace

std::string argumentName(Variables variables) {
    constexpr std::array names{"", "t", "x", "x", "a", "price", "q"};
    return names.at(static_cast<std::size_t>(variables));
}

Formula::Formula(Key key, std::string text, std::span<const Parameter> parameters, Owner group)
    : key_(key), group_(std::move(group)), text_(std::move(text)) {
    compile(parameters, nullptr, {});
}

Formula::Formula(Address address, const Scenario& scenario, std::span<const int> outcomes)
    : key_(address.key), group_(scenario.ownerOf(address)), text_(*scenario.formula(address)) {
    compile(scenario.parameters, &scenario, outcomes);
}

void Formula::compile(std::span<const Parameter> parameters, const Scenario* scenario,
                      std::span<const int> outcomes) {
    const Variables variables = infoOf(key_).variables;
    const std::vector<std::string> callable =
        scenario ? calledNamesIn(*scenario) : std::vector<std::string>();
    ParsedFormula parsed;
    try {
        parsed = parseFormula(text_, variables == Variables::None ? "1" : argumentName(variables), callable);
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
        throw error(explainUnknownName(unknown.front(), beforeBracket, variables, parameters, callable),
                    unknown);
    }
    for (const Instruction& step : parsed.program) {
        const auto index = static_cast<std::size_t>(step.index);
        if (step.operation == Operation::LookUp && scenario)
            appendCall(callable[index], *scenario, outcomes);
        else
            program_.push_back(step.operation == Operation::Name ? meanings[index] : step);
    }
}

// A series is looked up. News is written out, as (time ≥ when)·shock(max(time, when)).
void Formula::appendCall(const std::string& name, const Scenario& scenario, std::span<const int> outcomes) {
    const Variables variables = infoOf(key_).variables;
    const std::vector<Instruction> time = takeLastOperand(program_);
    const auto append = [this](const std::vector<Instruction>& steps) {
        program_.insert(program_.end(), steps.begin(), steps.end());
        if (program_.size() > 10 * mostFormulaCharacters)
            throw error("With the news that it calls written out, it is too long. Call news less often.");
    };
    if (variables != Variables::Time &&
        (!alsoTakesTime(variables) ||
         std::ranges::count(time, Operation::Argument, &Instruction::operation) > 0))
        throw error(name + " takes only a time, as in " + name + "(t), and only in a formula in t.");

    if (const auto series = std::ranges::find(scenario.series, name, &SeriesSpec::name);
        series != scenario.series.end()) {
        const auto kept = std::make_shared<const std::pair<SeriesSpec, DataSeries>>(
            *series,
            DataSeries{series->times.get(), series->values.get(), series->form == SeriesForm::Steps});
        data_.push_back(kept);
        append(time);
        append({{.operation = Operation::LookUp, .series = &kept->second}});
        return;
    }
    if (!infoOf(key_).belongsToAParty())
        throw error("Only the formulas of producers and consumers can call the news " + name + '.');
    const auto news =
        static_cast<int>(std::ranges::find(scenario.news, name, &NewsSpec::name) - scenario.news.begin());
    const int outcome = news < std::ssize(outcomes) ? outcomes[static_cast<std::size_t>(news)] : -1;
    if (outcome < 0) {
        append({{Operation::Constant, 0}});
        return;
    }
    const double when = Formula({Key::NewsTime, news}, scenario).constant();
    const Formula shock({Key::OutcomeShock, news, outcome}, scenario);
    data_.insert(data_.end(), shock.data_.begin(), shock.data_.end());
    append(time);
    append({{Operation::Constant, static_cast<double>(Comparison::GreaterOrEqual)},
            {Operation::Constant, when * (1 - 1e-9)},
            {.operation = Operation::Chain, .index = 3}});
    for (const Instruction& step : shock.program_) {
        if (step.operation == Operation::Argument) {
            append(time);
            append({{Operation::Constant, when}, {Operation::Max}});
        } else {
            append({step});
        }
    }
    append({{Operation::Multiply}});
}

bool Formula::isZero() const {
    return isConstant() && Program(program_).value(0, 0) == 0;
}

std::vector<Signal> Formula::signalsInTime(std::initializer_list<double> arguments) const {
    std::vector<Signal> signals;
    const auto add = [&](std::vector<Instruction> program) {
        signals.emplace_back([own = std::move(program), kept = data_](std::span<double> times) {
            evaluateAtEach(own, times);
        });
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
    return {key_, parseNumber(text_) ? text_ : inQuotes(text_), remarkOnLostBackslash(text_).value_or(rule),
            std::move(unknownNames), group_};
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

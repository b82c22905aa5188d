#include "core/model/formula.h"

#include "core/model/formula_functions.h"
#include "core/model/formula_rewriter.h"
#include "core/model/formula_tokens.h"
#include "core/model/limits.h"

#include <muParser.h>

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
    default: return "x";
    }
}

std::string explainMisplacedVariable(const std::string& name, Variables variables) {
    if (variables == Variables::None)
        return "This is a single number: it may use parameters, but not " + name + '.';
    return "This is a formula in " + argumentName(variables) +
           (variables == Variables::HoldingAndTime ? " and t" : "") + ", so it cannot use " + name + '.';
}

std::string explainUnknownName(const std::string& name, bool beforeBracket, Variables variables,
                               std::span<const Parameter> parameters) {
    std::vector<std::string> known{"pi"};
    if (variables != Variables::None)
        known.push_back(argumentName(variables));
    if (variables == Variables::HoldingAndTime)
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

template <class Better>
double extreme(const double* items, int count) {
    double best = items[0];
    for (int i = 1; i < count; ++i)
        if (Better{}(items[i], best) || std::isnan(items[i]))
            best = items[i];
    return best;
}

} // namespace

Formula::Formula(Key key, std::string text, std::span<const Parameter> parameters)
    : key_(key), text_(std::move(text)) {
    const Variables variables = infoOf(key).variables;
    RewrittenFormula rewritten;
    try {
        rewritten = rewriteFormula(text_, variables == Variables::None ? "1" : argumentName(variables));
    } catch (const FormulaSyntaxError& fault) {
        throw error(fault.what());
    }
    expression_ = rewritten.expression;
    program_ = rewritten.program;

    std::vector<std::string> unknown;
    for (const std::string& name : rewritten.names) {
        if (name == argumentName(variables))
            bindings_.push_back({Source::Argument});
        else if (name == "t" && variables == Variables::HoldingAndTime)
            bindings_.push_back({Source::Time});
        else if (isVariableName(name))
            throw error(explainMisplacedVariable(name, variables));
        else if (name == "pi" || name == "e")
            bindings_.push_back({Source::Constant, name == "e" ? std::numbers::e : std::numbers::pi});
        else if (const Parameter* parameter = resolveParameter(name, parameters))
            bindings_.push_back({Source::Constant, parameter->value.value()});
        else
            unknown.push_back(name);
    }
    if (!unknown.empty()) {
        const bool beforeBracket = std::ranges::count(rewritten.namesBeforeBracket, unknown.front()) > 0;
        throw error(explainUnknownName(unknown.front(), beforeBracket, variables, parameters), unknown);
    }
}

bool Formula::dependsOnTime() const {
    return std::ranges::count(bindings_, Source::Time, &Binding::source) > 0;
}

double Formula::constant() const {
    return Evaluator(*this)(0);
}

InputError Formula::error(const std::string& rule, std::vector<std::string> unknownNames) const {
    return {key_, parseNumber(text_) ? text_ : inQuotes(text_), rule, std::move(unknownNames)};
}

struct Evaluator::Engine {
    mu::Parser parser;
    double argument = 0;
    double time = 0;
};

Evaluator::Evaluator(Formula formula) : formula_(std::move(formula)), engine_(std::make_unique<Engine>()) {
    mu::Parser& parser = engine_->parser;
    try {
        for (const UnaryFunction& function : unaryFunctions())
            parser.DefineFun(std::string(function.name), function.apply);
        parser.DefineFun(
            "square", +[](double z) { return z * z; });
        parser.DefineFun(
            "pow", +[](double base, double exponent) { return std::pow(base, exponent); });
        parser.DefineFun("min", extreme<std::less<>>);
        parser.DefineFun("max", extreme<std::greater<>>);
        parser.DefineFun("chain", chain);
        for (std::size_t i = 0; i < formula_.bindings_.size(); ++i) {
            const Formula::Binding& binding = formula_.bindings_[i];
            const std::string name = 'n' + std::to_string(i);
            if (binding.source == Formula::Source::Constant)
                parser.DefineConst(name, binding.value);
            else
                parser.DefineVar(name, binding.source == Formula::Source::Time ? &engine_->time
                                                                               : &engine_->argument);
        }
        parser.SetExpr(formula_.expression_);
        parser.Eval(); // muParser compiles on first use; later calls cannot throw.
    } catch (const mu::ParserError& fault) {
        throw formula_.error("The formula cannot be evaluated: " + excerpt(fault.GetMsg()));
    }
}

Evaluator::Evaluator(Evaluator&& other) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&& other) noexcept = default;
Evaluator::~Evaluator() = default;

double Evaluator::unchecked(double argument, double time) {
    engine_->argument = argument;
    engine_->time = time;
    return engine_->parser.Eval();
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
    if (std::isnan(value) && !variable.empty() && formula_.expression_.find("pow(") != std::string::npos)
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

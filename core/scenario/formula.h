#pragma once

#include "core/formula/program.h"
#include "core/scenario/input_error.h"
#include "core/scenario/scenario.h"

#include <functional>
#include <span>

namespace mfg {

/// A function of time. It replaces each of some times by its value then, which may be NaN or infinite.
using Signal = std::function<void(std::span<double>)>;

/// A checked formula with its parameters filled in. It is immutable, so threads may share it.
class Formula {
public:
    /// Throws InputError for bad grammar or an unknown name.
    Formula(Key key, std::string text, std::span<const Parameter> parameters, Owner group = {});

    /// The formula of a key that holds exactly one. It may call the scenario's series and, for a producer or
    /// a consumer, its named news.
    /// `outcomes` says how each news turned out. One that has none there, or a negative one, has not come,
    /// and gives 0.
    Formula(Address address, const Scenario& scenario, std::span<const int> outcomes = {});

    Key key() const { return key_; }
    /// Whether it has no variable.
    bool isConstant() const { return !has(Operation::Argument) && !dependsOnTime(); }
    /// Besides its own variable.
    bool dependsOnTime() const { return has(Operation::Time); }

    /// Whether it has no variable and is zero, however that is spelt.
    bool isZero() const;

    /// Between them they show all that it does in time: its parts in the time alone and, if those do not say
    /// it all, its values at `arguments`.
    std::vector<Signal> signalsInTime(std::initializer_list<double> arguments = {}) const;

    /// The value of a formula without variables.
    double constant() const;

    /// A refusal that names this formula.
    InputError error(const std::string& rule, std::vector<std::string> unknownNames = {}) const;

private:
    friend class Differentiator;
    friend class Evaluator;

    void compile(std::span<const Parameter> parameters, const Scenario* scenario,
                 std::span<const int> outcomes);
    void appendCall(const std::string& name, const Scenario& scenario, std::span<const int> outcomes);
    bool has(Operation operation) const;

    Key key_;
    Owner group_;
    std::string text_;
    std::vector<Instruction> program_;
    std::vector<std::shared_ptr<const void>> data_; ///< What the program's look-ups point to.
};

/// Evaluates a formula. Each thread needs its own.
class Evaluator {
public:
    explicit Evaluator(Formula formula) : formula_(std::move(formula)), program_(formula_.program_) {}

    /// `argument` is the formula's own variable; `time` matters only to V(x, t) and S(price, t).
    /// Throws InputError, naming the point, where the value is not finite.
    double operator()(double argument, double time = 0);

    /// The same, but it may return NaN or infinity.
    double unchecked(double argument, double time = 0) { return program_.value(argument, time); }

    const Formula& formula() const { return formula_; }

private:
    Formula formula_;
    Program program_;
};

/// Gives a formula's first two derivatives in its own variable, unchecked. Each thread needs its own.
class Differentiator {
public:
    explicit Differentiator(const Formula& formula) : data_(formula.data_), program_(formula.program_) {}

    Jet operator()(double argument, double time = 0) { return program_.jet(argument, time); }

private:
    std::vector<std::shared_ptr<const void>> data_;
    Program program_;
};

/// "x", "t", "q" and so on; empty for a single number.
std::string argumentName(Variables variables);

/// Why `name` cannot name a parameter; nothing if it can.
std::optional<std::string> faultOfParameterName(std::string_view name);

/// The parameter that a name in a formula means: η and eta stand for each other unless both exist.
const Parameter* resolveParameter(std::string_view name, std::span<const Parameter> parameters);

} // namespace mfg

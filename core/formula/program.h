#pragma once

#include "core/formula/data_series.h"
#include "core/formula/functions.h"

#include <span>
#include <vector>

namespace mfg {

enum class Operation {
    Constant,
    Name,
    Argument,
    Time,
    Negate,
    Call,
    LookUp,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Chain
};

/// One step of a formula in postfix order: it takes its operands from a stack and leaves its result there.
struct Instruction {
    Operation operation;
    double constant = 0;
    int index = 0; ///< Which name, or the number of a chain's items.
    const UnaryFunction* function = nullptr;
    const DataSeries* series = nullptr; ///< What a LookUp reads. Its argument is a time, so it has no slope.
};

/// Replaces each argument by the formula's value there, which for many is several times quicker than one by
/// one. No instruction may be a Name or the Time.
void evaluateAtEach(const std::vector<Instruction>& program, std::span<double> arguments);

/// Runs a formula in one argument and the time. Each thread needs its own. Nothing is checked: any result
/// may be NaN or infinite.
class Program {
public:
    /// No instruction may still be a Name.
    explicit Program(std::vector<Instruction> source);

    double value(double argument, double time);

    /// With the first two derivatives in the argument, exact to rounding. At a kink they are one side's.
    Jet jet(double argument, double time);

private:
    void foldConstants(double time);

    template <class Value>
    Value run(double argument, std::vector<Value>& stack);

    std::vector<Instruction> source_;
    bool dependsOnTime_;
    double time_ = 0;
    std::vector<Instruction> folded_; ///< The source at time_.
    std::vector<double> values_;
    std::vector<Jet> jets_;
};

} // namespace mfg

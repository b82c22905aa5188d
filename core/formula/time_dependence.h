#pragma once

#include "core/formula/program.h"

#include <span>

namespace mfg {

/// How a formula depends on the time.
struct TimeDependence {
    /// Its largest parts in the time alone. Of "step(t - 7)*x^2 + sin(t)" they are step(t - 7) and sin(t).
    std::vector<std::vector<Instruction>> parts;

    /// Some function, quotient or comparison takes the time and the argument together, as in "bump(t - x)".
    bool mixesWithArgument = false;
};

TimeDependence timeDependenceOf(const std::vector<Instruction>& program);

/// Removes the instructions that give the value on top of the stack, and returns them.
std::vector<Instruction> takeLastOperand(std::vector<Instruction>& program);

} // namespace mfg

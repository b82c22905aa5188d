#include "core/formula/time_dependence.h"

#include <algorithm>

namespace mfg {
namespace {

std::size_t operandCountOf(const Instruction& step) {
    if (step.operation == Operation::Chain)
        return static_cast<std::size_t>(step.index);
    return step.operation >= Operation::Add ? 2 : step.operation >= Operation::Negate ? 1 : 0;
}

} // namespace

std::vector<Instruction> takeLastOperand(std::vector<Instruction>& program) {
    auto first = program.end();
    for (std::size_t missing = 1; missing > 0;)
        missing = missing + operandCountOf(*--first) - 1;
    std::vector<Instruction> operand(first, program.end());
    program.erase(first, program.end());
    return operand;
}

TimeDependence timeDependenceOf(const std::vector<Instruction>& program) {
    struct Operand {
        std::ptrdiff_t first;
        std::ptrdiff_t end;
        bool hasTime;
        bool hasArgument;
    };
    TimeDependence found;
    const auto keepIfInTimeAlone = [&](const Operand& operand) {
        if (operand.hasTime && !operand.hasArgument)
            found.parts.emplace_back(program.begin() + operand.first, program.begin() + operand.end);
    };
    std::vector<Operand> stack;
    for (std::ptrdiff_t place = 0; const Instruction& step : program) {
        const auto operands = std::span(stack).last(operandCountOf(step));
        const Operand result{
            operands.empty() ? place : operands.front().first, place + 1,
            step.operation == Operation::Time || std::ranges::any_of(operands, &Operand::hasTime),
            step.operation == Operation::Argument || std::ranges::any_of(operands, &Operand::hasArgument)};
        if (result.hasTime && result.hasArgument) {
            std::ranges::for_each(operands, keepIfInTimeAlone);
            found.mixesWithArgument |= step.operation == Operation::Call ||
                                       step.operation == Operation::Divide ||
                                       step.operation > Operation::Power;
        }
        stack.resize(stack.size() - operands.size());
        stack.push_back(result);
        ++place;
    }
    keepIfInTimeAlone(stack.front());
    return found;
}

} // namespace mfg

#include "core/formula/program.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

namespace mfg {
namespace {

bool isFlat(const Jet& jet) {
    return jet.slope == 0 && jet.curvature == 0;
}

/// The chain rule. A constant stays one, however steep the outer function is there.
Jet composed(const Jet& outer, const Jet& inner) {
    if (isFlat(inner))
        return {outer.value};
    return {outer.value, outer.slope * inner.slope,
            outer.curvature * inner.slope * inner.slope + outer.slope * inner.curvature};
}

Jet productOf(const Jet& a, const Jet& b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope,
            a.curvature * b.value + 2 * a.slope * b.slope + a.value * b.curvature};
}

Jet quotientOf(const Jet& a, const Jet& b) {
    const double inverse = 1 / b.value;
    const double value = a.value * inverse;
    const double slope = (a.slope - value * b.slope) * inverse;
    return {value, slope, (a.curvature - 2 * slope * b.slope - value * b.curvature) * inverse};
}

Jet powerOf(const Jet& base, const Jet& exponent) {
    const double z = base.value;
    const double n = exponent.value;
    if (!isFlat(exponent)) {
        const double value = std::pow(z, n);
        return composed({value, value, value},
                        productOf(exponent, composed({std::log(z), 1 / z, -1 / (z * z)}, base)));
    }

    if (n == 0 || n == 1)
        return n == 0 ? Jet{1} : base;
    const double lowered = n == 3 ? z : n == 4 ? z * z : std::pow(z, n - 2);
    if (std::isinf(lowered))
        return composed({std::pow(z, n), n * std::pow(z, n - 1), n * (n - 1) * lowered}, base);
    return composed({lowered * z * z, n * lowered * z, n * (n - 1) * lowered}, base);
}

[[gnu::always_inline]] inline Jet combined(Operation operation, const Jet& a, const Jet& b) {
    switch (operation) {
    case Operation::Add: return {a.value + b.value, a.slope + b.slope, a.curvature + b.curvature};
    case Operation::Subtract: return {a.value - b.value, a.slope - b.slope, a.curvature - b.curvature};
    case Operation::Multiply: return productOf(a, b);
    case Operation::Divide: return quotientOf(a, b);
    case Operation::Power: return b.value == 2 && isFlat(b) ? productOf(a, a) : powerOf(a, b);
    case Operation::Min: return b.value < a.value || std::isnan(b.value) ? b : a;
    default: return b.value > a.value || std::isnan(b.value) ? b : a;
    }
}

[[gnu::always_inline]] inline double combined(Operation operation, double a, double b) {
    switch (operation) {
    case Operation::Add: return a + b;
    case Operation::Subtract: return a - b;
    case Operation::Multiply: return a * b;
    case Operation::Divide: return a / b;
    case Operation::Power: return b == 2 ? a * a : std::pow(a, b);
    case Operation::Min: return b < a || std::isnan(b) ? b : a;
    default: return b > a || std::isnan(b) ? b : a;
    }
}

double called(const UnaryFunction& function, double z) {
    return function.apply(z);
}

Jet called(const UnaryFunction& function, const Jet& z) {
    return composed(function.jet(z.value, function.apply(z.value)), z);
}

double valueOf(double z) {
    return z;
}

double valueOf(const Jet& z) {
    return z.value;
}

using Batch = std::array<double, 64>;

template <Operation operation>
void combineEach(Batch& a, const Batch& b, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i)
        a[i] = combined(operation, a[i], b[i]);
}

/// Takes a step's operands from below `end`, and returns the stack's new end.
Batch* runOnBatch(const Instruction& step, std::span<const double> arguments, Batch* end) {
    const std::size_t count = arguments.size();
    switch (step.operation) {
    case Operation::Constant: std::fill_n(end->begin(), count, step.constant); return end + 1;
    case Operation::Argument: std::ranges::copy(arguments, end->begin()); return end + 1;
    case Operation::Negate:
        std::transform(end[-1].begin(), end[-1].begin() + count, end[-1].begin(), std::negate());
        return end;
    case Operation::Call:
        std::transform(end[-1].begin(), end[-1].begin() + count, end[-1].begin(), step.function->apply);
        return end;
    case Operation::LookUp:
        std::transform(end[-1].begin(), end[-1].begin() + count, end[-1].begin(),
                       [&](double time) { return step.series->at(time); });
        return end;
    case Operation::Chain: {
        std::vector<double> items(static_cast<std::size_t>(step.index));
        for (std::size_t i = 0; i < count; ++i) {
            std::transform(end - step.index, end, items.begin(), [i](const Batch& item) { return item[i]; });
            end[-step.index][i] = chain(items.data(), step.index);
        }
        return end - step.index + 1;
    }
    case Operation::Add: combineEach<Operation::Add>(end[-2], end[-1], count); break;
    case Operation::Subtract: combineEach<Operation::Subtract>(end[-2], end[-1], count); break;
    case Operation::Multiply: combineEach<Operation::Multiply>(end[-2], end[-1], count); break;
    default:
        for (std::size_t i = 0; i < count; ++i)
            end[-2][i] = combined(step.operation, end[-2][i], end[-1][i]);
    }
    return end - 1;
}

} // namespace

void evaluateAtEach(const std::vector<Instruction>& program, std::span<double> arguments) {
    std::vector<Batch> stack(program.size());
    for (std::size_t first = 0; first < arguments.size(); first += Batch().size()) {
        const std::span<double> some =
            arguments.subspan(first, std::min(Batch().size(), arguments.size() - first));
        Batch* end = stack.data();
        for (const Instruction& step : program)
            end = runOnBatch(step, some, end);
        std::copy_n(stack.front().begin(), some.size(), some.begin());
    }
}

Program::Program(std::vector<Instruction> source)
    : source_(std::move(source)),
      dependsOnTime_(std::ranges::count(source_, Operation::Time, &Instruction::operation) > 0),
      values_(source_.size()), jets_(source_.size()) {
    foldConstants(0);
}

// Callers ask for many points at one time, so whatever depends on time alone is worked out once.
void Program::foldConstants(double time) {
    const auto isConstant = [this](std::size_t fromEnd) {
        return folded_[folded_.size() - fromEnd].operation == Operation::Constant;
    };
    time_ = time;
    folded_.clear();
    for (const Instruction& step : source_) {
        const bool binary = step.operation >= Operation::Add && step.operation <= Operation::Max;
        if (step.operation == Operation::Time) {
            folded_.push_back({Operation::Constant, time});
        } else if (step.operation == Operation::Call && isConstant(1)) {
            folded_.back().constant = step.function->apply(folded_.back().constant);
        } else if (step.operation == Operation::LookUp && isConstant(1)) {
            folded_.back().constant = step.series->at(folded_.back().constant);
        } else if (binary && isConstant(1) && isConstant(2)) {
            const double right = folded_.back().constant;
            folded_.pop_back();
            folded_.back().constant = combined(step.operation, folded_.back().constant, right);
        } else {
            folded_.push_back(step);
        }
    }
}

template <class Value>
Value Program::run(double argument, std::vector<Value>& stack) {
    constexpr bool plain = std::is_same_v<Value, double>;
    Value* end = stack.data();
    for (const Instruction& step : folded_) {
        switch (step.operation) {
        case Operation::Constant: *end++ = Value{step.constant}; break;
        case Operation::Argument:
            *end++ = Value{argument};
            if constexpr (!plain)
                end[-1].slope = 1;
            break;
        case Operation::Negate: end[-1] = combined(Operation::Subtract, Value{-0.0}, end[-1]); break;
        case Operation::Call: end[-1] = called(*step.function, end[-1]); break;
        case Operation::LookUp: end[-1] = Value{step.series->at(valueOf(end[-1]))}; break;
        case Operation::Chain:
            end -= step.index;
            if constexpr (!plain)
                std::transform(end, end + step.index, values_.begin() + (end - stack.data()),
                               [](const Jet& item) { return item.value; });
            *end = Value{chain(values_.data() + (end - stack.data()), step.index)};
            ++end;
            break;
        default: --end; end[-1] = combined(step.operation, end[-1], *end);
        }
    }
    return stack.front();
}

double Program::value(double argument, double time) {
    if (dependsOnTime_ && time != time_)
        foldConstants(time);
    return run(argument, values_);
}

Jet Program::jet(double argument, double time) {
    if (dependsOnTime_ && time != time_)
        foldConstants(time);
    const Jet here = run(argument, jets_);
    if (!std::isfinite(here.value) || !std::isnan(here.slope + here.curvature))
        return here;
    // Zero times infinity, as in (a^2)^(2/3) at rest. A hair to the right has the same limits.
    const Jet beside = run(argument + std::max(4e-16 * std::abs(argument), 1e-70), jets_);
    return {here.value, beside.slope, beside.curvature};
}

} // namespace mfg

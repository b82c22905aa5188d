#pragma once

#include <span>
#include <string_view>

namespace mfg {

/// A function's value and first two derivatives at one point.
struct Jet {
    double value = 0;
    double slope = 0;
    double curvature = 0;
};

struct UnaryFunction {
    std::string_view name;
    double (*apply)(double);
    Jet (*jet)(double argument, double value);
};

/// The functions of one argument that formulas may call.
std::span<const UnaryFunction> unaryFunctions();

/// Null if there is none of that name.
const UnaryFunction* findFunction(std::string_view name);

/// How chain() encodes the operator between two operands.
enum class Comparison { Less, LessOrEqual, Greater, GreaterOrEqual, Equal, NotEqual };

/// 1 if every comparison in the list "operand, comparison, operand, …" holds, otherwise 0.
double chain(const double* items, int count);

/// Any callable name, including min, max and pow.
bool isFunctionName(std::string_view name);

} // namespace mfg

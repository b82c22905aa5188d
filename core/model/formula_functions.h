#pragma once

#include <span>
#include <string_view>

namespace mfg {

struct UnaryFunction {
    std::string_view name;
    double (*apply)(double);
};

/// The functions of one argument that formulas may call.
std::span<const UnaryFunction> unaryFunctions();

/// Any callable name, including min, max and pow.
bool isFunctionName(std::string_view name);

} // namespace mfg

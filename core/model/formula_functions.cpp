#include "core/model/formula_functions.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace mfg {
namespace {

// These three pass NaN on, so that a fault inside their argument is still reported.
double sign(double z) {
    return z == 0 || std::isnan(z) ? z : std::copysign(1.0, z);
}

double step(double z) {
    return std::isnan(z) ? z : static_cast<double>(z >= 0);
}

double bump(double z) {
    return std::abs(z) >= 1 ? 0 : std::exp(-1 / (1 - z * z));
}

constexpr auto functionTable = std::to_array<UnaryFunction>({
    {"sin", [](double z) { return std::sin(z); }},
    {"cos", [](double z) { return std::cos(z); }},
    {"tan", [](double z) { return std::tan(z); }},
    {"sinh", [](double z) { return std::sinh(z); }},
    {"cosh", [](double z) { return std::cosh(z); }},
    {"tanh", [](double z) { return std::tanh(z); }},
    {"atan", [](double z) { return std::atan(z); }},
    {"exp", [](double z) { return std::exp(z); }},
    {"log", [](double z) { return std::log(z); }},
    {"ln", [](double z) { return std::log(z); }},
    {"sqrt", [](double z) { return std::sqrt(z); }},
    {"cbrt", [](double z) { return std::cbrt(z); }},
    {"abs", [](double z) { return std::abs(z); }},
    {"floor", [](double z) { return std::floor(z); }},
    {"erf", [](double z) { return std::erf(z); }},
    {"sign", sign},
    {"step", step},
    {"bump", bump},
});

} // namespace

std::span<const UnaryFunction> unaryFunctions() {
    return functionTable;
}

bool isFunctionName(std::string_view name) {
    return name == "min" || name == "max" || name == "pow" ||
           std::ranges::find(functionTable, name, &UnaryFunction::name) != functionTable.end();
}

} // namespace mfg

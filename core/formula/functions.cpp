#include "core/formula/functions.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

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

Jet bumpJet(double z, double f) {
    if (f == 0)
        return {};
    const double r = 1 / (1 - z * z);
    const double logSlope = -2 * z * r * r;
    return {f, f * logSlope, f * (logSlope * logSlope - 2 * r * r - 8 * z * z * r * r * r)};
}

Jet erfJet(double z, double f) {
    const double slope = 2 * std::numbers::inv_sqrtpi * std::exp(-z * z);
    return {f, slope, -2 * z * slope};
}

Jet logJet(double z, double f) {
    return {f, 1 / z, -1 / (z * z)};
}

Jet flatJet(double /*z*/, double f) {
    return {f};
}

constexpr auto functionTable = std::to_array<UnaryFunction>({
    {"sin", [](double z) { return std::sin(z); },
     [](double z, double f) {
         return Jet{f, std::cos(z), -f};
     }},
    {"cos", [](double z) { return std::cos(z); },
     [](double z, double f) {
         return Jet{f, -std::sin(z), -f};
     }},
    {"tan", [](double z) { return std::tan(z); },
     [](double /*z*/, double f) {
         return Jet{f, 1 + f * f, 2 * f * (1 + f * f)};
     }},
    {"sinh", [](double z) { return std::sinh(z); },
     [](double z, double f) {
         return Jet{f, std::cosh(z), f};
     }},
    {"cosh", [](double z) { return std::cosh(z); },
     [](double z, double f) {
         return Jet{f, std::sinh(z), f};
     }},
    {"tanh", [](double z) { return std::tanh(z); },
     [](double /*z*/, double f) {
         return Jet{f, 1 - f * f, -2 * f * (1 - f * f)};
     }},
    {"atan", [](double z) { return std::atan(z); },
     [](double z, double f) {
         return Jet{f, 1 / (1 + z * z), -2 * z / std::pow(1 + z * z, 2)};
     }},
    {"exp", [](double z) { return std::exp(z); },
     [](double /*z*/, double f) {
         return Jet{f, f, f};
     }},
    {"log", [](double z) { return std::log(z); }, logJet},
    {"ln", [](double z) { return std::log(z); }, logJet},
    {"sqrt", [](double z) { return std::sqrt(z); },
     [](double z, double f) {
         return Jet{f, 0.5 / f, -0.25 / (f * z)};
     }},
    {"cbrt", [](double z) { return std::cbrt(z); },
     [](double z, double f) {
         return Jet{f, 1 / (3 * f * f), -2 / (9 * f * f * z)};
     }},
    {"abs", [](double z) { return std::abs(z); },
     [](double z, double f) {
         return Jet{f, z < 0 ? -1.0 : 1.0};
     }},
    {"floor", [](double z) { return std::floor(z); }, flatJet},
    {"erf", [](double z) { return std::erf(z); }, erfJet},
    {"sign", sign, flatJet},
    {"step", step, flatJet},
    {"bump", bump, bumpJet},
});

bool holds(double left, Comparison comparison, double right) {
    switch (comparison) {
    case Comparison::Less: return left < right;
    case Comparison::LessOrEqual: return left <= right;
    case Comparison::Greater: return left > right;
    case Comparison::GreaterOrEqual: return left >= right;
    case Comparison::Equal: return left == right;
    default: return left != right;
    }
}

} // namespace

std::span<const UnaryFunction> unaryFunctions() {
    return functionTable;
}

const UnaryFunction* findFunction(std::string_view name) {
    const auto found = std::ranges::find(unaryFunctions(), name, &UnaryFunction::name);
    return found == unaryFunctions().end() ? nullptr : &*found;
}

bool isFunctionName(std::string_view name) {
    return name == "min" || name == "max" || name == "pow" || findFunction(name);
}

double chain(const double* items, int count) {
    bool all = true;
    for (int i = 0; i + 2 < count; i += 2) {
        if (std::isnan(items[i]) || std::isnan(items[i + 2]))
            return NAN;
        all = all && holds(items[i], static_cast<Comparison>(items[i + 1]), items[i + 2]);
    }
    return all ? 1 : 0;
}

} // namespace mfg

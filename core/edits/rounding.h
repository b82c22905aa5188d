#pragma once

#include "core/formula/text.h"

#include <cmath>

namespace mfg {

/// To a multiple of the largest power of ten that is at most `step`.
inline double roundedFinerThan(double step, double value) {
    const double unit = std::pow(10, std::floor(std::log10(step)));
    return roundToDigits(std::round(value / unit) * unit, 12) + 0.0;
}

} // namespace mfg

#pragma once

#include <array>

namespace mfg {

struct GaussPoint {
    double position; ///< In [0, 1].
    double weight;
};

/// Exact to degree five. No point lies on an end, so a jump at a mesh point does no harm.
inline constexpr std::array<GaussPoint, 3> gaussPoints{
    {{0.1127016653792583, 5.0 / 18}, {0.5, 8.0 / 18}, {0.8872983346207417, 5.0 / 18}}};

template <class Function>
double integrate(Function&& f, double from, double to) {
    double sum = 0;
    for (const GaussPoint& point : gaussPoints)
        sum += point.weight * f(from + point.position * (to - from));
    return sum * (to - from);
}

} // namespace mfg

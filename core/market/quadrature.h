#pragma once

#include "core/market/grid.h"
#include "core/market/tolerances.h"

#include <array>
#include <vector>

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

/// Halves the span until its quadrature settles, which also finds jumps. `whole` is a first estimate.
template <class Function>
double settledIntegral(Function& f, Interval span, double whole, double allowed, int halvings) {
    const double left = integrate(f, span.min, span.centre());
    const double right = integrate(f, span.centre(), span.max);
    // Gauss points miss a jump close to an end; Simpson's rule does not.
    const double simpson = span.width() * (f(span.min) + 4 * f(span.centre()) + f(span.max)) / 6;
    if (halvings == 0 || std::abs(left + right - whole) + std::abs(left + right - simpson) <= allowed)
        return left + right;
    return settledIntegral(f, {span.min, span.centre()}, left, allowed, halvings - 1) +
           settledIntegral(f, {span.centre(), span.max}, right, allowed, halvings - 1);
}

/// Finds a jump to a thousandth of a step.
inline constexpr int halvingsOfAStep = 10;

/// The mean of a function over a span of time, to within about `allowed`.
template <class Function>
double meanOverSpan(Function& f, Interval span, double allowed, int halvings) {
    // A hair inside the span: a jump at its end belongs to one side, and the horizon may be a pole.
    const double hair = std::max(1e-10 * span.width(), 4e-16 * span.max);
    const Interval inside{span.min + hair, span.max - hair};
    return settledIntegral(f, inside, integrate(f, inside.min, inside.max), allowed * span.width(),
                           halvings) /
           inside.width();
}

/// What the scheme takes for a function of time in each span: its mean if the steps are centred, and
/// otherwise its first value.
template <class Function>
Series valuesOnSpans(Function&& f, const std::vector<Interval>& spans, bool centred) {
    Series values(std::ssize(spans));
    std::ranges::transform(spans, values.begin(), [&](Interval span) { return f(span.min); });
    const double allowed = tolerance::quadrature * maxNorm(values) + 1e-14;
    for (Eigen::Index n = 0; centred && n < values.size(); ++n) {
        const double mean = meanOverSpan(f, spans[static_cast<std::size_t>(n)], allowed, halvingsOfAStep);
        // Quadrature must not turn a constant into a slightly different one.
        if (std::abs(mean - values[n]) > tolerance::rounding * std::abs(mean))
            values[n] = mean;
    }
    return values;
}

} // namespace mfg

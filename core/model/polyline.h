#pragma once

#include "core/model/scenario.h"

#include <span>

namespace mfg {

/// Samples at strictly increasing times, joined by straight lines and constant beyond the ends. It owns
/// nothing.
struct Polyline {
    std::span<const double> times;
    std::span<const double> values;

    double at(double time) const;
    double meanOver(Interval span) const;
    std::ptrdiff_t samplesIn(Interval span) const;
};

} // namespace mfg

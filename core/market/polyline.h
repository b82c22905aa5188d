#pragma once

#include "core/market/grid.h"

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

    /// At a time of the grid. Samples that are finer than the grid are averaged over the step around it, so
    /// they do not alias.
    double onGrid(const Grid& grid, int step) const;

    /// Throws InputError, naming one of the keys, unless the samples are as this class needs them.
    void check(Key timesKey, Key valuesKey) const;
};

} // namespace mfg

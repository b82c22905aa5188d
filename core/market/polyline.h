#pragma once

#include "core/market/grid.h"
#include "core/scenario/formula.h"

#include <span>

namespace mfg {

/// Samples at strictly increasing times, joined by straight lines and constant beyond the ends. It owns
/// nothing.
struct Polyline {
    std::span<const double> times;
    std::span<const double> values;

    double at(double time) const;
    Signal signal() const;
    double meanOver(Interval span) const;
    std::ptrdiff_t samplesIn(Interval span) const;

    /// At a row. Two samples that are too close for any step to lie between them stand for a jump, and a row
    /// between them takes the later.
    double atRow(const Timeline& timeline, int row) const;

    /// At the start of a step. Samples that are finer than the step are averaged around that time, so they do
    /// not alias.
    double around(Interval step) const;

    /// What the scheme takes in each span, as valuesOnSpans() does for a formula.
    Series onSpans(const std::vector<Interval>& spans, bool centred) const;

    /// Throws InputError, naming one of the keys, unless the samples are as this class needs them.
    void check(Key timesKey, Key valuesKey, const Owner& owner = {}) const;
};

} // namespace mfg

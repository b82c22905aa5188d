#pragma once

#include <span>

namespace mfg {

/// Samples at strictly increasing times, as a function that is constant beyond their ends. It owns nothing.
struct DataSeries {
    std::span<const double> times;
    std::span<const double> values;
    bool inSteps = false; ///< Each value holds until the next time. Otherwise straight lines join them.

    /// NaN if there are no samples, or not one value for each time.
    double at(double time) const;
};

} // namespace mfg

#include "core/formula/data_series.h"

#include <algorithm>
#include <cmath>

namespace mfg {

double DataSeries::at(double time) const {
    if (times.empty() || times.size() != values.size() || std::isnan(time))
        return NAN;
    // A time such as 3·0.1 must not fall a hair short of the step that begins at 0.3.
    const double sought = inSteps ? time + 1e-13 * std::abs(time) : time;
    const auto after = static_cast<std::size_t>(std::ranges::upper_bound(times, sought) - times.begin());
    if (after == 0)
        return values.front();
    if (inSteps || after == times.size())
        return values[after - 1];
    return std::lerp(values[after - 1], values[after],
                     (time - times[after - 1]) / (times[after] - times[after - 1]));
}

} // namespace mfg

#include "core/import/time_zones.h"

/// Qt has no time zones in a browser, so packaging/web/page.js asks the browser's.
extern "C" double pageOffsetOfZone(const char* zone, double seconds);

namespace mfg {

std::vector<ZoneTransition> transitionsOf(const char* zone, double from, double to) {
    constexpr double hour = 3600;
    constexpr double stride = 256 * hour; // No zone changes twice within it.
    std::vector<ZoneTransition> found;
    for (int strides = 0; from + strides * stride < to; ++strides) {
        ZoneTransition change{from + (strides + 1) * stride, pageOffsetOfZone(zone, from + strides * stride)};
        change.offset = pageOffsetOfZone(zone, change.at);
        if (change.offset == change.offsetBefore)
            continue;
        for (int hours = 128; hours >= 1; hours /= 2)
            if (pageOffsetOfZone(zone, change.at - hours * hour) == change.offset)
                change.at -= hours * hour;
        found.push_back(change);
    }
    return found;
}

} // namespace mfg

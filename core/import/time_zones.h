#pragma once

#include <vector>

namespace mfg {

/// Times are seconds since 1970 in UTC, and offsets seconds ahead of UTC.
struct ZoneTransition {
    double at = 0;
    double offsetBefore = 0;
    double offset = 0;
};

/// From the system's data, for a zone such as "Europe/Berlin".
std::vector<ZoneTransition> transitionsOf(const char* zone, double from, double to);

} // namespace mfg

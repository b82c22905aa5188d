#pragma once

#include "core/analysis/measures/sweep.h"

#include <functional>
#include <stop_token>
#include <string>
#include <vector>

namespace mfg {

/// The value of one parameter at which a measure is largest.
struct Best {
    std::string parameter;
    double value = 0;
    double objective = 0;
    std::vector<std::string> warnings = {};
};

struct BestOptions {
    std::stop_token stop = {};
    std::function<void(double)> onProgress = {};
    const Observables* baseline = nullptr;
};

/// Scans the whole range, since profits jump and may have several peaks, and then narrows in on the highest
/// peaks. A peak that is narrower than a fortieth of the range can be missed. Throws InputError or Cancelled.
Best findBest(const Scenario& scenario, const std::string& parameter, Interval range,
              const std::string& formula, const BestOptions& options = {});

} // namespace mfg

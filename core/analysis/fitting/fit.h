#pragma once

#include "core/analysis/fitting/agreement.h"
#include "core/analysis/report.h"

namespace mfg {

struct Fit {
    std::vector<std::string> free;        ///< The sliders' own names.
    std::shared_ptr<const Report> report; ///< Of the fitted market.
    Observations observed;
    Agreement agreement;
    std::vector<std::string> warnings;

    const Scenario& scenario() const { return report->market().scenario; }
};

/// Throws InputError unless the market solves for its price, has the sliders, and has more observed prices
/// than those.
void checkCanFit(const Scenario& scenario, const std::vector<std::string>& free);

/// Moves the sliders within their ranges until the squares of what is left over are least, by the method of
/// Levenberg and Marquardt. It starts where they stand, and again from the best of some places spread over
/// the ranges. `onProgress` gets the share done. Throws InputError or Cancelled.
Fit fitToObservedPrice(const Scenario& scenario, const std::vector<std::string>& free,
                       const std::stop_token& stop = {}, const std::function<void(double)>& onProgress = {});

} // namespace mfg

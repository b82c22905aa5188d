#pragma once

#include "core/analysis/accuracy/digest.h"

#include <functional>
#include <string>

namespace mfg {

struct StudyRun {
    Grid grid;
    int iterations = 0;
    double seconds = 0;
    Errors errors;
};

/// One method on ever finer grids.
struct MethodStudy {
    Method method;
    std::vector<StudyRun> runs = {};        ///< Only those that converged.
    std::vector<std::string> failures = {}; ///< One for each that did not.
    std::string refusal = {};               ///< Why the method does not apply, if it does not.

    /// The slope of log error against log step, by least squares. Nothing if there are too few runs, or if
    /// the method's accuracy does not come from the grid.
    std::optional<double> order(const double Errors::*error) const;
};

struct Study {
    Scenario scenario;
    std::string reference; ///< What the errors are measured against, such as "the closed form".
    bool referenceConverged = true;
    std::vector<MethodStudy> methods = {};
    bool priceIsZero = false; ///< Then its errors are absolute.

    /// Sentences on every solve that did not converge.
    std::vector<std::string> failures() const;
};

/// Solves on grids from a quarter to twice the scenario's, by every method that applies. `onProgress` gets
/// the share done. Throws InputError or Cancelled.
Study runStudy(const Scenario& scenario, const std::stop_token& stop = {},
               const std::function<void(double)>& onProgress = {});

} // namespace mfg

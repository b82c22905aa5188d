#pragma once

#include "core/solve/solution.h"

#include <functional>

namespace mfg {

/// An edit that answers a warning or a refusal, for a button.
struct Remedy {
    std::string label;
    std::function<void(Scenario&)> apply;
};

/// Widens the domain until it holds the crowd. The market stays the same.
Remedy widenTheWindow(const Solution& solution);

Remedy multiplySpaceSteps(const Grid& grid, int factor);
Remedy multiplyTimeSteps(const Grid& grid, int factor);
/// Names the usual accuracy, which lifts the budget on refining.
Remedy refineFurther();

Remedy useTheScheme();
Remedy useNewsForVolatility();

} // namespace mfg

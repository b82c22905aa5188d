#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// The means of an answer from each row to the next, in the history on show.
struct StepMeans {
    Series price;
    Series supply; ///< All that is offered.
    Series demand;
};

StepMeans stepMeansOf(const IterationLog& log);

/// Whether the price keeps one value from each row to the next and jumps there, as it does with hourly data
/// in steps.
bool isConstantOverRows(const IterationLog& log);

} // namespace mfg

#pragma once

#include "core/market/grid.h"
#include "core/scenario/input_error.h"

namespace mfg {

// Each check throws InputError.

/// The tolerance, the iteration limit, the calendar, the names, the series and the observed price.
void checkSettings(const Scenario& scenario);

Grid buildGrid(const Scenario& scenario, int group = 0);
void checkNodeCount(const Grid& grid, double paddingCells);

/// `steps` is how many there are in all histories together.
void checkBranching(const Grid& grid, double steps);

/// "A grid of … steps has " and then `excess`, blaming the larger number of steps.
InputError oversizedGrid(const Grid& grid, const std::string& excess);

} // namespace mfg

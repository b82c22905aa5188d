#pragma once

#include "core/market/grid.h"

namespace mfg::variational {

/// Whether the grid, with an open boundary's padding, is within the method's limit.
bool fitsWithPadding(const Grid& grid, Padding padding);

} // namespace mfg::variational

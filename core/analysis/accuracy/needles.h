#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// How tall a spike the grid puts on the density for a quarter of the time or more, as a share of the hill
/// under it.
///
/// Interpolation blurs least where a step moves agents by a whole number of cells, so they gather at those
/// speeds. Each such needle holds about one of the scheme's cells' worth of them: it shrinks, on the market's
/// grid, in proportion as the scheme's is made finer. Piles that rest, or that stand on no hill, are real and
/// do not count.
double tallestNeedle(const Solution& solution);

} // namespace mfg

#pragma once

#include "core/analysis/measures/sweep.h"
#include "ui/plots/chart.h"

namespace mfg::ui {

/// A fan of price curves, a heatmap of price over the parameter, and each party's gain. At least one value
/// must have converged.
std::vector<Chart> sweepCharts(const Sweep& sweep);

} // namespace mfg::ui

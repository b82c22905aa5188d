#pragma once

#include "core/analysis/measures/sweep.h"
#include "core/results/sweep_files.h"
#include "ui/plots/chart.h"

#include <vector>

namespace mfg::ui {

struct SweepFigure {
    QString title;
    QString fileStem;
    Chart chart;
    ResultTable (*table)(const Sweep&) = nullptr; ///< Its numbers, if they have a table of their own.
};

/// For one parameter, a fan of prices, a heatmap of them and each party's gain; then one for each measure.
/// For two, only the measures. At least one value must have converged.
std::vector<SweepFigure> sweepFigures(const Sweep& sweep);

} // namespace mfg::ui

#pragma once

#include "core/results/table_csv.h"
#include "ui/plots/chart.h"

namespace mfg::ui {

/// The numbers behind a chart, whole and at full resolution, whatever the zoom. Curves stand side by side if
/// they share their first coordinate and the layout is a matrix, and otherwise one after another. Throws
/// Cancelled.
void writeChartCsv(const Chart& chart, const ExportOptions& options, const TextSink& sink);

} // namespace mfg::ui

#pragma once

#include "ui/plots/ghosts.h"
#include "ui/plots/picture.h"

namespace mfg::ui {

// What news adds to the plot of the price.

/// Slides every history under the chart's last curve, which is the one on show. The likelier, the thicker.
/// With an answer come the expected price and that under foresight.
void addBranches(Chart& chart, const Frame& frame);

/// All the histories of a baseline, in its colour.
void addGhostBranches(Chart& chart, const Ghost& ghost);

/// A line that can be dragged at the time of each news. The axes must have their ranges.
void addForks(Chart& chart, const Market& market);

/// "good/poor, 21%"
QString describeHistory(const News& news);

} // namespace mfg::ui

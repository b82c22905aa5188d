#pragma once

#include "core/analysis/accuracy/study.h"
#include "ui/plots/chart.h"

namespace mfg::ui {

enum class StudyAxis { Step, Seconds };

/// Each method's error in the price, on logarithmic axes.
Chart studyChart(const Study& study, StudyAxis axis);

} // namespace mfg::ui

#pragma once

#include "core/analysis/measures/measure.h"
#include "ui/plots/picture.h"

namespace mfg::ui {

QString titleOf(const MeasureSpec& measure);
/// What is only rounding reads as zero.
QString prettyMeasure(double value, int digits = 4);
Axis axisOfMeasure(const MeasureSpec& measure, Dimension dimension, const Units& units);
/// With its label, if it has one.
Axis axisOfSlider(const Scenario& scenario, const std::string& name, Interval range);
/// The one that a pane with that subject shows.
MeasureSpec measureShown(const Scenario& scenario, int subject);

} // namespace mfg::ui

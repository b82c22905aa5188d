#pragma once

#include "ui/plots/chart.h"

namespace mfg::ui {

// A time axis that shows dates and hours. All times are hours after `start`.

/// It has a calendar if the units name a start.
Axis timeAxisIn(const Units& units, Interval range);

/// About `count` round times.
QList<double> calendarTicks(CalendarTime start, Interval range, int count);
/// The day at midnight, and otherwise the hour.
QString calendarTickLabel(CalendarTime start, double time, Interval range);
QString describeInstant(CalendarTime start, double time);

} // namespace mfg::ui

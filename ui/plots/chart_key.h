#pragma once

#include "ui/plots/chart_style.h"

#include <QPainter>

// The line above a plot that says what its curves and colours stand for.
namespace mfg::ui {

/// From 0 at the bottom of a colour scale to 1 at its top.
double shareOfScale(const Axis& scale, double value);

/// It takes further lines if one is too short.
int keyHeight(const Chart& chart, int width, const ChartStyle& style);
void paintKey(QPainter& painter, const Chart& chart, QRectF room, const ChartStyle& style);

} // namespace mfg::ui

#pragma once

#include "ui/plots/chart_parts.h"

namespace mfg::ui {

/// The numbers under a point of a chart, one line each.
QStringList readOff(const Chart& chart, QPointF point);

/// The time cursor, with a dot on each named curve.
void paintCursor(QPainter& painter, const Chart& chart, const PlotGeometry& geometry, double time,
                 const ChartStyle& style);

/// Beside `anchor`, on whichever side has room within `bounds`.
void paintReadout(QPainter& painter, const QStringList& lines, QPointF anchor, QRectF bounds,
                  const ChartStyle& style);

} // namespace mfg::ui

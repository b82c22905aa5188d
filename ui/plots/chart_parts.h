#pragma once

#include "ui/plots/chart_style.h"

#include <QPainter>

// The parts of a chart that QCustomPlot does not draw, or not well enough.
namespace mfg::ui {

/// Maps between a chart's data and the pixels of its plot area.
struct PlotGeometry {
    QRectF area;
    Axis x;
    Axis y;

    QPointF toPixel(double dataX, double dataY) const;
    QPointF toData(QPointF pixel) const;
};

/// 1, 2 or 5 times a power of ten, near `size`.
double roundSpacing(double size);

void paintHeatmap(QPainter& painter, const Heatmap& map, const PlotGeometry& geometry);
/// Bars, arrows, labels and the names of bands.
void paintAnnotations(QPainter& painter, const Chart& chart, const PlotGeometry& geometry,
                      const ChartStyle& style);
void paintDot(QPainter& painter, QPointF centre, Ink ink, const ChartStyle& style);

/// The veil over a faded chart, and its placeholder or the words on its cover.
void paintNotices(QPainter& painter, const Chart& chart, QRectF area, const ChartStyle& style);

/// At the right end of `room`.
void paintBadge(QPainter& painter, const Badge& badge, QRectF room, const ChartStyle& style);

/// A box behind text that lies over a plot.
void paintCard(QPainter& painter, QRectF box, const QColor& border, const ChartStyle& style);

} // namespace mfg::ui

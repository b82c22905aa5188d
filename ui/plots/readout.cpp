#include "ui/plots/readout.h"

#include "ui/plots/calendar_axis.h"
#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

/// The curve's point nearest in x or, if the curve is a loop, nearest on the page.
Eigen::Index nearestPoint(const Chart& chart, const Curve& curve, QPointF point) {
    Series distance = ((curve.x - point.x()) / chart.x.range.width()).square();
    if (chart.x.kind == AxisKind::Logarithmic)
        distance = (curve.x / point.x()).log().abs();
    if (chart.x.kind == AxisKind::Quantity)
        distance += ((curve.y - point.y()) / chart.y.range.width()).square();
    Eigen::Index nearest = 0;
    distance.minCoeff(&nearest);
    return nearest;
}

QString equation(const QString& name, double value) {
    return name + " = " + prettyNumber(value);
}

QString placeOn(const Axis& axis, double value) {
    return axis.calendar ? describeInstant(*axis.calendar, value) : equation(axis.symbol, value);
}

} // namespace

QStringList readOff(const Chart& chart, QPointF point) {
    if (chart.heatmap) {
        const Heatmap& map = *chart.heatmap;
        const int step = map.full.time().nearest(point.x());
        const int node = map.full.across().nearest(point.y());
        const double position = map.full.across().at(node);
        return {placeOn(chart.x, map.full.time().at(step)),
                equation(chart.y.symbol, std::abs(position) < 1e-9 * map.full.across().step ? 0 : position),
                equation(map.scale.symbol, map.full.rowLess(step, map.baseline)[node])};
    }
    QStringList lines;
    const std::vector<Curve>& curves = chart.stacked.empty() ? chart.curves : chart.stacked;
    for (std::size_t n = curves.size(); n-- > 0;) {
        const Curve& curve = curves[n];
        if (!curve.isListed() || curve.x.size() == 0)
            continue;
        const Eigen::Index nearest = nearestPoint(chart, curve, point);
        if (lines.isEmpty())
            lines << placeOn(chart.x, curve.x[nearest]);
        lines << equation(curve.name, curve.y[nearest]);
    }
    return lines;
}

void paintCursor(QPainter& painter, const Chart& chart, const PlotGeometry& geometry, double time,
                 const ChartStyle& style) {
    if (chart.x.kind != AxisKind::Time || !chart.x.range.contains(time))
        return;
    const QRectF line(std::floor(geometry.toPixel(time, 0).x()), geometry.area.top(),
                      style.theme.presenting ? 2 : 1, geometry.area.height());
    if (chart.heatmap)
        painter.fillRect(line.adjusted(-1, 0, 1, 0), QColor(0, 0, 0, 90));
    painter.fillRect(line, chart.heatmap ? QColor(Qt::white) : style.theme.mutedText());
    for (const Curve& curve : chart.curves) {
        const bool marked = curve.ink != Ink::Reference && curve.ink != Ink::Path &&
                            curve.ink != Ink::Authority && curve.listed && curve.x.size() > 0;
        if (!marked || time < curve.x[0])
            continue;
        const Eigen::Index nearest = nearestPoint(chart, curve, {time, 0});
        if (const QPointF at = geometry.toPixel(curve.x[nearest], curve.y[nearest]);
            geometry.area.adjusted(-1, -1, 1, 1).contains(at))
            paintDot(painter, at, curve.ink, style);
    }
}

void paintReadout(QPainter& painter, const QStringList& lines, QPointF anchor, QRectF bounds,
                  const ChartStyle& style) {
    if (lines.isEmpty())
        return;
    painter.setFont(style.font());
    const QString text = lines.join('\n');
    const double padding = style.size(0.4);
    const double gap = style.size(1);
    QRectF box({}, QSizeF(painter.fontMetrics().size(0, text)) + QSizeF(2 * padding, padding));
    const bool fitsRight = anchor.x() + gap + box.width() < bounds.right();
    box.moveLeft(std::max(bounds.left(), fitsRight ? anchor.x() + gap : anchor.x() - gap - box.width()));
    box.moveTop(std::max(bounds.top(), std::min(anchor.y() + gap, bounds.bottom() - box.height())));
    paintCard(painter, box, style.theme.rule(), style);
    painter.setPen(style.theme.text());
    painter.drawText(box.adjusted(padding, 0, 0, 0), Qt::AlignVCenter | Qt::TextDontClip, text);
}

} // namespace mfg::ui

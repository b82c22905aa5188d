#include "ui/plots/chart_renderer.h"

#include "ui/plots/calendar_axis.h"
#include "ui/plots/chart_key.h"
#include "ui/plots/readout.h"
#include "ui/style/controls.h"

#include <qcustomplot.h>

namespace mfg::ui {
namespace {

/// Round ticks with true minus signs. A logarithmic axis is drawn as a linear one in the exponent.
class Ticker : public QCPAxisTicker {
public:
    AxisKind kind = AxisKind::Quantity;
    std::optional<CalendarTime> calendar;
    Interval shown;
    bool inHours = false;

protected:
    double getTickStep(const QCPRange& range) override {
        const double wanted = range.size() / mTickCount;
        for (const double hours : {1, 2, 3, 6, 12, 24, 48})
            if (inHours && wanted > 0.75 && hours >= 0.74 * wanted && (hours != 3 || wanted <= 3))
                return hours;
        const double step = roundSpacing(wanted);
        return kind == AxisKind::Count || kind == AxisKind::Logarithmic ? std::max(step, 1.0) : step;
    }

    QVector<double> createTickVector(double step, const QCPRange& range) override {
        if (kind == AxisKind::Rows)
            return {};
        if (calendar)
            return calendarTicks(*calendar, shown, mTickCount);
        const bool roomy = 3 * range.size() <= mTickCount + 2;
        if (kind != AxisKind::Logarithmic || (range.size() > 2 && !roomy))
            return QCPAxisTicker::createTickVector(step, range);
        QVector<double> ticks;
        for (int decade = qFloor(range.lower); decade <= qFloor(range.upper); ++decade)
            for (const int digit : roomy ? QList{1, 2, 5} : QList{1, 3})
                ticks << decade + std::log10(digit);
        return ticks;
    }

    int getSubTickCount(double /*step*/) override { return 0; }

    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/,
                         int /*precision*/) override {

        if (calendar)
            return calendarTickLabel(*calendar, tick, shown);
        return kind == AxisKind::Logarithmic ? prettyNumber(std::pow(10, tick), 1) : prettyNumber(tick, 10);
    }
};

QVector<double> coordinates(const Series& values, const Axis& axis) {
    const Series drawn = axis.kind == AxisKind::Logarithmic ? Series(values.log10()) : values;
    return {drawn.begin(), drawn.end()};
}

int captionHeight(const Chart& chart, const ChartStyle& style) {
    return chart.caption.isEmpty() ? 0 : style.size(1.2);
}

bool hasShortLabel(const Chart& chart, const ChartStyle& style) {
    return style.compact && !chart.x.shortLabel.isEmpty();
}

int titleHeight(const ChartStyle& style) {
    return style.withTitle ? style.size(2) : 0;
}

/// Where the key goes. It starts over the numbers of the vertical axis, to have the more room.
QRect roomOfKey(const Chart& chart, QSize size, const ChartStyle& style) {
    const int left = style.size(style.withTitle ? 2 : 0.9);
    const int width = size.width() - left - style.size(0.4);
    return {left, titleHeight(style) + captionHeight(chart, style), width, keyHeight(chart, width, style)};
}

} // namespace

/// Puts custom painting on one of the plot's layers, clipped to the axes.
class PaintedLayer : public QCPLayerable {
public:
    PaintedLayer(QCustomPlot* plot, const QString& layer) : QCPLayerable(plot, layer) {}

    std::function<void(QPainter&)> paint;

protected:
    QRect clipRect() const override { return parentPlot()->axisRect()->rect().translated(0, 1); }
    void applyDefaultAntialiasingHint(QCPPainter* /*painter*/) const override {}

    void draw(QCPPainter* painter) override {
        if (paint)
            paint(*painter);
    }
};

class ChartRenderer::Plot {
public:
    Plot() : heatmap_(new PaintedLayer(&plot_, "grid")), curtain_(new PaintedLayer(&plot_, "main")) {
        plot_.addLayer("curtain", plot_.layer("main"));
        curtain_->setLayer("curtain");
        plot_.setAutoAddPlottableToLegend(false);
        plot_.setBackground(Qt::NoBrush);
        plot_.setNotAntialiasedElements(QCP::aeFills);
        for (QCPAxis* axis : {plot_.xAxis, plot_.yAxis})
            axis->setTicker(QSharedPointer<Ticker>::create());
    }

    PlotGeometry paint(QCPPainter& painter, const Chart& chart, QSize size, const ChartStyle& style,
                       Output output) {
        // A little too large, so that no seam shows between neighbours.
        painter.fillRect(QRect({}, size + QSize(2, 2)), style.theme.paper());
        if (chart.x.label.isEmpty())
            return {QRect({}, size), chart.x, chart.y};
        layOut(chart, size, style);
        addCurves(chart, style);
        const auto geometry = [&] { return PlotGeometry{plot_.axisRect()->rect(), chart.x, chart.y}; };
        const auto mark = [output](QPainter& layer, const char* text) {
            if (output != Output::Svg)
                return;
            // Each change of pen starts a new group, so the mark gets one to itself.
            layer.setPen(QColor(1, 2, 3));
            layer.drawText(QPointF(), text);
            layer.setPen(Qt::black);
        };
        heatmap_->paint = [&](QPainter& layer) {
            mark(layer, dataStartMark);
            if (QColor tint = style.theme.accent(); chart.covered) {
                tint.setAlpha(24);
                layer.fillRect(geometry().area, tint);
            }
            if (chart.heatmap)
                paintHeatmap(layer, *chart.heatmap, geometry());
        };
        curtain_->paint = [&](QPainter& layer) {
            if (chart.heatmap && chart.heatmap->revealed)
                drawCurtain(layer, *chart.heatmap->revealed, geometry(), style);
            if (chart.heatmap)
                for (const Interval& blank : chart.heatmap->blanks)
                    layer.fillRect(QRectF(geometry().toPixel(chart.x.range.min, blank.max),
                                          geometry().toPixel(chart.x.range.max, blank.min))
                                       .adjusted(-1, -1, 1, 1),
                                   style.theme.rule());
            mark(layer, dataEndMark);
        };
        plot_.toPainter(&painter, size.width(), size.height());
        heatmap_->paint = curtain_->paint = nullptr;
        decorate(painter, chart, geometry(), style);
        writeAround(painter, chart, geometry().area, size, style);
        return geometry();
    }

private:
    static void styleAxis(QCPAxis& axis, const Axis& source, int tickCount, const ChartStyle& style) {
        const QVector<double> ends = coordinates(Eigen::Array2d(source.range.min, source.range.max), source);
        axis.setRange(ends[0], ends[1]);
        axis.ticker().staticCast<Ticker>()->kind = source.kind;
        axis.ticker().staticCast<Ticker>()->calendar = source.calendar;
        axis.ticker().staticCast<Ticker>()->shown = source.range;
        axis.ticker().staticCast<Ticker>()->inHours = source.inHours;
        axis.ticker()->setTickCount(std::clamp(tickCount, 2, 8));
        axis.setLabel(source.label);
        axis.setLabelFont(style.font());
        axis.setTickLabelFont(style.font());
        axis.setLabelColor(style.theme.text());
        axis.setTickLabelColor(style.theme.mutedText());
        axis.setBasePen(QPen(style.theme.mutedText(), 1));
        axis.setTickPen(QPen(style.theme.mutedText(), 1));
        axis.setTickLength(0, style.size(0.25));
        axis.setTickLabelPadding(style.size(0.1));
        axis.setLabelPadding(0);
        axis.setPadding(style.size(0.15));
        QColor grid = style.theme.rule();
        axis.grid()->setZeroLinePen(
            source.kind == AxisKind::Quantity ? QPen(style.theme.colourOf(Ink::Ghost), 1) : QPen(grid, 1));
        axis.grid()->setPen(QPen(style.theme.dark ? grid.darker(125) : grid.lighter(106), 1));
    }

    void layOut(const Chart& chart, QSize size, const ChartStyle& style) {
        const int verticalTicks = (size.height() - style.size(4)) / style.size(2.6);
        styleAxis(*plot_.xAxis, chart.x, (size.width() - style.size(7)) / style.size(4.5), style);
        styleAxis(*plot_.yAxis, chart.y, verticalTicks, style);
        plot_.xAxis->grid()->setVisible(!chart.heatmap);
        plot_.yAxis->grid()->setVisible(!chart.heatmap);
        if (hasShortLabel(chart, style))
            plot_.xAxis->setLabel({});
        plot_.axisRect()->setMinimumSize(1, 1);
        plot_.yAxis->setVisible(chart.y.kind != AxisKind::Rows);
        plot_.axisRect()->setMinimumMargins(
            {chart.y.kind == AxisKind::Rows ? style.size(1.1) : style.leftMargin(),
             roomOfKey(chart, size, style).bottom() + style.size(0.35), style.rightMargin(), 0});
    }

    void addCurves(const Chart& chart, const ChartStyle& style) {
        plot_.clearPlottables();
        for (const Band& band : chart.bands) {
            QColor shade = style.theme.colourOf(band.ink);
            shade.setAlpha(band.alpha);
            QCPGraph* edge = addGraph(chart, band.x, band.first, Qt::NoPen);
            edge->setChannelFillGraph(addGraph(chart, band.x, band.second, Qt::NoPen));
            edge->setBrush(shade);
        }
        bool dense = false;
        for (const Curve& curve : chart.curves) {
            QPen pen = style.pen(curve.ink, curve.stroke);
            QColor colour = curve.shade ? QColor(*curve.shade) : pen.color();
            colour.setAlphaF(colour.alphaF() * static_cast<float>(curve.opacity));
            pen.setColor(colour);
            pen.setWidthF(pen.widthF() * curve.thickness);
            dense = dense || curve.x.size() > 500;
            if (curve.ink == Ink::Agent) // An outline keeps the path visible on any colour.
                addGraph(chart, curve.x, curve.y, QPen(Qt::black, pen.widthF() + 2));
            const QCPScatterStyle dots(curve.dotted ? QCPScatterStyle::ssCircle : QCPScatterStyle::ssNone,
                                       pen.color(), pen.color(), 0.55 * style.textPixels);
            if (curve.heldUntil && curve.x.size() > 0) {
                QCPGraph* stairs = addGraph(chart, curve.x, curve.y, pen);
                stairs->addData(coordinates(Series::Constant(1, *curve.heldUntil), chart.x),
                                coordinates(curve.y.tail(1), chart.y), true);
                stairs->setLineStyle(QCPGraph::lsStepLeft);
            } else if (std::is_sorted(curve.x.begin(), curve.x.end())) {
                addGraph(chart, curve.x, curve.y, pen)->setScatterStyle(dots);
            } else {
                auto* loop = new QCPCurve(plot_.xAxis, plot_.yAxis);
                loop->setData(coordinates(curve.x, chart.x), coordinates(curve.y, chart.y));
                loop->setPen(pen);
                loop->setScatterStyle(dots);
            }
        }
        // Stroking a long, noisy line as one outline can take a second.
        plot_.setPlottingHint(QCP::phFastPolylines, dense);
    }

    QCPGraph* addGraph(const Chart& chart, const Series& x, const Series& y, const QPen& pen) {
        QCPGraph* graph = plot_.addGraph();
        graph->setData(coordinates(x, chart.x), coordinates(y, chart.y), true);
        graph->setPen(pen);
        return graph;
    }

    static void drawCurtain(QPainter& painter, Interval revealed, const PlotGeometry& geometry,
                            const ChartStyle& style) {
        const QRectF& area = geometry.area;
        const double from = geometry.toPixel(revealed.min, 0).x();
        const double to = geometry.toPixel(revealed.max, 0).x();
        if (from > area.left())
            painter.fillRect(QRectF(area.topLeft(), QPointF(from, area.bottom())), style.theme.panel());
        if (to < area.right())
            painter.fillRect(QRectF(QPointF(to, area.top()), area.bottomRight()), style.theme.panel());
    }

    static void decorate(QPainter& painter, const Chart& chart, const PlotGeometry& geometry,
                         const ChartStyle& style) {
        const QRectF& area = geometry.area;
        paintAnnotations(painter, chart, geometry, style);
        if (chart.marker)
            if (const QPointF at = geometry.toPixel(chart.marker->x, chart.marker->y);
                area.adjusted(-1, -1, 1, 1).contains(at))
                paintDot(painter, at, chart.marker->ink, style);
        if (chart.cursor)
            paintCursor(painter, chart, geometry, *chart.cursor, style);
        paintNotices(painter, chart, area, style);
    }

    /// The title, the caption, the key and the badge.
    static void writeAround(QPainter& painter, const Chart& chart, QRectF area, QSize size,
                            const ChartStyle& style) {
        const QRect key = roomOfKey(chart, size, style);
        paintKey(painter, chart, key, style);
        const auto writeLine = [&](const QString& text, int bottom, QFont::Weight weight,
                                   const QColor& colour) {
            painter.setFont(style.font(weight));
            painter.setPen(colour);
            painter.drawText(key.left(), bottom - style.size(0.25),
                             painter.fontMetrics().elidedText(text, Qt::ElideRight, key.width()));
        };
        writeLine(chart.caption, key.top(), QFont::Normal, style.theme.mutedText());
        if (style.withTitle)
            writeLine(chart.title, titleHeight(style), QFont::DemiBold, style.theme.text());

        const QPointF corner(size.width() - style.size(0.4), size.height() - style.size(0.15));
        if (hasShortLabel(chart, style)) {
            painter.setFont(style.font());
            painter.setPen(style.theme.text());
            painter.drawText(
                QRectF(QPointF(0, area.bottom()), QPointF(area.left() - style.size(0.9), corner.y())),
                Qt::AlignRight | Qt::AlignBottom | Qt::TextDontClip, chart.x.shortLabel);
            paintBadge(painter, chart.badge, {area.topLeft(), QSizeF(area.width(), style.size(1.5))}, style);
            return;
        }
        // Beside the label of the horizontal axis, where it hides no data.
        const double labelEnd =
            area.center().x() + QFontMetrics(style.font()).horizontalAdvance(chart.x.label) / 2.0;
        paintBadge(painter, chart.badge,
                   {QPointF(labelEnd + style.size(0.5), corner.y() - style.size(1.4)), corner}, style);
    }

    QCustomPlot plot_; ///< Never shown; it owns the two layers.
    PaintedLayer* heatmap_;
    PaintedLayer* curtain_;
};

ChartRenderer::ChartRenderer() : plot_(std::make_unique<Plot>()) {}

ChartRenderer::~ChartRenderer() = default;

std::vector<PlotGeometry> ChartRenderer::paint(QPaintDevice& device, std::span<const PlacedChart> charts,
                                               const ChartStyle& style, Output output, double scale,
                                               std::span<const PlacedText> texts) {
    QCPPainter painter(&device);
    painter.setMode(QCPPainter::pmVectorized, output != Output::Pixels);
    painter.setRenderHint(QPainter::LosslessImageRendering);
    painter.scale(scale, scale);
    painter.setMode(QCPPainter::pmNonCosmetic, scale != 1);
    std::vector<PlotGeometry> geometries;
    for (const PlacedChart& placed : charts) {
        painter.save();
        painter.translate(placed.rect.topLeft());
        geometries.push_back(plot_->paint(painter, *placed.chart, placed.rect.size(), style, output));
        geometries.back().area.translate(placed.rect.topLeft());
        painter.restore();
    }
    for (const PlacedText& placed : texts) {
        if (placed.text.isEmpty())
            continue;
        painter.fillRect(placed.rect.adjusted(-placed.rect.left(), 0, placed.rect.left() + 2, 2),
                         style.theme.paper());
        painter.setFont(placed.font);
        painter.setPen(placed.colour);
        painter.drawText(placed.rect, Qt::AlignVCenter | Qt::TextWordWrap, placed.text);
    }
    return geometries;
}

} // namespace mfg::ui

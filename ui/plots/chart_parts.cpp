#include "ui/plots/chart_parts.h"

#include "core/analysis/display/contours.h"
#include "ui/plots/chart_key.h"
#include "ui/style/controls.h"

#include <QPaintEngine>

namespace mfg::ui {
namespace {

double shareAlong(const Axis& axis, double value) {
    if (axis.kind == AxisKind::Logarithmic)
        return std::log(value / axis.range.min) / std::log(axis.range.max / axis.range.min);
    return (value - axis.range.min) / axis.range.width();
}

double valueAlong(const Axis& axis, double share) {
    if (axis.kind == AxisKind::Logarithmic)
        return axis.range.min * std::pow(axis.range.max / axis.range.min, share);
    return axis.range.min + share * axis.range.width();
}

QImage colourCells(const Heatmap& map) {
    const Surface& cells = map.shown;
    const auto& colours = coloursOf(map.colours);
    const int height = cells.across().count;
    QImage image(cells.time().count, height, QImage::Format_RGB32);
    auto* pixels = reinterpret_cast<QRgb*>(image.bits());
    const qsizetype stride = image.bytesPerLine() / qsizetype{sizeof(QRgb)};
    // A table saves a root or a logarithm for each cell.
    constexpr int levels = 4096;
    std::array<QRgb, levels> table{};
    for (int n = 0; QRgb & colour : table)
        colour = colours[static_cast<std::size_t>(
            std::min(255.0, 256 * shareOfScale(map.scale, map.scale.range.min + map.scale.range.width() *
                                                                                    n++ / (levels - 1))))];
    const double perValue = (levels - 1) / map.scale.range.width();
    for (int k = 0; k < cells.time().count; ++k) {
        const auto row = cells.row(k);
        for (int i = 0; i < height; ++i)
            pixels[(height - 1 - i) * stride + k] = table[static_cast<std::size_t>(
                std::clamp((row[i] - map.scale.range.min) * perValue + 0.5, 0.0, levels - 1.0))];
    }
    return image;
}

void paintContours(QPainter& painter, const Heatmap& map, const PlotGeometry& geometry) {
    // On a diverging map both ends are dark. Light lines below zero and dark ones above tell them apart in
    // grey.
    const bool signedField = map.colours == ColourMap::Diverging;
    QList<QLineF> light;
    QList<QLineF> dark;
    for (const ContourSegment& segment :
         contoursOf(map.shown, map.scale.range, roundSpacing(map.scale.range.width() / 9)))
        if (!signedField || segment.level != 0)
            (signedField && segment.level > 0 ? dark : light)
                .append({geometry.toPixel(segment.from[0], segment.from[1]),
                         geometry.toPixel(segment.to[0], segment.to[1])});
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(QColor(255, 255, 255, signedField ? 220 : 120), 1, Qt::SolidLine, Qt::FlatCap));
    painter.drawLines(light);
    painter.setPen(QPen(QColor(0, 0, 0, 110), 1, Qt::SolidLine, Qt::FlatCap));
    painter.drawLines(dark);
}

void paintArrow(QPainter& painter, QPointF from, double strength, const ChartStyle& style) {
    const double unit = style.textPixels;
    const double up = strength > 0 ? -1 : 1;
    const QPointF foot = from + QPointF(0, up * 0.35 * unit);
    const QPointF neck = foot + QPointF(0, up * unit * (0.1 + 1.1 * std::abs(strength)));
    const QColor colour = style.theme.colourOf(strength > 0 ? Ink::Shortage : Ink::Surplus);
    painter.setPen(QPen(colour, unit / 7, Qt::SolidLine, Qt::FlatCap));
    painter.drawLine(foot, neck);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawPolygon(QPolygonF(
        {neck - QPointF(0.3 * unit, 0), neck + QPointF(0.3 * unit, 0), neck + QPointF(0, up * 0.5 * unit)}));
}

QRectF boxWithin(QRectF area, QPointF centre, QSizeF size) {
    return {
        QPointF(
            std::max(area.left(), std::min(centre.x() - size.width() / 2, area.right() - size.width())),
            std::max(area.top(), std::min(centre.y() - size.height() / 2, area.bottom() - size.height()))),
        size};
}

/// Inside the gap if that is wide enough, and otherwise just beyond it.
void paintBandName(QPainter& painter, const Band& band, const PlotGeometry& geometry,
                   const ChartStyle& style) {
    const Series gaps = (band.x >= geometry.x.range.min && band.x <= geometry.x.range.max)
                            .select((band.second - band.first).abs(), 0);
    Eigen::Index widest = 0;
    gaps.maxCoeff(&widest);
    const QPointF first = geometry.toPixel(band.x[widest], band.first[widest]);
    const QPointF second = geometry.toPixel(band.x[widest], band.second[widest]);
    const double gap = second.y() - first.y();
    if (gaps[widest] == 0 || std::abs(gap) < style.size(0.4))
        return;
    const QSizeF size(painter.fontMetrics().horizontalAdvance(band.name) + style.size(0.5), style.size(1.3));
    const QRectF box =
        boxWithin(geometry.area,
                  std::abs(gap) > style.size(2.4) ? (first + second) / 2
                                                  : second + QPointF(0, std::copysign(style.size(0.9), gap)),
                  size);
    paintCard(painter, box, Qt::transparent, style);
    painter.setPen(style.theme.colourOf(band.ink));
    painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, band.name);
}

/// Short of room it takes two lines, or else smaller type, before it cuts the name short.
void writeBesideBar(QPainter& painter, const Bar& bar, const QRectF& room, Qt::Alignment side,
                    const ChartStyle& style) {
    QString number = QString(bar.value > 0 ? "+" : "") + prettyNumber(bar.value, 3);
    if (bar.level)
        number = QObject::tr("%1 (now %2)").arg(number, prettyNumber(*bar.level, 3));
    QFont font = style.font(bar.ink == Ink::Reference ? QFont::DemiBold : QFont::Normal);
    font.setPixelSize(std::clamp(qRound(0.85 * room.height()), 7, style.textPixels));
    const auto widthOf = [&](const QString& text) {
        return QFontMetrics(font, painter.device()).horizontalAdvance(text);
    };
    const auto fitsOneLine = [&] { return widthOf(bar.name + "  " + number) <= room.width(); };
    const bool twoLines = !fitsOneLine() && room.height() > 2.6 * font.pixelSize();
    while (!twoLines && !fitsOneLine() && font.pixelSize() > std::max(style.size(0.8), 7))
        font.setPixelSize(font.pixelSize() - 1);
    number.prepend(twoLines ? "\n" : "  ");
    painter.setFont(font);
    painter.setPen(style.theme.text());
    const int roomForName = qRound(room.width()) - (twoLines ? 0 : widthOf(number));
    painter.drawText(room, static_cast<int>(Qt::AlignVCenter | side) | Qt::TextDontClip,
                     painter.fontMetrics().elidedText(bar.name, Qt::ElideRight, roomForName) + number);
}

/// Each one's name and value stand on the other side of zero, where there is always room.
void paintBars(QPainter& painter, const std::vector<Bar>& bars, const PlotGeometry& geometry,
               const ChartStyle& style) {
    const QRectF& area = geometry.area;
    const double pitch = area.height() / static_cast<double>(bars.size());
    const double zero = geometry.toPixel(0, 0).x();
    const bool inAColumn =
        !bars.back().marks.empty(); // Marks may lie on either side, so the left half is kept free.
    for (double top = area.top(); const Bar& bar : bars) {
        const double end = std::clamp(geometry.toPixel(bar.value, 0).x(), area.left(), area.right());
        const double thickness = std::min(0.7 * pitch, 2.2 * style.textPixels);
        painter.fillRect(QRectF(zero, top + (pitch - thickness) / 2, end - zero, thickness).normalized(),
                         style.theme.colourOf(bar.ink));
        for (const Bar::Mark& mark : bar.marks)
            painter.fillRect(
                QRectF(std::clamp(geometry.toPixel(mark.value, 0).x(), area.left(), area.right()) -
                           style.size(0.15),
                       top + 0.05 * pitch, 2 * style.size(0.15), 0.9 * pitch),
                style.theme.colourOf(mark.ink));
        const bool onTheRight = bar.value < 0 && !inAColumn;
        const QRectF room =
            onTheRight
                ? QRectF(QPointF(zero + style.size(0.4), top), QPointF(area.right(), top + pitch))
                : QRectF(QPointF(area.left(), top),
                         QPointF((inAColumn ? area.center().x() : zero) - style.size(0.4), top + pitch));
        writeBesideBar(painter, bar, room, onTheRight ? Qt::AlignLeft : Qt::AlignRight, style);
        top += pitch;
    }
}

} // namespace

double roundSpacing(double size) {
    const double decade = std::pow(10, std::floor(std::log10(size)));
    return decade * (size < 1.5 * decade ? 1 : size < 3.5 * decade ? 2 : size < 7.5 * decade ? 5 : 10);
}

QPointF PlotGeometry::toPixel(double dataX, double dataY) const {
    return {area.left() + shareAlong(x, dataX) * area.width(),
            area.bottom() - shareAlong(y, dataY) * area.height()};
}

QPointF PlotGeometry::toData(QPointF pixel) const {
    return {valueAlong(x, (pixel.x() - area.left()) / area.width()),
            valueAlong(y, (area.bottom() - pixel.y()) / area.height())};
}

void paintHeatmap(QPainter& painter, const Heatmap& map, const PlotGeometry& geometry) {
    const Interval time = map.shown.time().extent();
    const Interval across = map.shown.across().extent();
    const QImage image = colourCells(map);
    const QRectF cells(geometry.toPixel(time.min, across.max), geometry.toPixel(time.max, across.min));
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.setRenderHint(QPainter::SmoothPixmapTransform, false);
    // Prices and rates are given at the start of each step; the last ones hold until the horizon.
    if (const double gap = geometry.area.right() - cells.right();
        gap > 0 && gap < cells.width() / image.width())
        painter.drawImage(QRectF(cells.right() - 1, cells.top(), gap + 1, cells.height()),
                          image.copy(image.width() - 1, 0, 1, image.height()));
    if (const double gap = cells.top() - geometry.area.top();
        gap > 0 && gap < cells.height() / image.height())
        painter.drawImage(
            QRectF(cells.left(), geometry.area.top(), cells.width() * (1 + 0.5 / image.width()), gap + 1),
            image.copy(0, 0, image.width(), 1));
    // Some viewers blur a small image when they enlarge it, so vector files get each cell as a block of
    // pixels.
    const auto blocks = [&](int count) {
        return painter.paintEngine()->type() == QPaintEngine::Raster ? count : count * (1199 / count + 1);
    };
    painter.drawImage(cells, image.scaled(blocks(image.width()), blocks(image.height())));
    if (map.contours)
        paintContours(painter, map, geometry);
}

void paintAnnotations(QPainter& painter, const Chart& chart, const PlotGeometry& geometry,
                      const ChartStyle& style) {
    painter.setRenderHint(QPainter::Antialiasing);
    if (!chart.bars.empty())
        paintBars(painter, chart.bars, geometry, style);
    painter.setFont(style.font(QFont::DemiBold));
    const auto shows = [&](double x, double y) {
        return geometry.area.adjusted(-1, -1, 1, 1).contains(geometry.toPixel(x, y));
    };
    for (const Arrow& arrow : chart.arrows)
        if (shows(arrow.x, arrow.y))
            paintArrow(painter, geometry.toPixel(arrow.x, arrow.y), arrow.strength, style);
    for (const Band& band : chart.bands)
        if (!band.name.isEmpty())
            paintBandName(painter, band, geometry, style);
    std::vector<QRectF> taken;
    if (chart.marker)
        taken.push_back(boxWithin(geometry.area, geometry.toPixel(chart.marker->x, chart.marker->y),
                                  QSizeF(style.size(0.9), style.size(0.9))));
    for (const Label& label : chart.labels) {
        if (!shows(label.x, label.y))
            continue;
        QRectF box = boxWithin(
            geometry.area.adjusted(3, 3, -3, -3), geometry.toPixel(label.x, label.y),
            QSizeF(painter.fontMetrics().horizontalAdvance(label.text) + style.size(0.8), style.size(1.45)));
        // The earlier labels matter more. A later one steps aside, or is left out.
        const auto isFree = [&](const QRectF& place) {
            return geometry.area.contains(place) &&
                   std::ranges::none_of(taken, [&](const QRectF& other) { return other.intersects(place); });
        };
        const QRectF wanted = box;
        for (const QPointF aside : {QPointF(0, -0.4), {0.7, 0}, {-0.7, 0}, {0, -1.1}, {0, 1.5}})
            if (!isFree(box))
                box = wanted.translated(aside.x() * box.width(), aside.y() * box.height());
        if (!isFree(box))
            continue;
        taken.push_back(box);
        paintCard(painter, box,
                  label.ink == Ink::Reference ? style.theme.rule() : style.theme.colourOf(label.ink), style);
        painter.setPen(style.theme.text());
        painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, label.text);
    }
}

void paintDot(QPainter& painter, QPointF centre, Ink ink, const ChartStyle& style) {
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(ink == Ink::Agent ? QColor(Qt::black) : style.theme.paper(), 1.5));
    painter.setBrush(style.theme.colourOf(ink));
    painter.drawEllipse(centre, 0.4 * style.textPixels, 0.4 * style.textPixels);
}

void paintCard(QPainter& painter, QRectF box, const QColor& border, const ChartStyle& style) {
    QColor paper = style.theme.paper();
    paper.setAlpha(235);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(border, 1));
    painter.setBrush(paper);
    painter.drawRoundedRect(box, 4, 4);
}

void paintNotices(QPainter& painter, const Chart& chart, QRectF area, const ChartStyle& style) {
    if (chart.faded) {
        QColor veil = style.theme.paper();
        veil.setAlpha(140);
        painter.fillRect(area, veil);
    }
    painter.setFont(style.font());
    painter.setPen(style.theme.mutedText());
    const bool atTop = chart.covered && chart.takesAGuess; // Out of the way of the sketch.
    if (chart.covered && !atTop) {
        QFont large = style.font(QFont::DemiBold);
        large.setPixelSize(style.size(3));
        painter.setFont(large);
    }
    if (!chart.placeholder.isEmpty())
        painter.drawText(area.adjusted(0, style.size(0.2), 0, 0), chart.placeholder,
                         QTextOption(Qt::AlignHCenter | (atTop ? Qt::AlignTop : Qt::AlignVCenter)));
}

void paintBadge(QPainter& painter, const Badge& badge, QRectF room, const ChartStyle& style) {
    if (badge.text.isEmpty())
        return;
    painter.setFont(style.font(badge.alarming ? QFont::DemiBold : QFont::Normal));
    const QString text =
        painter.fontMetrics().elidedText(badge.text, Qt::ElideRight, qRound(room.width()) - style.size(1));
    QRectF box = room.adjusted(0.5, 0.5, -0.5, -0.5);
    box.setLeft(box.right() - painter.fontMetrics().horizontalAdvance(text) - style.size(1));
    paintCard(painter, box, badge.alarming ? style.theme.error() : style.theme.rule(), style);
    painter.setPen(badge.alarming ? style.theme.error() : style.theme.text());
    painter.drawText(box, Qt::AlignCenter, text);
}

} // namespace mfg::ui

#include "ui/plots/chart_key.h"

#include "ui/plots/chart_parts.h"
#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

constexpr double decadesOfALogarithmicScale = 3;

// In heights of the text.
constexpr double lineOfTheKey = 1.6;
constexpr double swatchLength = 1.4;
constexpr double afterASwatch = 0.35;
constexpr double betweenEntries = 1.1;

struct KeyEntry {
    Note note;
    std::optional<QRgb> shade = {};
    double opacity = 1;
    QPointF place = {}; ///< Of its top left corner.
};

const Axis* colourScaleOf(const Chart& chart) {
    if (chart.heatmap)
        return &chart.heatmap->scale;
    return chart.colourKey ? &*chart.colourKey : nullptr;
}

/// The main curve is drawn last, and listed first.
std::vector<KeyEntry> entriesOf(const Chart& chart) {
    std::vector<KeyEntry> entries;
    for (const Curve& curve : chart.curves)
        if (curve.isListed())
            entries.push_back({{curve.remark.isEmpty() ? curve.name : curve.name + ", " + curve.remark,
                                curve.ink, curve.stroke},
                               curve.shade,
                               curve.opacity});
    std::ranges::stable_sort(entries, {}, [](const KeyEntry& entry) {
        const bool main = entry.note.stroke == Stroke::Bold || entry.note.stroke == Stroke::Wide;
        return isGhost(entry.note.ink) ? 2 : main ? 0 : 1;
    });
    for (const Note& note : chart.notes)
        entries.push_back({note});
    return entries;
}

struct KeyLayout {
    KeyLayout(const Chart& chart, double width, const ChartStyle& style)
        : entries(entriesOf(chart)), font(style.font()) {
        // Slightly smaller type is better than another line.
        for (const double shrink : {1.0, 0.92, 0.85}) {
            font.setPixelSize(style.size(shrink));
            if (fill(chart, width, style.textPixels * shrink, style.size(lineOfTheKey)) == 1)
                break;
        }
    }

    std::vector<KeyEntry> entries;
    QFont font;
    Interval bar;
    int lines = 1;

private:
    int fill(const Chart& chart, double width, double text, int lineHeight) {
        const QFontMetricsF metrics(font);
        const auto widthOf = [&](const KeyEntry& entry) {
            return (swatchLength + afterASwatch) * text + metrics.horizontalAdvance(entry.note.text);
        };
        double x = 0;
        if (const Axis* scale = colourScaleOf(chart)) {
            bar.min = metrics.horizontalAdvance(scale->label) + text;
            double spare = width - bar.min - text;
            for (const KeyEntry& entry : entries)
                spare -= widthOf(entry) + betweenEntries * text;
            bar.max = std::min(bar.min + std::clamp(spare, 9 * text, 18 * text), width - text);
            x = bar.max + (betweenEntries + 0.7) * text;
        }
        lines = 1;
        for (KeyEntry& entry : entries) {
            if (x > 0 && x + widthOf(entry) > width) {
                x = 0;
                ++lines;
            }
            entry.place = {x, 1.0 * (lines - 1) * lineHeight};
            x += widthOf(entry) + betweenEntries * text;
        }
        return lines;
    }
};

/// Round values, the roundest first.
std::vector<double> tickCandidates(const Axis& scale, int room) {
    std::vector<double> ticks;
    if (scale.spacing == Spacing::Linear) {
        const double step = roundSpacing(scale.range.width() / room);
        for (int n = 0; n <= 3 * room; ++n)
            if (const double tick = (std::ceil(scale.range.min / step - 1e-9) + n) * step;
                tick <= scale.range.max + 1e-9 * step)
                ticks.push_back(tick + 0.0);
        return ticks;
    }
    if (scale.spacing == Spacing::SquareRoot)
        ticks.push_back(0);
    const double top = std::pow(10, std::floor(std::log10(scale.range.max)));
    for (const double digit : {1, 5, 2})
        for (int decade = 0; decade < 4; ++decade)
            if (const double tick = digit * top / std::pow(10, decade);
                tick <= scale.range.max && shareOfScale(scale, tick) > 0)
                ticks.push_back(tick);
    return ticks;
}

void paintColourBar(QPainter& painter, const Chart& chart, const Axis& scale, QRectF line,
                    const ChartStyle& style) {
    const QRectF bar(line.left(), line.bottom() - style.size(0.5), line.width(), style.size(0.5));
    const auto& colours = coloursOf(chart.heatmap ? chart.heatmap->colours : ColourMap::Viridis);
    const QImage strip(reinterpret_cast<const uchar*>(colours.data()), static_cast<int>(colours.size()), 1,
                       QImage::Format_RGB32);
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.drawImage(bar, strip);

    QFont small = painter.font();
    small.setPixelSize(style.size(0.85));
    painter.setFont(small);
    painter.setPen(QPen(style.theme.mutedText(), 1));
    std::vector<QRectF> taken;
    for (const double tick : tickCandidates(scale, std::max(2, qRound(bar.width() / style.size(3.2))))) {
        const QString text = prettyNumber(tick, 10);
        const double x = bar.left() + shareOfScale(scale, tick) * bar.width();
        const double half = (painter.fontMetrics().horizontalAdvance(text) + style.size(0.6)) / 2.0;
        const QRectF box(QPointF(x - half, line.top()), QPointF(x + half, bar.top()));
        if (std::ranges::any_of(taken, [&](const QRectF& other) { return other.intersects(box); }))
            continue;
        taken.push_back(box);
        painter.drawText(box.translated(0, -style.size(0.1)), Qt::AlignCenter | Qt::TextDontClip, text);
        painter.drawLine(QPointF(x, bar.top() - style.size(0.15)), QPointF(x, bar.top()));
    }
    if (!chart.heatmap)
        return;

    // An arrowhead says that some values lie beyond that end of the scale.
    painter.setRenderHint(QPainter::Antialiasing);
    const auto arrow = [&](double base, double direction, QRgb colour) {
        painter.setBrush(QColor(colour));
        painter.drawPolygon(QPolygonF({{base, bar.top()},
                                       {base, bar.bottom()},
                                       {base + direction * 1.3 * bar.height(), bar.center().y()}}));
    };
    const double slack = 1e-3 * scale.range.width();
    if (chart.heatmap->extremes.max > scale.range.max + slack)
        arrow(bar.right(), 1, colours.back());
    if (chart.heatmap->extremes.min < scale.range.min - slack || scale.spacing == Spacing::Logarithmic)
        arrow(bar.left(), -1, colours.front());
}

} // namespace

double shareOfScale(const Axis& scale, double value) {
    const double share = std::clamp((value - scale.range.min) / scale.range.width(), 0.0, 1.0);
    if (scale.spacing == Spacing::Logarithmic)
        return share > 0 ? std::max(0.0, 1 + std::log10(share) / decadesOfALogarithmicScale) : 0;
    return scale.spacing == Spacing::SquareRoot ? std::sqrt(share) : share;
}

int keyHeight(const Chart& chart, int width, const ChartStyle& style) {
    return KeyLayout(chart, width, style).lines * style.size(lineOfTheKey);
}

void paintKey(QPainter& painter, const Chart& chart, QRectF room, const ChartStyle& style) {
    const KeyLayout layout(chart, room.width(), style);
    const double text = layout.font.pixelSize();
    const double height = style.size(lineOfTheKey);
    painter.setFont(layout.font);
    painter.setRenderHint(QPainter::Antialiasing);
    const auto write = [&](QPointF corner, const QString& words) {
        painter.setPen(style.theme.text());
        painter.drawText(QRectF(corner, QSizeF(room.width(), height)), Qt::AlignVCenter | Qt::TextDontClip,
                         words);
    };
    for (const KeyEntry& entry : layout.entries) {
        const QPointF corner = room.topLeft() + entry.place;
        QPen pen = style.pen(entry.note.ink, entry.note.stroke);
        QColor colour = entry.shade ? QColor(*entry.shade) : pen.color();
        colour.setAlphaF(colour.alphaF() * static_cast<float>(entry.opacity));
        pen.setColor(colour);
        pen.setWidthF(std::max(pen.widthF(), text / 9));
        painter.setPen(pen);
        painter.drawLine(corner + QPointF(0, height / 2), corner + QPointF(swatchLength * text, height / 2));
        write(corner + QPointF((swatchLength + afterASwatch) * text, 0), entry.note.text);
    }
    if (const Axis* scale = colourScaleOf(chart)) {
        write(room.topLeft(), scale->label);
        paintColourBar(
            painter, chart, *scale,
            {room.left() + layout.bar.min, room.top(), layout.bar.width(), height - style.size(0.05)}, style);
    }
}

} // namespace mfg::ui

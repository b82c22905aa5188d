#include "ui/text/math_box.h"

#include <QFontMetricsF>
#include <QPainter>
#include <QTransform>

namespace mfg::ui {
namespace {

QFont mathFont(bool italic) {
    QFont font;
    font.setFamilies({"STIX", "STIXGeneral", "Times New Roman", "DejaVu Sans"});
    font.setStyleHint(QFont::Serif);
    font.setPixelSize(qRound(MathBox::em));
    font.setWeight(QFont::Normal);
    font.setItalic(italic);
    font.setHintingPreference(QFont::PreferNoHinting);
    return font;
}

} // namespace

MathBox MathBox::of(const QString& text, bool italic) {
    const QFontMetricsF metrics(mathFont(italic));
    const QRectF ink = metrics.tightBoundingRect(text);
    const double overhang = italic ? std::max(-ink.left(), 0.0) : 0; // An italic f reaches out on both sides.
    return {overhang + std::max(metrics.horizontalAdvance(text), ink.right()),
            std::max(-ink.top(), 0.0),
            std::max(ink.bottom(), 0.0),
            {{text, italic, {overhang, 0}, {1, 1}}}};
}

MathBox MathBox::scaled(double across, double up) const {
    const QTransform scale = QTransform::fromScale(across, up);
    MathBox box{width * across, ascent * up, descent * up};
    for (const Glyphs& run : glyphs)
        box.glyphs.push_back({run.text,
                              run.italic,
                              scale.map(run.place),
                              {run.scale.width() * across, run.scale.height() * up}});
    for (const QPolygonF& stroke : strokes)
        box.strokes.push_back(scale.map(stroke));
    return box;
}

void MathBox::place(const MathBox& other, QPointF offset) {
    for (const Glyphs& run : other.glyphs)
        glyphs.push_back({run.text, run.italic, run.place + offset, run.scale});
    for (const QPolygonF& stroke : other.strokes)
        strokes.push_back(stroke.translated(offset));
    width = std::max(width, offset.x() + other.width);
    ascent = std::max(ascent, other.ascent - offset.y());
    descent = std::max(descent, other.descent + offset.y());
}

void MathBox::paint(QPainter& painter) const {
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(painter.pen().color(), 0.055 * em, Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin));
    for (const QPolygonF& stroke : strokes)
        painter.drawPolyline(stroke);
    for (const Glyphs& run : glyphs) {
        painter.save();
        painter.translate(run.place);
        painter.scale(run.scale.width(), run.scale.height());
        painter.setFont(mathFont(run.italic));
        painter.drawText(QPointF(), run.text);
        painter.restore();
    }
}

} // namespace mfg::ui

#include "ui/style/icons.h"

#include <QApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>

namespace mfg::ui {
namespace {

/// On a square of 16 units.
struct Outline {
    QList<QPolygonF> filled;
    QList<QPolygonF> stroked = {};
};

Outline outlineOf(Glyph glyph) {
    const auto path = [](std::initializer_list<QPointF> points) { return QPolygonF(QList(points)); };
    switch (glyph) {
    case Glyph::Play: return {{path({{4.5, 3}, {13, 8}, {4.5, 13}})}};
    case Glyph::Pause: return {{QRectF(4, 3, 3, 10), QRectF(9, 3, 3, 10)}};
    case Glyph::First: return {{}, {path({{4, 4}, {4, 12}}), path({{11.5, 4}, {7.5, 8}, {11.5, 12}})}};
    case Glyph::Previous: return {{}, {path({{10, 4}, {6, 8}, {10, 12}})}};
    case Glyph::Next:
    case Glyph::Right: return {{}, {path({{6, 4}, {10, 8}, {6, 12}})}};
    case Glyph::Last: return {{}, {path({{12, 4}, {12, 12}}), path({{4.5, 4}, {8.5, 8}, {4.5, 12}})}};
    case Glyph::Down: return {{}, {path({{4, 6.5}, {8, 10.5}, {12, 6.5}})}};
    case Glyph::Maximise: return {{}, {path({{9, 3}, {13, 3}, {13, 7}}), path({{3, 9}, {3, 13}, {7, 13}})}};
    case Glyph::Restore:
        return {{},
                {path({{9.5, 2.5}, {9.5, 6.5}, {13.5, 6.5}}), path({{2.5, 9.5}, {6.5, 9.5}, {6.5, 13.5}})}};
    case Glyph::Close: return {{}, {path({{4, 4}, {12, 12}}), path({{12, 4}, {4, 12}})}};
    case Glyph::Plus: return {{}, {path({{8, 3}, {8, 13}}), path({{3, 8}, {13, 8}})}};
    case Glyph::More: return {{QRectF(2, 7, 2.2, 2.2), QRectF(7, 7, 2.2, 2.2), QRectF(12, 7, 2.2, 2.2)}};
    case Glyph::Pin:
        return {{path({{5, 2}, {11, 2}, {10.3, 7}, {12.5, 10}, {3.5, 10}, {5.7, 7}})},
                {path({{8, 10}, {8, 14}})}};
    case Glyph::Pencil: return {{}, {path({{3, 13}, {3.7, 10}, {11, 2.7}, {13.3, 5}, {6, 12.3}, {3, 13}})}};
    case Glyph::Shock: return {{}, {path({{1.5, 12}, {5, 12}, {8, 3}, {11, 12}, {14.5, 12}})}};
    case Glyph::Tick: return {{}, {path({{3, 8.5}, {6.5, 12}, {13, 4.5}})}};
    case Glyph::Book:
        return {{}, {path({{8, 4.5}, {2, 3}, {2, 12}, {8, 13.5}, {14, 12}, {14, 3}, {8, 4.5}, {8, 13.5}})}};
    case Glyph::Present: return {{}, {QRectF(2, 3, 12, 8), path({{5.5, 14}, {10.5, 14}})}};
    case Glyph::Reset:
        return {{},
                {path({{3.2, 6},
                       {5, 3.8},
                       {8, 2.9},
                       {11, 3.8},
                       {12.8, 6.2},
                       {13, 9.2},
                       {11.4, 12},
                       {8.4, 13.2},
                       {5.4, 12.5},
                       {3.4, 10.3}}),
                 path({{2.6, 2.6}, {2.9, 6.4}, {6.6, 6.4}})}};
    default:
        return {{},
                {path({{8, 2}, {8, 10}}), path({{5, 7}, {8, 10}, {11, 7}}),
                 path({{3, 11}, {3, 13.5}, {13, 13.5}, {13, 11}})}};
    }
}

class GlyphEngine : public QIconEngine {
public:
    GlyphEngine(Glyph glyph, QPalette::ColorRole role) : glyph_(glyph), role_(role) {}

    QIconEngine* clone() const override { return new GlyphEngine(glyph_, role_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QColor colour = QApplication::palette().color(
            mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active, role_);
        const Outline outline = outlineOf(glyph_);
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->translate(rect.topLeft());
        painter->scale(rect.width() / 16.0, rect.height() / 16.0);
        painter->setPen(QPen(colour, 1.5, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        for (const QPolygonF& line : outline.stroked)
            painter->drawPolyline(line);
        painter->setPen(Qt::NoPen);
        painter->setBrush(colour);
        for (const QPolygonF& area : outline.filled)
            painter->drawPolygon(area);
        painter->restore();
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        if (size.isEmpty())
            return {};
        QPixmap picture(size);
        picture.fill(Qt::transparent);
        QPainter painter(&picture);
        paint(&painter, picture.rect(), mode, state);
        return picture;
    }

private:
    Glyph glyph_;
    QPalette::ColorRole role_;
};

} // namespace

QIcon iconOf(Glyph glyph, QPalette::ColorRole role) {
    return QIcon(new GlyphEngine(glyph, role));
}

} // namespace mfg::ui

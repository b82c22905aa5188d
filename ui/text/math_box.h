#pragma once

#include <QList>
#include <QPolygonF>
#include <QString>

#include <optional>

class QPainter;

namespace mfg::ui {

/// Typeset mathematics. Lengths are in hundredths of the type's size, from the left end of the baseline, with
/// y downward.
struct MathBox {
    static constexpr double em = 100;

    struct Glyphs {
        QString text;
        bool italic;
        QPointF place;
        QSizeF scale;
    };

    double width = 0;
    double ascent = 0;
    double descent = 0;
    QList<Glyphs> glyphs = {};
    QList<QPolygonF> strokes = {};

    static MathBox of(const QString& text, bool italic = false);
    MathBox scaled(double across, double up) const;
    /// Lays another over it, and grows to hold that.
    void place(const MathBox& other, QPointF offset);
    void append(const MathBox& other) { place(other, {width, 0}); }
    /// In the painter's pen colour.
    void paint(QPainter& painter) const;
};

} // namespace mfg::ui

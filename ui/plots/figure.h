#pragma once

#include "ui/plots/chart.h"

#include <QImage>

namespace mfg::ui {

enum class FigureFormat { Png, Pdf, Svg };

/// The extensions, in the order of the enum.
inline const QStringList figureExtensions{"png", "pdf", "svg"};

struct FigureSize {
    QSizeF millimetres;
    double dotsPerInch;

    QSize pixels() const { return (millimetres * dotsPerInch / 25.4).toSize(); }
};

inline constexpr FigureSize slideSize{{338.667, 190.5}, 144};
inline constexpr FigureSize columnSize{{85, 60}, 600};
inline constexpr FigureSize pageWidthSize{{175, 110}, 400};

/// One chart, or several in two columns. It is light whatever the window's theme.
struct Figure {
    std::vector<Chart> charts;
    QString title = {};    ///< Above them all.
    QString footnote = {}; ///< Below them all.
};

// Call these two on the GUI thread.

QImage renderFigure(const Figure& figure, FigureSize size);

/// The bytes of a file.
QByteArray encodeFigure(const Figure& figure, FigureSize size, FigureFormat format);

/// This one may be called on any thread.
QByteArray encodePng(const QImage& image);

} // namespace mfg::ui

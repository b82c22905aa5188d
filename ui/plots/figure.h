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

// A figure is one chart, or several in two columns. It is light whatever the window's theme.
// Call these on the GUI thread.

QImage renderFigure(const std::vector<Chart>& charts, FigureSize size);

/// The bytes of a file.
QByteArray encodeFigure(const std::vector<Chart>& charts, FigureSize size, FigureFormat format);

/// This one may be called on any thread.
QByteArray encodePng(const QImage& image);

} // namespace mfg::ui

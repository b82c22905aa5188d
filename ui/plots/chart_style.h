#pragma once

#include "ui/plots/chart.h"

#include <QFont>
#include <QPen>

namespace mfg::ui {

/// The sizes in a chart all follow its text.
struct ChartStyle {
    Theme theme;
    int textPixels = 13;
    bool withTitle = false; ///< A pane has its title in its header; a figure needs its own.

    bool compact = false; ///< A time axis has a short label before its numbers, to save a line.

    QFont font(QFont::Weight weight = QFont::Normal) const;
    QPen pen(Ink ink, Stroke stroke) const;
    int size(double inTextHeights) const { return qRound(inTextHeights * textPixels); }

    /// Every chart leaves this much at its sides, so that stacked panes line up.
    int leftMargin() const { return size(compact ? 4.15 : 4.6); }
    int rightMargin() const { return size(compact ? 0.7 : 1.1); }
};

} // namespace mfg::ui

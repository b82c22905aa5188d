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

    QFont font(QFont::Weight weight = QFont::Normal) const;
    QPen pen(Ink ink, Stroke stroke) const;
    int size(double inTextHeights) const { return qRound(inTextHeights * textPixels); }

    /// Every chart leaves this much on the right for a legend or a colour bar, so that stacked panes line up.
    int sideMargin() const { return size(6.4); }
};

} // namespace mfg::ui

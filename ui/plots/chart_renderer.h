#pragma once

#include "ui/plots/chart_parts.h"

#include <span>

namespace mfg::ui {

struct PlacedChart {
    const Chart* chart;
    QRect rect;
};

struct PlacedText {
    QString text;
    QRect rect;
    QFont font;
    QColor colour;
};

/// Draws charts on any paint device, so that the screen and the figures share one piece of code.
/// It is the only class that knows QCustomPlot. Use it on the GUI thread.
class ChartRenderer {
public:
    ChartRenderer();
    ~ChartRenderer();

    enum class Output { Pixels, Pdf, Svg };

    /// In SVG, texts that stand before and after whatever should be clipped to a plot's axes.
    static constexpr const char* dataStartMark = "#data-start#";
    static constexpr const char* dataEndMark = "#data-end#";

    /// `scale` is the device's pixels for each unit of the rectangles. Returns each chart's geometry.
    std::vector<PlotGeometry> paint(QPaintDevice& device, std::span<const PlacedChart> charts,
                                    const ChartStyle& style, Output output = Output::Pixels, double scale = 1,
                                    std::span<const PlacedText> texts = {});

private:
    class Plot;
    std::unique_ptr<Plot> plot_;
};

} // namespace mfg::ui

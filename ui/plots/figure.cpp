#include "ui/plots/figure.h"

#include "ui/plots/chart_renderer.h"

#include <QBuffer>
#include <QPageSize>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>

namespace mfg::ui {
namespace {

/// Figures are laid out with text of this height and then scaled, so that rounding to whole units stays
/// small.
constexpr int layoutTextPixels = 20;

/// `extent` is the device's own size, in its own units. Returns the plot areas in those units.
std::vector<QRectF> paintFigure(QPaintDevice& device, QSizeF extent, Figure figure, FigureSize size,
                                ChartRenderer::Output output) {
    std::vector<Chart>& charts = figure.charts;
    const int count = static_cast<int>(charts.size());
    const int columns = std::min(count, 2);
    const int rows = (count + 1) / 2;
    const QSizeF cell(size.millimetres.width() / columns, size.millimetres.height() / rows);
    const double textMillimetres = std::min(
        {cell.width() / 33, cell.height() / 19, size.millimetres.width() / (cell.width() > 150 ? 50 : 33)});
    const ChartStyle style{{}, layoutTextPixels, true};
    const QSize page = (size.millimetres * layoutTextPixels / textMillimetres).toSize();
    const double scale = extent.width() / page.width();
    QFont large = style.font(QFont::DemiBold);
    large.setPixelSize(style.size(1.3));
    const int margin = style.size(2);
    const auto textAt = [&](const QString& text, const QFont& font, const QColor& colour) {
        const QRect needed = QFontMetrics(font).boundingRect({margin, 0, page.width() - 2 * margin, 0},
                                                             Qt::TextWordWrap, text);
        const int height =
            text.isEmpty() ? 0 : std::min(needed.height(), page.height() / 5) + style.size(0.6);
        return PlacedText{text, {margin, 0, page.width() - 2 * margin, height}, font, colour};
    };
    std::array texts{textAt(figure.title, large, style.theme.text()),
                     textAt(figure.footnote, style.font(), style.theme.mutedText())};
    texts[1].rect.moveBottom(page.height());
    const int top = texts[0].rect.height();
    const QSize box(page.width() / columns, (page.height() - top - texts[1].rect.height()) / rows);

    std::vector<PlacedChart> placed;
    for (int n = 0; Chart & chart : charts) {
        const QSize cells =
            (QSizeF(size.pixels().width() / (1.0 * columns), size.pixels().height() / (1.0 * rows)) * 0.6)
                .toSize()
                .boundedTo({2000, 2000});
        if (auto& map = chart.heatmap)
            map->shown = reduce(map->full, map->baseline, {chart.x.range, cells.width()},
                                {chart.y.range, cells.height()});
        placed.push_back({&chart, QRect({n % 2 * box.width(), top + n / 2 * box.height()}, box)});
        ++n;
    }
    std::vector<QRectF> areas;
    for (const PlotGeometry& geometry : ChartRenderer().paint(device, placed, style, output, scale, texts))
        areas.push_back(QTransform::fromScale(scale, scale).mapRect(geometry.area));
    return areas;
}

/// Qt writes no clipping into SVG. The renderer leaves a mark before and after each plot's data, in a group
/// of its own; what lies between the two groups is wrapped in a clip here.
QByteArray clipPlotAreas(QByteArray svg, const std::vector<QRectF>& areas) {
    const auto replaceMarkedGroup = [&svg](const char* mark, const QByteArray& replacement) {
        const qsizetype at = svg.indexOf(mark);
        if (at < 0)
            return;
        const qsizetype first = svg.lastIndexOf("<g ", at);
        svg.replace(first, svg.indexOf("</g>", at) + 4 - first, replacement);
    };
    for (int n = 0; const QRectF& area : areas) {
        const QString clip =
            R"svg(<clipPath id="plot%1"><rect x="%2" y="%3" width="%4" height="%5"/></clipPath><g clip-path="url(#plot%1)">)svg";
        replaceMarkedGroup(
            ChartRenderer::dataStartMark,
            clip.arg(++n).arg(area.x()).arg(area.y()).arg(area.width()).arg(area.height()).toUtf8());
        replaceMarkedGroup(ChartRenderer::dataEndMark, "</g>");
    }
    return svg.replace(R"(font-family="Open Sans")", R"(font-family="Open Sans, sans-serif")");
}

/// Some versions of Qt write a title as it is and some escape it, so it is put in here. None drops the
/// characters that XML forbids.
QByteArray withTitleAsText(const QByteArray& svg, const QString& title) {
    static const QRegularExpression forbidden(R"([\x{0}-\x{8}\x{b}\x{c}\x{e}-\x{1f}\x{fffe}\x{ffff}])");
    QString text = QString::fromUtf8(svg);
    return text.replace("<title> </title>", "<title>" + title.toHtmlEscaped() + "</title>")
        .remove(forbidden)
        .toUtf8();
}

} // namespace

QImage renderFigure(const Figure& figure, FigureSize size) {
    QImage image(size.pixels(), QImage::Format_RGB32);
    image.fill(Qt::white);
    paintFigure(image, image.size(), figure, size, ChartRenderer::Output::Pixels);
    image.setDotsPerMeterX(qRound(size.dotsPerInch / 0.0254));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    return image;
}

QByteArray encodePng(const QImage& image) {
    QBuffer png;
    image.save(&png, "PNG");
    return png.data();
}

QByteArray encodeFigure(const Figure& figure, FigureSize size, FigureFormat format) {
    if (format == FigureFormat::Png)
        return encodePng(renderFigure(figure, size));
    constexpr int unitsPerInch = 96;
    const QSizeF extent = size.millimetres * unitsPerInch / 25.4;
    QBuffer file;
    file.open(QIODevice::WriteOnly);
    if (format == FigureFormat::Pdf) {
        QPdfWriter pdf(&file);
        pdf.setCreator("MFG Price Explorer");
        pdf.setResolution(unitsPerInch);
        pdf.setPageSize(QPageSize(size.millimetres, QPageSize::Millimeter, {}, QPageSize::ExactMatch));
        pdf.setPageMargins({});
        paintFigure(pdf, extent, figure, size, ChartRenderer::Output::Pdf);
        return file.data();
    }
    QSvgGenerator svg;
    svg.setOutputDevice(&file);
    svg.setTitle(" ");
    svg.setDescription("Made with MFG Price Explorer");
    svg.setResolution(unitsPerInch);
    svg.setSize(extent.toSize());
    svg.setViewBox(QRectF({}, extent));
    const std::vector<QRectF> areas = paintFigure(svg, extent, figure, size, ChartRenderer::Output::Svg);
    const QString subject = figure.charts.size() == 1 ? figure.charts.front().title : "Overview";
    return withTitleAsText(clipPlotAreas(file.data(), areas),
                           figure.title.isEmpty() ? subject : figure.title);
}

} // namespace mfg::ui

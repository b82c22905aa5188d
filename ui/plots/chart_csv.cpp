#include "ui/plots/chart_csv.h"

#include "core/formula/text.h"

namespace mfg::ui {
namespace {

GridAxis gridAxisOf(const Axis& axis, const Scale& scale) {
    const auto position = [&](Eigen::Index i) {
        const double at = scale.at(static_cast<double>(i));
        return std::abs(at) < 1e-9 * scale.step ? 0 : roundToDigits(at, 13);
    };
    return {axis.symbol.toStdString(), Series::NullaryExpr(scale.count, position)};
}

std::string columnNameOf(const QString& name) {
    return name.toLower().replace(" = ", "=").replace(' ', '_').toStdString();
}

std::string csvOfBars(const Chart& chart, CsvDialect dialect) {
    CsvWriter csv(dialect);
    const bool hasLevels = chart.bars.front().level.has_value();
    csv << "party" << chart.x.symbol.toStdString();
    if (hasLevels)
        csv << "gain";
    for (const Bar::Mark& mark : chart.bars.back().marks)
        csv << "change_in_" + columnNameOf(mark.name);
    csv.endRow();
    for (const Bar& bar : chart.bars) {
        csv << bar.name.toStdString() << bar.value;
        if (hasLevels)
            csv << bar.level.value_or(0);
        for (const Bar::Mark& mark : bar.marks)
            csv << mark.value;
        csv.endRow();
    }
    return csv.take();
}

} // namespace

void writeChartCsv(const Chart& chart, const ExportOptions& options, const TextSink& sink) {
    if (const auto& map = chart.heatmap) {
        const GridTable grid{gridAxisOf(chart.x, map->full.time()), gridAxisOf(chart.y, map->full.across()),
                             map->scale.label.toStdString(),
                             [&](int step) { return map->full.rowLess(step, map->baseline); }};
        writeCsv({grid.quantity, grid}, options, sink);
        return;
    }
    if (!chart.bars.empty()) {
        sink(csvOfBars(chart, options.dialect));
        return;
    }
    std::vector<Curve> curves = chart.stacked.empty() ? chart.curves : chart.stacked;
    std::erase_if(curves, [](const Curve& curve) { return curve.name.isEmpty(); });
    const auto sharesX = [&](const Curve& curve) {
        return curve.x.size() == curves.front().x.size() && (curve.x == curves.front().x).all();
    };
    CsvWriter csv(options.dialect);
    csv << chart.x.symbol.toStdString();
    if (!curves.empty() && options.layout == FieldLayout::Matrix && std::ranges::all_of(curves, sharesX)) {
        for (const Curve& curve : curves)
            csv << columnNameOf(curve.name);
        csv.endRow();
        for (Eigen::Index i = 0; i < curves.front().x.size(); ++i) {
            csv << curves.front().x[i];
            for (const Curve& curve : curves)
                csv << curve.y[i];
            csv.endRow();
        }
    } else {
        (csv << "curve"
             << "value")
            .endRow();
        for (const Curve& curve : curves)
            for (Eigen::Index i = 0; i < curve.x.size(); ++i)
                (csv << curve.x[i] << columnNameOf(curve.name) << curve.y[i]).endRow();
    }
    sink(csv.take());
}

} // namespace mfg::ui

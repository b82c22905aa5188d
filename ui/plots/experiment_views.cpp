#include "ui/plots/view_builders.h"
#include "ui/style/controls.h"

#include <QLocale>

namespace mfg::ui {
namespace {

/// The picture of the frame that the agents followed, which may be a moment behind.
Picture asSampled(Picture picture) {
    if (picture.findings.agents.result)
        picture.frame = picture.findings.agents.result->frame;
    picture.ghosts.clear();
    return picture;
}

Curve agentsCurve(const AgentSample& sample, const Series& x, const Series& y) {
    return {.name = QObject::tr("Agents"),
            .x = x,
            .y = y,
            .ink = Ink::Demand,
            .stroke = Stroke::Thin,
            .remark = "N = " + QLocale(QLocale::English).toString(sample.count)};
}

Series twice(const Series& values) {
    return values.transpose().replicate(2, 1).reshaped();
}

/// Slides the other paths of a random supply, and the expected one, under the market's own.
Chart fanChart(Chart chart, const Outlook& outlook, const Series SupplyPath::*quantity,
               const Series& expected) {
    const Curve own = chart.curves.back();
    chart.curves.clear();
    for (int number = 0; const SupplyPath& path : outlook.fan)
        chart.curves.push_back({.name = QObject::tr("Path %1").arg(++number),
                                .x = own.x,
                                .y = path.*quantity,
                                .ink = Ink::Ghost,
                                .stroke = Stroke::Hairline,
                                .listed = false});
    chart.curves.push_back({QObject::tr("Expected"), own.x, expected, Ink::Reference, Stroke::Dotted});
    double variance = 0;
    for (const SupplyPath& path : outlook.fan)
        variance += (path.*quantity - expected).square().mean() / static_cast<double>(outlook.fan.size());
    chart.curves.back().remark = "± " + prettyNumber(std::sqrt(variance), 2);
    chart.curves.push_back(own);
    chart.y.range = paddedRange(rangeOfCurves(chart.curves));
    chart.badge = {QObject::tr("%1 other paths").arg(outlook.fan.size())};
    return chart;
}

Chart chartOfOne(const Picture& picture, Axis axis, Curve curve) {
    axis.range = paddedRange({curve.y.minCoeff(), curve.y.maxCoeff()});
    return {{}, picture.timeAxis(), axis, {std::move(curve)}};
}

} // namespace

Chart agentHistogramChart(const Picture& picture) {
    const Picture sampled = asSampled(picture);
    Chart chart = densityProfileChart(sampled);
    chart.curves.resize(1);
    chart.placeholder = picture.findings.agents.failure;
    if (!picture.findings.agents.result)
        return chart;
    const AgentSample& sample = picture.findings.agents.result->sample;
    const Histogram& histogram = sample.histograms[static_cast<std::size_t>(sampled.group())];
    const Series heights =
        twice(histogram.density.row(std::lround(picture.cursor * sampled.grid().timeSteps)));
    const Series edges = twice(histogram.edges).segment(1, heights.size());
    chart.bands = {{edges, heights, Series::Zero(heights.size()), Ink::Demand}};
    chart.curves.insert(chart.curves.begin(), agentsCurve(sample, edges, heights));
    chart.y.range.max =
        std::max(chart.y.range.max, 1.05 * std::min(histogram.density.maxCoeff(),
                                                    std::max(3 * chart.y.range.max, heights.maxCoeff())));
    return chart;
}

Chart agentDemandChart(const Picture& picture) {
    const Picture sampled = asSampled(picture);
    const Series times = stepTimes(*sampled.frame);
    const Series supply = sampled.frame->supply();
    Chart chart = chartOfOne(sampled, sampled.flowAxis(),
                             {QObject::tr("Supply"), times, supply, Ink::Supply, Stroke::Wide});
    chart.curves.front().given = true;
    chart.takesAGuess = true;
    chart.placeholder = picture.findings.agents.failure;
    if (!picture.findings.agents.result)
        return chart;
    const AgentSample& sample = picture.findings.agents.result->sample;
    chart.curves.push_back(agentsCurve(sample, times, sample.demand).as(Role::Subject));
    chart.bands = gapsBetween(times, supply, sample.demand);
    chart.y.range = paddedRange(rangeOfCurves(chart.curves));
    chart.badge = {QObject::tr("Miss %1").arg(prettyNumber(sample.miss, 2))};
    return chart;
}

Chart agentMissChart(const Picture& picture) {
    Chart chart{{},
                {QObject::tr("Agents N"), "N", AxisKind::Logarithmic, {0.8, 1.5 * FiniteAgents::most}},
                {QObject::tr("Miss in demand"), "", AxisKind::Logarithmic, {1e-3, 1}}};
    showProgress(chart, picture.findings.misses, QObject::tr("Sampling"));
    if (!picture.findings.misses.result)
        return chart;
    const MissCurve& misses = *picture.findings.misses.result;
    if (misses.spread <= 1e-9 * picture.frame->market().volume) {
        chart.placeholder = QObject::tr("Every agent trades alike here, so no number of them misses.");
        return chart;
    }
    const auto missOf = [&](double count) {
        return std::max(misses.own(count), 1e-3 * misses.spread / std::sqrt(count));
    };
    Series counts =
        Series::LinSpaced(160, std::log(FiniteAgents::fewest), std::log(FiniteAgents::most)).exp().round();
    counts.conservativeResize(std::unique(counts.begin(), counts.end()) - counts.begin());
    // Fewer than ten groups say little about what is typical.
    const Eigen::Index grouped = (misses.counts <= FiniteAgents::most / 10.0).count();
    chart.curves = {
        {QObject::tr("This sample"), counts, counts.unaryExpr(missOf), Ink::Demand, Stroke::Hairline},
        {QObject::tr("Typical"),
         misses.counts.head(grouped),
         misses.typical.head(grouped),
         Ink::Impact,
         Stroke::Bold,
         {},
         true},
        {QObject::tr("Theory"), misses.counts, misses.spread / misses.counts.sqrt(), Ink::Reference,
         Stroke::Dashed}};
    chart.curves.back().remark = "∝ 1/√N";
    const double count = picture.frame->scenario.finiteAgents.count;
    chart.marker = {count, missOf(count), Ink::Demand};
    if (!chart.faded)
        chart.badge = {QObject::tr("Typically %1").arg(prettyNumber(misses.spread / std::sqrt(count), 2))};
    chart.y.range = logarithmicRange(chart.curves, &Curve::y);
    return chart;
}

Chart priceFanChart(const Picture& picture) {
    const Frame& frame = *picture.frame;
    const Chart chart = chartOfOne(picture, picture.priceAxis({}),
                                   {QObject::tr("Price"), stepTimes(frame), frame.price(), Ink::Price});
    return frame.outlook()
               ? fanChart(chart, *frame.outlook(), &SupplyPath::price, frame.outlook()->expectedPrice)
               : chart;
}

Chart supplyFanChart(const Picture& picture) {
    const Frame& frame = *picture.frame;
    const RowSupply& supply = frame.market().supply;
    const Chart chart = chartOfOne(picture, picture.axis(QObject::tr("Supply"), "Q", Dimension::Flow),
                                   {QObject::tr("Supply"), stepTimes(frame), supply.total, Ink::Supply});
    return frame.outlook() ? fanChart(chart, *frame.outlook(), &SupplyPath::supply, supply.expected) : chart;
}

} // namespace mfg::ui

#include "ui/plots/sweep_charts.h"

#include "ui/plots/parties.h"
#include "ui/plots/picture.h"
#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

/// Each party's gain, less what it is at the first value that has one. The points are in order.
Chart gainsAcross(const std::vector<SweepPoint>& points, const Scenario& scenario, const Axis& parameter) {
    Chart chart{
        QObject::tr("Who gains as %1 varies").arg(parameter.label),
        parameter,
        {labelWithUnit(QObject::tr("Change in gain"), {}, Dimension::Money, scenario.units), "change"}};
    const auto count =
        std::ranges::count_if(points, [](const SweepPoint& point) { return point.welfare.has_value(); });
    std::vector<Bar> first;
    for (Eigen::Index n = 0; const SweepPoint& point : points) {
        if (!point.welfare)
            continue;
        const std::vector<Bar> gains = gainsOf(*point.welfare, scenario);
        if (n == 0)
            first = gains;
        for (std::size_t party = 0; party < gains.size(); ++party) {
            if (n == 0)
                chart.curves.push_back({gains[party].name, Series(count), Series(count), gains[party].ink,
                                        party + 1 == gains.size() ? Stroke::Dashed : Stroke::Bold});
            chart.curves[party].x[n] = point.value;
            chart.curves[party].y[n] = gains[party].value - first[party].value;
        }
        ++n;
    }
    for (const SweepPoint& point : points) {
        if (point.welfare && point.welfare->unsettledBy && chart.caption.isEmpty()) {
            chart.curves.pop_back();
            chart.caption = QObject::tr("No total until %1 is set")
                                .arg(QString::fromStdString(pathOf(*point.welfare->unsettledBy)));
        }
    }
    chart.y.range = paddedRange(rangeOfCurves(chart.curves));
    if (count == 0)
        chart.placeholder = QObject::tr("One path of a random supply gives no gains.");
    return chart;
}

} // namespace

std::vector<Chart> sweepCharts(const Sweep& sweep) {
    constexpr int mostCurves = 41;
    std::vector<SweepPoint> points = sweep.points;
    std::ranges::sort(points, {}, &SweepPoint::value);
    const int count = sweep.plan.count;
    const SweepPoint& solved = *std::ranges::find_if(points, &SweepPoint::converged);
    const int steps = solved.grid.timeSteps;
    const bool oneHorizon = std::ranges::all_of(
        points, [&](const SweepPoint& p) { return !p.converged() || p.grid.horizon == solved.grid.horizon; });
    const Scale values{points.front().value,
                       count > 1 ? (points.back().value - points.front().value) / (count - 1) : 1, count};
    const QString name = QString::fromStdString(sweep.plan.parameter);
    const Axis parameterAxis{name, name, AxisKind::Quantity, values.extent()};

    Chart fan{QObject::tr("Price as %1 varies").arg(name),
              {labelWithUnit(QObject::tr("Time"), "t", Dimension::Time, sweep.scenario.units),
               "t",
               AxisKind::Time,
               {0, 0}},
              {labelWithUnit(QObject::tr("Price"), "ϖ", Dimension::Price, sweep.scenario.units), "ϖ"}};
    fan.colourKey = parameterAxis;
    auto prices = std::make_shared<Field>(steps, count);
    std::vector<Interval> failed;
    for (int n = 0, drawn = 0; n < count; ++n) {
        const SweepPoint& point = points[static_cast<std::size_t>(n)];
        prices->col(n) = (point.converged() ? point : solved).price; // A failed row is covered up.
        if (!point.converged()) {
            failed.push_back({values.at(n - 0.5), values.at(n + 0.5)});
        } else if (drawn++ % ((count - 1) / mostCurves + 1) == 0) {
            const auto shade = static_cast<std::size_t>(256 * (n + 0.5) / count);
            fan.curves.push_back({{},
                                  point.grid.times(steps),
                                  point.price,
                                  Ink::Price,
                                  Stroke::Thin,
                                  coloursOf(ColourMap::Viridis)[shade]});
            fan.x.range.max = std::max(fan.x.range.max, point.grid.horizon);
        }
    }
    fan.y.range = paddedRange({prices->minCoeff(), prices->maxCoeff()});
    if (!failed.empty())
        fan.badge = {QObject::tr("%1 of %2 failed").arg(failed.size()).arg(count), true};

    const double span = oneHorizon ? solved.grid.horizon : 1;
    Chart map{
        fan.title,
        {oneHorizon ? fan.x.label : QObject::tr("Share of the horizon"), "t", AxisKind::Time, {0, span}},
        parameterAxis};
    const Surface surface(prices, {0, span / steps, steps}, values);
    const Surface shown = reduce(surface, {}, {map.x.range, 300}, {map.y.range, 200});
    map.heatmap = {fan.y, surface, {}, shown, fan.y.range, ColourMap::Viridis};
    map.heatmap->blanks = failed;
    map.badge = fan.badge;
    Chart gains = gainsAcross(points, sweep.scenario, parameterAxis);
    gains.badge = fan.badge;
    return {fan, map, gains};
}

} // namespace mfg::ui

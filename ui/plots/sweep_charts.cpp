#include "ui/plots/sweep_charts.h"

#include "ui/plots/picture.h"
#include "ui/style/controls.h"

namespace mfg::ui {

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
    return {fan, map};
}

} // namespace mfg::ui

#include "ui/plots/sweep_charts.h"

#include "ui/plots/calendar_axis.h"
#include "ui/plots/measure_view.h"
#include "ui/plots/parties.h"
#include "ui/plots/picture.h"
#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

/// Each party's gain, less what it is at the first value that has one. The points are in order.
Chart gainsAcross(const std::vector<SweepPoint>& points, const Sweep& sweep, const Axis& parameter) {
    const Scenario& scenario = sweep.scenario;
    Chart chart{
        QObject::tr("Who gains as %1 varies").arg(parameter.label),
        parameter,
        {labelWithUnit(QObject::tr("Change in gain"), {}, Dimension::Money, scenario.units), "change"}};
    const auto count = std::ranges::count_if(
        points, [](const SweepPoint& point) { return point.observables.welfare.has_value(); });
    std::vector<Bar> first;
    for (Eigen::Index n = 0; const SweepPoint& point : points) {
        if (!point.observables.welfare)
            continue;
        const std::vector<Bar> gains = gainsOf(*point.observables.welfare, scenario);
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
    if (const std::optional<Key> lacking = sweep.welfareNeeds()) {
        chart.curves.pop_back();
        chart.caption = QObject::tr("No total until %1 is set").arg(QString::fromStdString(pathOf(*lacking)));
    }
    chart.y.range = paddedRange(rangeOfCurves(chart.curves));
    if (count == 0)
        chart.placeholder = QObject::tr("One path of a random supply gives no gains.");
    return chart;
}

/// So many lines can be told apart in a legend. More get a colour bar.
constexpr int mostNamedValues = 6;

/// One of a family of `count`.
Curve curveForValue(const QString& parameter, double value, int index, int count) {
    const bool named = count <= mostNamedValues;
    const auto shade = static_cast<std::size_t>(named ? 220.0 * index / std::max(count - 1, 1)
                                                      : 256 * (index + 0.5) / count);
    return {named ? parameter + " = " + prettyNumber(value) : QString(),
            {},
            {},
            Ink::Price,
            named ? Stroke::Bold : Stroke::Thin,
            coloursOf(ColourMap::Viridis)[shade]};
}

Scale scaleOf(const SweepPlan& plan) {
    return {std::min(plan.from, plan.count > 1 ? plan.to : plan.from),
            plan.count > 1 ? std::abs(plan.to - plan.from) / (plan.count - 1) : 1, plan.count};
}

/// A line against the first parameter for each value of the second or, if there are many and none is missing,
/// a heatmap.
Chart measureAcross(const Sweep& sweep, const MeasureSpec& measure) {
    const std::vector<Measured> measured = sweep.measured(measure.formula);
    const Scale first = scaleOf(sweep.plan);
    const Scale second = scaleOf(sweep.second.value_or(SweepPlan{{}, 0, 1, 1}));
    const QString secondName = sweep.second ? QString::fromStdString(sweep.second->parameter) : QString();
    auto table = std::make_shared<Field>(first.count, second.count);
    for (std::size_t n = 0; const SweepPoint& point : sweep.points)
        (*table)(first.nearest(point.value), second.nearest(point.secondValue)) =
            measured[n++].value.value_or(NAN);
    const Dimension dimension = std::ranges::max(measured, {}, &Measured::dimension).dimension;
    Chart chart{titleOf(measure), axisOfSlider(sweep.scenario, sweep.plan.parameter, first.extent()),
                axisOfMeasure(measure, dimension, sweep.scenario.units)};
    for (int column = 0; column < second.count; ++column) {
        Curve curve = sweep.second ? curveForValue(secondName, second.at(column), column, second.count)
                                   : Curve{titleOf(measure), {}, {}, Ink::Impact};
        std::vector<int> rows;
        for (int row = 0; row < first.count; ++row)
            if (std::isfinite((*table)(row, column)))
                rows.push_back(row);
        const Series across = Series::LinSpaced(first.count, first.at(0), first.at(first.count - 1));
        curve.x = across(rows);
        curve.y = table->col(column)(rows);
        curve.dotted = first.count <= mostNamedValues;
        chart.curves.push_back(std::move(curve));
    }
    const Interval values = rangeOfCurves(chart.curves);
    chart.y.range = paddedRange(values);
    const auto gaps = table->isNaN().count();
    if (gaps > 0)
        chart.badge = {QObject::tr("%1 without a value").arg(gaps), true};
    if (gaps == table->size())
        chart.placeholder = QString::fromStdString(withLabels(measured.front().remark));
    if (!sweep.second || second.count <= mostNamedValues)
        return chart;

    const Axis secondAxis = axisOfSlider(sweep.scenario, sweep.second->parameter, second.extent());
    if (gaps > 0) {
        chart.colourKey = secondAxis;
        return chart;
    }
    Axis colours = std::exchange(chart.y, secondAxis);
    colours.range = colours.range.width() > 2 * values.width() ? colours.range : values;
    const Surface surface(table, first, second);
    chart.curves.clear();
    chart.heatmap = {colours, surface,
                     {},      reduce(surface, {}, {chart.x.range, 300}, {chart.y.range, 200}),
                     values,  ColourMap::Viridis};
    Eigen::Index row = 0;
    Eigen::Index column = 0;
    table->maxCoeff(&row, &column);
    chart.marker = {first.at(static_cast<double>(row)), second.at(static_cast<double>(column)),
                    Ink::Authority};
    chart.notes.push_back({QObject::tr("Highest"), Ink::Authority, Stroke::Wide});
    return chart;
}

std::vector<SweepFigure> figuresOfPrices(const Sweep& sweep) {
    constexpr int mostCurves = 41;
    std::vector<SweepPoint> points = sweep.points;
    std::ranges::sort(points, {}, &SweepPoint::value);
    const int count = sweep.plan.count;
    const SweepPoint& solved = *std::ranges::find_if(points, &SweepPoint::converged);
    const int steps = solved.grid.timeSteps;
    const bool oneHorizon = std::ranges::all_of(
        points, [&](const SweepPoint& p) { return !p.converged() || p.grid.horizon == solved.grid.horizon; });
    const Scale values = scaleOf(sweep.plan);
    const QString name = QString::fromStdString(sweep.plan.parameter);
    const Axis parameterAxis{name, name, AxisKind::Quantity, values.extent()};

    Chart fan{QObject::tr("Price as %1 varies").arg(name),
              {labelWithUnit(QObject::tr("Time"), "t", Dimension::Time, sweep.scenario.units),
               "t",
               AxisKind::Time,
               {0, 0}},
              {labelWithUnit(QObject::tr("Price"), "ϖ", Dimension::Price, sweep.scenario.units), "ϖ"}};
    fan.x.inHours = timeAxisIn(sweep.scenario.units, {}).inHours;
    if (count > mostNamedValues)
        fan.colourKey = parameterAxis;
    auto prices = std::make_shared<Field>(steps, count);
    std::vector<Interval> failed;
    for (int n = 0, drawn = 0; n < count; ++n) {
        const SweepPoint& point = points[static_cast<std::size_t>(n)];
        prices->col(n) = (point.converged() ? point : solved).price; // A failed row is covered up.
        if (!point.converged()) {
            failed.push_back({values.at(n - 0.5), values.at(n + 0.5)});
        } else if (drawn++ % ((count - 1) / mostCurves + 1) == 0) {
            Curve& curve = fan.curves.emplace_back(curveForValue(name, point.value, n, count));
            curve.x = point.grid.times(steps);
            curve.y = point.price;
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
    Chart gains = gainsAcross(points, sweep, parameterAxis);
    gains.badge = fan.badge;
    return {{QObject::tr("Fan of prices"), "sweep-fan", fan},
            {QObject::tr("Heatmap of prices"), "sweep-map", map},
            {QObject::tr("Who gains"), "sweep-gains", gains, sweepWelfareTable}};
}

} // namespace

std::vector<SweepFigure> sweepFigures(const Sweep& sweep) {
    std::vector<SweepFigure> figures = sweep.second ? std::vector<SweepFigure>() : figuresOfPrices(sweep);
    for (const MeasureSpec& measure : sweep.second ? measuresToDraw(sweep.scenario) : sweep.scenario.measures)
        figures.push_back({titleOf(measure), "sweep-measure_" + QString::fromStdString(measure.name),
                           measureAcross(sweep, measure), sweepMeasuresTable});
    return figures;
}

} // namespace mfg::ui

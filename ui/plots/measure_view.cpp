#include "ui/plots/measure_view.h"

#include "core/formula/tokens.h"
#include "core/scenario/formula.h"
#include "ui/plots/parties.h"
#include "ui/plots/view_builders.h"
#include "ui/style/controls.h"

#include <algorithm>

namespace mfg::ui {
namespace {

struct Dot {
    double slider;
    double value;
};

/// The highest point, unless the curve is level.
void markBest(Chart& chart, const std::vector<Dot>& dots) {
    const auto [lowest, best] = std::ranges::minmax(dots, {}, &Dot::value);
    if (best.value - lowest.value <= 5e-4 * std::abs(best.value) + 1e-12)
        return;
    chart.curves.push_back({.name = {},
                            .x = Series::Constant(2, best.slider),
                            .y = Eigen::Array2d(chart.y.range.min - chart.y.range.width(), best.value),
                            .ink = Ink::Worth,
                            .stroke = Stroke::Dashed});
    chart.labels.push_back({best.slider, best.value - 0.3 * chart.y.range.width(),
                            QObject::tr("Best near %1").arg(prettyNumber(best.slider, 3)), Ink::Worth});
}

} // namespace

QString titleOf(const MeasureSpec& measure) {
    return capitalised(measure.name).replace('_', ' ');
}

QString prettyMeasure(double value, int digits) {
    return prettyNumber(std::abs(value) < 1e-10 ? 0 : value, digits);
}

Axis axisOfMeasure(const MeasureSpec& measure, Dimension dimension, const Units& units) {
    return {labelWithUnit(titleOf(measure), {}, dimension, units), titleOf(measure)};
}

Axis axisOfSlider(const Scenario& scenario, const std::string& name, Interval range) {
    const Parameter* slider = resolveParameter(name, scenario.parameters);
    const QString symbol = QString::fromStdString(name);
    return {slider && !slider->label.empty() ? QString::fromStdString(excerpt(slider->label)).simplified()
                                             : symbol,
            symbol, AxisKind::Slider, range};
}

MeasureSpec measureShown(const Scenario& scenario, int subject) {
    const std::vector<MeasureSpec> measures = measuresToDraw(scenario);
    return measures[std::min(static_cast<std::size_t>(subject), measures.size() - 1)];
}

Chart measureChart(const Picture& picture) {
    const Scenario& scenario = picture.frame->scenario;
    const MeasureSpec measure = measureShown(scenario, picture.subject);
    const Pending<SliderCurve>& pending = picture.findings.curve;
    const auto read = [&](const Observables& answer) {
        return MeasureReader(scenario.measures, answer, observablesIn(picture.baseline()))(measure.formula);
    };
    const Measured now = picture.frame->report ? read(picture.frame->report->observables) : Measured{};
    Chart chart{{},
                {QObject::tr("Slider"), {}, AxisKind::Slider},
                axisOfMeasure(measure, now.dimension, picture.units())};
    showProgress(chart, pending, QObject::tr("Solving"));
    chart.faded = chart.faded && !pending.isPart;
    const Parameter* slider = pending.result ? scenario.findParameter(pending.result->slider) : nullptr;
    if (!slider)
        return chart;

    const Interval range = pending.result->range;
    chart.x = axisOfSlider(scenario, slider->name,
                           {range.min - 0.03 * range.width(), range.max + 0.03 * range.width()});
    chart.takesAGuess = true;
    std::vector<Dot> dots;
    std::string obstacle;
    for (const SweepPoint& point : pending.result->points) {
        const Measured measured = read(point.observables);
        if (measured.value)
            dots.push_back({point.value, *measured.value});
        else
            obstacle = measured.remark;
    }
    if (dots.empty()) {
        chart.placeholder = QString::fromStdString(withLabels(obstacle));
        return chart;
    }
    if (const std::size_t gaps = pending.result->points.size() - dots.size(); gaps > 0 && !pending.done)
        chart.badge = {QObject::tr("%1 without a value").arg(gaps), true};

    const double place = slider->value.value();
    if (now.value && picture.frame->isAnswer()) {
        chart.marker = {place, *now.value, Ink::Price};
        if (!pending.done && picture.frame->fidelity == Fidelity::Full &&
            std::ranges::count(dots, place, &Dot::slider) == 0)
            dots.insert(std::ranges::upper_bound(dots, place, {}, &Dot::slider), {place, *now.value});
    }
    Curve curve{titleOf(measure), Series(std::ssize(dots)), Series(std::ssize(dots)), Ink::Impact};
    std::ranges::transform(dots, curve.x.begin(), &Dot::slider);
    std::ranges::transform(dots, curve.y.begin(), &Dot::value);
    Interval values =
        including(rangeOfCurves({curve}), Series::Constant(1, now.value.value_or(dots.front().value)));
    for (const Ghost& ghost : picture.ghosts) {
        if (const std::optional<double> level =
                ghost.frame->report ? read(ghost.frame->report->observables).value : std::nullopt) {
            chart.curves.push_back(
                ghost.curve(Eigen::Array2d(range.min, range.max), Series::Constant(2, *level), Stroke::Thin));
            values = including(values, chart.curves.back().y);
        }
    }
    chart.curves.push_back(std::move(curve).as(Role::Subject));
    chart.y.range = paddedRange(values);
    chart.handles.push_back({Key::Measure, place, slider->name});
    chart.caption = QString::fromStdString(withLabels(now.remark));
    if (!pending.done)
        markBest(chart, dots);
    return chart;
}

} // namespace mfg::ui

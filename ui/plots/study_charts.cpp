#include "ui/plots/study_charts.h"

#include "core/solve/methods.h"
#include "ui/plots/view_builders.h"
#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

Curve styleOf(Method method) {
    constexpr std::array inks{Ink::Price, Ink::Worth, Ink::Impact, Ink::Guess};
    constexpr std::array strokes{Stroke::Bold, Stroke::Dashed, Stroke::Thin, Stroke::Dotted};
    const auto place = static_cast<std::size_t>(method) % inks.size();
    return {QString::fromStdString(std::string(infoOf(method).label)), {}, {}, inks[place], strokes[place]};
}

/// The step does not matter to the method of characteristics. Where its errors lie far below the others', an
/// axis that held them would flatten the slopes that the chart is for, so the legend gives them instead.
void fitAxisToTheGridMethods(Chart& chart) {
    const QString name = styleOf(Method::Characteristics).name;
    const auto gridless = std::ranges::find(chart.curves, name, &Curve::name);
    std::vector<Curve> others = chart.curves;
    std::erase_if(others, [&](const Curve& curve) { return curve.name == name; });
    if (gridless == chart.curves.end() || others.empty())
        return;
    const Interval range = logarithmicRange(others, &Curve::y);
    if (gridless->y.maxCoeff() > range.min / 100)
        return;
    chart.y.range = range;
    gridless->remark = QObject::tr("below, at %1").arg(prettyNumber(gridless->y.maxCoeff(), 1));
}

Chart pendingStudyChart(const Picture& picture, StudyAxis axis) {
    Chart chart = studyChart(picture.findings.study.result ? *picture.findings.study.result : Study{}, axis);
    showProgress(chart, picture.findings.study, QObject::tr("Refining the grids"));
    return chart;
}

} // namespace

Chart studyChart(const Study& study, StudyAxis axis) {
    const bool bySteps = axis == StudyAxis::Step;
    Chart chart{bySteps ? QObject::tr("Error against step") : QObject::tr("Error against time taken"),
                {bySteps ? QObject::tr("Time step h") : QObject::tr("Seconds"),
                 bySteps ? "h" : QObject::tr("seconds"), AxisKind::Logarithmic},
                {study.priceIsZero ? QObject::tr("Absolute error") : QObject::tr("Error in the price"), "",
                 AxisKind::Logarithmic}};
    for (const MethodStudy& results : study.methods) {
        Curve curve = styleOf(results.method);
        curve.dotted = true;
        curve.x = curve.y = Series(std::ssize(results.runs));
        for (Eigen::Index n = 0; const StudyRun& run : results.runs) {
            curve.x[n] = bySteps ? run.grid.dt() : std::max(run.seconds, 1e-6);
            curve.y[n++] = std::max(run.errors.price, 1e-16); // Zero has no place on this axis.
        }
        if (const std::optional<double> order = results.order(&Errors::price); order && bySteps)
            curve.remark = QObject::tr("order %1").arg(*order, 0, 'f', 1);
        if (!results.runs.empty())
            chart.curves.push_back(std::move(curve));
    }
    chart.x.range = logarithmicRange(chart.curves, &Curve::x);
    chart.y.range = logarithmicRange(chart.curves, &Curve::y);
    if (bySteps)
        fitAxisToTheGridMethods(chart);
    if (!study.methods.empty())
        chart.caption =
            (study.priceIsZero ? QObject::tr("The price is zero; against %1") : QObject::tr("Against %1"))
                .arg(QString::fromStdString(study.reference));
    if (const std::size_t failures = study.failures().size(); failures > 0)
        chart.badge = {QObject::tr("%1 not converged").arg(failures), true};
    return chart;
}

Chart errorByStepChart(const Picture& picture) {
    return pendingStudyChart(picture, StudyAxis::Step);
}

Chart errorByTimeChart(const Picture& picture) {
    return pendingStudyChart(picture, StudyAxis::Seconds);
}

} // namespace mfg::ui

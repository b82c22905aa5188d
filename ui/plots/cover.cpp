#include "ui/plots/cover.h"

#include "ui/plots/chart_parts.h"

namespace mfg::ui {
namespace {

/// An axis that fitted the answer would give it away.
Interval roomToGuess(Interval fitted) {
    const double step = roundSpacing(fitted.width() / 3);
    return {std::floor(fitted.min / step - 0.4) * step, std::ceil(fitted.max / step + 0.4) * step};
}

void hideTheAnswer(Chart& chart) {
    std::erase_if(chart.curves, [](const Curve& curve) { return !curve.given; });
    chart.bands.clear();
    chart.arrows.clear();
    chart.labels.clear();
    chart.notes.clear();
    chart.bars.clear();
    chart.handles.clear();
    chart.stacked.clear();
    chart.heatmap.reset();
    chart.marker.reset();
    chart.badge = {};
    chart.caption.clear();
    chart.covered = true;
    chart.faded = false;
    if (chart.y.kind == AxisKind::Quantity)
        chart.y.range = roomToGuess(chart.y.range);
    if (chart.x.kind == AxisKind::Count)
        chart.x.range = {0, 10 * std::ceil(chart.x.range.max / 10 + 1)};
    chart.placeholder = !chart.takesAGuess ? "?" : QObject::tr("Covered. Drag to sketch your guess.");
}

QString verdictOn(const Guess& guess, const Curve& answer, const Chart& chart) {
    // A flat answer is judged against the axis, or no hand could score.
    const double span = std::max(answer.y.maxCoeff() - answer.y.minCoeff(), chart.y.range.width() / 2);
    const int score = qRound(guess.score(answer.x, answer.y, span));
    return (guess.extent() < 0.6 ? QObject::tr("score %1 of 100 in part") : QObject::tr("score %1 of 100"))
        .arg(score);
}

} // namespace

void applyCoverAndGuess(Chart& chart, const Picture& picture) {
    if (picture.covered)
        hideTheAnswer(chart);
    if (!picture.guess)
        return;
    Curve sketch{QObject::tr("Your guess"), picture.guess->x(), picture.guess->y(), Ink::Guess};
    if (picture.covered) {
        chart.placeholder.clear();
    } else {
        if (const Curve* answer = chart.curve(Role::Subject); answer && picture.frame->isAnswer())
            sketch.remark = verdictOn(*picture.guess, *answer, chart);
        chart.y.range = roomToGuess(chart.y.range);
    }
    chart.curves.insert(chart.curves.begin(), std::move(sketch).as(Role::Guess));
}

} // namespace mfg::ui

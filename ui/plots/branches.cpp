#include "ui/plots/branches.h"

#include "core/solve/semi_lagrangian/resampler.h"
#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

double thicknessFor(double chance) {
    return 0.3 + 1.6 * chance;
}

/// The history through a step that goes on as the one on show does.
const NewsPath& historyThrough(const Step& step, const News& news) {
    std::vector<int> outcomes = news.path(news.shown).outcomes;
    std::copy_n(news.path(step.path).outcomes.begin(), step.known, outcomes.begin());
    return *std::ranges::find(news.paths, outcomes, &NewsPath::outcomes);
}

Curve curveOf(const Branch& branch, const Market& market, const Series& prices) {
    const StepTree& steps = *market.rows;
    std::vector<int> rows;
    int joint = steps[branch.first].parent;
    while (joint >= 0 && !steps[joint].startsRow())
        joint = steps[joint].parent;
    if (joint >= 0)
        rows.push_back(joint);
    for (int k = branch.first; k < branch.end; ++k)
        if (steps[k].startsRow())
            rows.push_back(k);

    const Step& step = steps[branch.first];
    const NewsPath& history = historyThrough(step, market.news);
    const bool shown = &history == &market.news.path(market.news.shown);
    Series times(std::ssize(rows));
    std::ranges::transform(rows, times.begin(), [&](int k) { return market.timeline.t(steps[k].row); });
    return {.name = shown ? QString() : QString::fromStdString(market.historyAt(step)).trimmed(),
            .x = times,
            .y = prices(rows),
            .ink = Ink::Price,
            .listed = false,
            .opacity = shown ? 1 : 0.35,
            .thickness = thicknessFor(step.chance),
            .history = history.name};
}

} // namespace

void addBranches(Chart& chart, const Frame& frame) {
    const Market& market = frame.market();
    const Branches* answer = frame.isAnswer() && frame.report->branches ? &*frame.report->branches : nullptr;
    const Strategy& tried = *frame.iteration().scheme->tried;
    const Series prices =
        answer ? answer->trades.price
               : Resampler(*tried.market, market, Resampler::Rows::All).interpolated(tried.trades).price;

    Curve own = std::move(chart.curves.back());
    chart.curves.pop_back();
    for (const Branch& branch : market.rows->branches()) {
        Curve& curve = chart.curves.emplace_back(curveOf(branch, market, prices));
        if (market.news.pathCount() == 2 && !curve.name.isEmpty()) {
            curve.name = QString::fromStdString(curve.history);
            curve.listed = true;
            curve.opacity = 0.5;
            curve.remark = prettyNumber(100 * (*market.rows)[branch.first].chance, 2) + '%';
        }
    }
    if (market.news.pathCount() > 2)
        chart.notes.push_back({QObject::tr("Other histories"), Ink::Price, Stroke::Hairline});
    own.thickness = thicknessFor(market.news.path(market.news.shown).chance);
    own.remark = describeHistory(market.news);
    const Series times = own.x;
    chart.curves.push_back(std::move(own));
    if (!answer || market.news.pathCount() == 1)
        return;
    chart.curves.push_back(
        Curve{QObject::tr("Expected"), times, answer->expectedPrice, Ink::Reference, Stroke::Dashed}.as(
            Role::Optional));
    if (answer->foresightPrice)
        chart.curves.push_back(
            Curve{QObject::tr("Foresight"), times, *answer->foresightPrice, Ink::Worth, Stroke::Thin}.as(
                Role::Optional));
}

void addGhostBranches(Chart& chart, const Ghost& ghost) {
    const Frame& baseline = *ghost.frame;
    if (!baseline.isAnswer() || !baseline.report->branches)
        return;
    for (const Branch& branch : baseline.market().rows->branches()) {
        const Curve own = curveOf(branch, baseline.market(), baseline.report->branches->trades.price);
        chart.curves.push_back({.name = {},
                                .x = own.x,
                                .y = own.y,
                                .ink = ghost.ink,
                                .stroke = Stroke::Thin,
                                .listed = false,
                                .given = true});
    }
}

void addForks(Chart& chart, const Market& market) {
    const Interval range = chart.y.range;
    for (const Fork& fork : market.news.forks) {
        chart.curves.push_back(
            {.name = {},
             .x = Series::Constant(2, fork.time),
             .y = Eigen::Array2d(range.min - 3 * range.width(), range.max + 3 * range.width()),
             .ink = Ink::Authority,
             .stroke = Stroke::Dotted,
             .listed = false,
             .given = true});
        chart.handles.push_back({{Key::NewsTime, fork.index}, fork.time});
    }
    chart.labels.push_back({market.news.forks.front().time, range.max, QObject::tr("News"), Ink::Authority});
}

QString describeHistory(const News& news) {
    const NewsPath& shown = news.path(news.shown);
    const QString name = QString::fromStdString(shown.name);
    return (name.size() > 24 ? name.left(11) + "…" + name.right(11) : name) + ", " +
           prettyNumber(100 * shown.chance, 2) + '%';
}

} // namespace mfg::ui

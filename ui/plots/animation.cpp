#include "ui/plots/animation.h"

#include "core/analysis/measures/sweep.h"
#include "core/market/cancellation.h"
#include "core/solve/semi_lagrangian/replay.h"
#include "ui/plots/gif_writer.h"
#include "ui/plots/steady_range.h"
#include "ui/session/solve_runner.h"
#include "ui/style/controls.h"

#include <future>

namespace mfg::ui {
namespace {

constexpr int mostFrames = 41;

/// The search on show if it was watched, and otherwise the one that Find the price would show.
FramePtr searchBehind(const FramePtr& frame, const std::stop_token& stop) {
    if ((frame->watched && frame->report) || !frame->market().isSearched())
        return frame;
    const FramePtr search =
        answerOf(std::make_shared<const Report>(solveForWatching(frame->log.market, {stop})), frame->scenario,
                 frame->fidelity);
    return frame->report ? withReport(*search, frame->report) : search;
}

int frameCount(const Animation& animation, const Frame& start) {
    return animation.motion == Motion::Iterations
               ? std::min(static_cast<int>(visibleIterations(start.log).size()), mostFrames)
               : mostFrames;
}

/// The frame of the solve to show at step `index`, and words to say which it is.
std::pair<FramePtr, QString> frameAt(const Animation& animation, const FramePtr& start, int index,
                                     const std::stop_token& stop) {
    const int last = std::max(frameCount(animation, *start) - 1, 1);
    if (animation.motion == Motion::Time)
        return {start, "t = " + prettyNumber(start->market().timeline.horizon * index / last)};
    if (animation.motion == Motion::Iterations) {
        Frame frame = *start;
        const std::vector<int> visible = visibleIterations(start->log);
        frame.position = {visible[static_cast<std::size_t>(index * (std::ssize(visible) - 1) / last)]};
        frame.fields = frame.isAnswer() ? frame.report->solution.fields
                                        : replayAll(frame.log, frame.position.iteration, stop);
        return {std::make_shared<const Frame>(frame),
                QObject::tr("iteration %1").arg(frame.position.iteration + 1)};
    }
    const Parameter* parameter = start->scenario.findParameter(animation.parameter);
    if (!parameter)
        throw InputError("The market on show has no slider to sweep.");
    const SweepPlan plan{animation.parameter, parameter->range().min, parameter->range().max, mostFrames};
    const auto report = std::make_shared<const Report>(
        solveScenario(withParameter(start->scenario, plan.parameter, plan.value(index)), {stop}));
    throwIfStopped(stop);
    return {answerOf(report),
            QString::fromStdString(animation.parameter) + " = " + prettyNumber(plan.value(index))};
}

/// Whether a motion changes what an analysis finds.
bool changes(Motion motion, Need need) {
    return motion == Motion::Slider ||
           (motion == Motion::Iterations &&
            (need == Need::Split || need == Need::Agents || need == Need::LastIteration));
}

Figure stillAt(const Animation& animation, const FramePtr& start, int index, const std::stop_token& stop) {
    const auto [frame, caption] = frameAt(animation, start, index, stop);
    Figure still{{}, animation.title};
    for (Scene scene : animation.scenes) {
        Picture& picture = scene.picture;
        picture.frame = frame;
        picture.holdings.reset();
        picture.resolution = animation.size.pixels() / 2;
        if (animation.motion == Motion::Time)
            picture.cursor = index / (mostFrames - 1.0);
        if (const Need need = needOf(scene.view, picture.difference, *frame); changes(animation.motion, need))
            if (need != Need::Curve || !picture.findings.curve.result ||
                picture.findings.curve.result->slider != animation.parameter)
                picture.findings = findNow(need, frame, stop, picture.findings);
        Chart chart = buildChart(scene.view, picture);
        chart.title += ",  " + caption;
        const bool titleSaysIt = animation.motion == Motion::Time
                                     ? chart.badge.givesTime
                                     : animation.motion == Motion::Iterations && !frame->isAnswer();
        if (titleSaysIt && !chart.badge.alarming)
            chart.badge = {};
        if (animation.motion == Motion::Time)
            chart.cursor = picture.cursor * frame->market().timeline.horizon;
        if (auto& map =
                chart.heatmap) { // Lets go of the full fields, of which there may be no room for many.
            map->full = map->shown;
            map->baseline.reset();
        }
        still.charts.push_back(std::move(chart));
        still.footnote = footnoteFor(picture);
    }
    return still;
}

/// Gives a pane the same scales in every frame, unless that would hide the crowd or flatten a profile.
void shareScales(std::vector<Figure>& stills, std::size_t pane) {
    const auto share = [&](const auto& rangeIn, double ceiling = std::numeric_limits<double>::max()) {
        Interval all = rangeIn(stills.front().charts[pane]);
        for (Figure& still : stills)
            all = including(all,
                            Eigen::Array2d(rangeIn(still.charts[pane]).min, rangeIn(still.charts[pane]).max));
        for (Figure& still : stills)
            rangeIn(still.charts[pane]) = {all.min, std::min(all.max, ceiling)};
    };
    share([](Chart& chart) -> Interval& { return chart.x.range; });
    if (stills.front().charts[pane].x.kind == AxisKind::Holdings) {
        SteadyRange steady;
        for (Figure& still : stills)
            still.charts[pane].y.range = steady.follow(still.charts[pane].y.range, DataMotion::Resting);
        return;
    }
    share([](Chart& chart) -> Interval& { return chart.y.range; });
    double ceiling = std::numeric_limits<double>::max();
    for (const Figure& still : stills) {
        const std::optional<Heatmap>& map = still.charts[pane].heatmap;
        if (!map)
            return;
        ceiling = std::min(ceiling, map->ceiling);
    }
    share(
        [](Chart& chart) -> Interval& { return chart.heatmap ? chart.heatmap->scale.range : chart.y.range; },
        ceiling);
}

// Polls, because a closing window waits for this thread and would never draw.
QImage drawOnGuiThread(const Figure& still, FigureSize size, const TaskContext& task) {
    auto drawing =
        std::make_shared<std::packaged_task<QImage()>>([still, size] { return renderFigure(still, size); });
    std::future<QImage> image = drawing->get_future();
    task.onGuiThread([drawing] { (*drawing)(); });
    do {
        throwIfStopped(task.stop);
    } while (image.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready);
    return image.get();
}

} // namespace

QString footnoteFor(const Picture& picture) {
    QStringList lines;
    for (const Ghost& ghost : picture.ghosts)
        lines << QObject::tr("Since %1: %2")
                     .arg(picture.ghosts.size() == 1 ? QObject::tr("the baseline") : ghost.name,
                          describeBaseline(*ghost.frame, picture.frame->scenario));
    return lines.join('\n');
}

std::vector<Figure> framesOf(const Animation& animation, const Watch& watch) {
    FramePtr start = animation.scenes.front().picture.frame;
    if (animation.motion == Motion::Iterations)
        start = searchBehind(start, watch.stop);
    const int count = frameCount(animation, *start);
    std::vector<Figure> stills;
    for (int index = 0; index < count; ++index) {
        throwIfStopped(watch.stop);
        try {
            stills.push_back(stillAt(animation, start, index, watch.stop));
        } catch (const InputError&) {
            if (index + 1 == count && stills.empty())
                throw;
        }
        watch.onProgress((index + 1.0) / count);
    }
    for (std::size_t pane = 0; pane < animation.scenes.size(); ++pane)
        shareScales(stills, pane);
    return stills;
}

EncodedAnimation encodeAnimation(const Animation& animation, const TaskContext& task) {
    const std::vector<Figure> stills =
        framesOf(animation, {task.stop, [&](double done) { task.onProgress(0.3 * done); }});
    const auto count = static_cast<int>(stills.size());
    EncodedAnimation result{{}, animation.motion == Motion::Slider ? mostFrames - count : 0};
    const int pause = animation.motion == Motion::Iterations
                          ? std::clamp(3000 / count, static_cast<int>(SolveRunner::stepTime.count()), 1000)
                          : 120;
    GifWriter gif(animation.size.pixels());
    for (double done = 0; const Figure& still : stills) {
        gif.add(drawOnGuiThread(still, animation.size, task), &still == &stills.back() ? 2000 : pause);
        task.onProgress(0.3 + 0.7 * ++done / static_cast<double>(stills.size()));
    }
    result.gif = gif.finish();
    return result;
}

} // namespace mfg::ui

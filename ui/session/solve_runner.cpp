#include "ui/session/solve_runner.h"

#include "core/analysis/plan.h"
#include "core/edits/experiments.h"
#include "core/market/cancellation.h"
#include "core/solve/methods.h"
#include "core/solve/semi_lagrangian/replay.h"

namespace mfg::ui {
namespace {

using Clock = std::chrono::steady_clock;

/// Iterations that come quicker than this cannot be seen; the iteration bar replays them.
constexpr auto shortestVisible = std::chrono::milliseconds(30);

/// A random supply may need the network, whatever method the scenario names.
Method methodOf(Scenario scenario, const std::stop_token& stop) {
    if (!isSetUp(scenario, Experiment::RandomSupply))
        return scenario.solver.method;
    scenario.solver.spaceSteps = std::min(scenario.solver.spaceSteps, 400);
    scenario.solver.timeSteps = std::min(scenario.solver.timeSteps, 25);
    try {
        return Plan::of(std::make_shared<const Market>(buildMarket(scenario, stop)), stop).method;
    } catch (const InputError&) {
        return scenario.solver.method;
    }
}

/// The market for a request, on a coarser grid if a drag could not keep up with the real one.
std::shared_ptr<const Market> marketFor(const Scenario& scenario, bool dragging,
                                        const std::stop_token& stop) {
    const MethodInfo& method = infoOf(dragging ? methodOf(scenario, stop) : scenario.solver.method);
    const double branching =
        std::max(1.0, scenario.historyCount() / 4); // Roughly, as histories share their start.
    if (dragging && branching * static_cast<double>(buildGrid(scenario).nodes()) >
                        static_cast<double>(method.mostNodesInADrag)) {
        const int spaceSteps = method.previewSpaceSteps / (branching > 16 ? 4 : branching > 4 ? 2 : 1);
        Scenario coarse = scenario;
        coarse.solver.spaceSteps = std::min(coarse.solver.spaceSteps, spaceSteps);
        coarse.solver.timeSteps = std::min(coarse.solver.timeSteps, spaceSteps / 4);
        try {
            return std::make_shared<const Market>(buildMarket(coarse, stop, Stepping::Even));
        } catch (const InputError&) {
            // Only the real grid can say whether the market is at fault.
        }
    }
    return std::make_shared<const Market>(buildMarket(scenario, stop));
}

} // namespace

Report solveForWatching(const std::shared_ptr<const Market>& market, SolveOptions options) {
    options.watched = true;
    Report report = solveQuickly(market, options);
    throwIfStopped(options.stop);
    if (report.solution.summary.failed() && market->isSearched())
        return solveQuickly(market, {options.stop});
    return report;
}

std::shared_ptr<const Report> completedIfPossible(const std::shared_ptr<const Report>& quick,
                                                  const std::stop_token& stop) {
    try {
        return std::make_shared<const Report>(completed(*quick, stop));
    } catch (const Cancelled&) {
        throw;
    } catch (const std::exception&) {
        return quick;
    }
}

void SolveRunner::solve(const Scenario& scenario, bool dragging, Search search) {
    // The first move of a drag must not wait for a full solve that is still running.
    const bool follow = dragging && draggedLast_;
    const bool fromShown = search == Search::FromTheShownPrice && frame_ && !follow;
    const Request request{scenario, dragging, search,
                          fromShown ? std::optional(frame_->stepPrice()) : std::nullopt,
                          frame_ && frame_->report && frame_->fidelity == Fidelity::Full ? frame_ : nullptr};
    refining_.cancel();
    draggedLast_ = dragging;
    if (!follow)
        stepIsOwed_ = false;
    solving_.submit([this, request](const Lane::Job& job) { return work(request, job); },
                    follow ? Lane::Policy::Follow : Lane::Policy::Interrupt);
    setState(State::Solving);
}

Lane::Delivery SolveRunner::work(const Request& request, const Lane::Job& job) {
    const auto refuse = [this](const InputError& error) {
        return [this, error] {
            refusal_ = error;
            setState(solving_.isBusy() ? state_ : State::Refused);
        };
    };
    try {
        return [this, frame = solveFor(request, job)] {
            state_ = solving_.isBusy() ? state_ : State::Solved;
            frame_ = frame;
            if (!solving_.isBusy() && frame->provisional)
                refine();
            setFrame(frame);
        };
    } catch (const InputError& error) {
        return refuse(error);
    } catch (const std::bad_alloc&) {
        return refuse({Key::SpaceSteps, std::to_string(request.scenario.solver.spaceSteps),
                       "There is not enough memory for this grid. Use fewer steps."});
    } catch (const Cancelled&) {
        throw;
    } catch (const std::exception& error) {
        return refuse(InputError(std::string("The solver failed unexpectedly: ") + error.what()));
    }
}

FramePtr SolveRunner::solveFor(const Request& request, const Lane::Job& job) {
    const std::stop_token& stop = job.stop;
    if (request.solved && differsOnlyInPath(*request.solved->report, request.scenario)) {
        Frame other = *answerOf(std::make_shared<const Report>(
            alongAnotherPath(*request.solved->report, request.scenario, stop)));
        other.watched = request.solved->watched;
        other.provisional = other.report->branches && other.report->solution.summary.converged();
        return replayed(std::move(other), stop);
    }
    const auto market = marketFor(request.scenario, request.dragging, stop);
    Frame frame{.scenario = request.scenario,
                .log = {},
                .position = {-1},
                .fields = {},
                .report = {},
                .watched = request.search != Search::Unwatched};
    if (request.dragging)
        frame.fidelity = market->scenario.solver == request.scenario.solver &&
                                 methodOf(request.scenario, stop) != Method::Network
                             ? Fidelity::Quick
                             : Fidelity::Preview;
    SolveOptions options{.stop = stop};
    if (request.dragging)
        options.mostIterations = infoOf(methodOf(request.scenario, stop)).mostIterationsInADrag;
    else
        options.onIteration = progressShower(frame, job);
    if (request.shownPrice)
        lastPrice_ = request.shownPrice;
    const bool warm = frame.watched ? request.search == Search::FromTheShownPrice
                                    : request.dragging && !request.scenario.solver.usesPaperUpdate();
    if (warm)
        options.warmStart = lastPrice_;

    const auto report = std::make_shared<const Report>(frame.watched ? solveForWatching(market, options)
                                                                     : solveQuickly(market, options));
    throwIfStopped(stop);
    Frame result = *answerOf(report, frame.scenario, frame.fidelity);
    result.watched = frame.watched;
    result.provisional = !request.dragging && report->solution.summary.converged() && !market->risk;
    if (result.watched)
        result.position = {std::clamp(frame.position.iteration, 0, result.log.size() - 1)};
    if (result.watched && stepIsOwed_.exchange(false))
        result.position = {nextVisibleIteration(result.log, result.position.iteration)};
    return replayed(std::move(result), stop);
}

/// Shows a slow solve's latest iteration, or a watched one's next. `frame` keeps what was last shown.
std::function<void(const IterationLog&)> SolveRunner::progressShower(Frame& frame, const Lane::Job& job) {
    const Clock::duration pause = frame.watched ? stepTime : Clock::duration{};
    const auto inFlight = std::make_shared<std::atomic<bool>>(false);
    return [=, this, &frame, due = Clock::now() + std::max<Clock::duration>(pause, shortestVisible)](
               const IterationLog& log) mutable {
        const auto start = Clock::now();
        if (start < due || *inFlight)
            return;
        frame.log = asTried(log, log.size());
        frame.position = {frame.watched ? frame.position.iteration + 1 : log.size() - 1};
        const FramePtr step = replayed(frame, job.stop);
        *inFlight = true;
        job.post([this, step, inFlight] {
            *inFlight = false;
            setFrame(step);
        });
        // A Newton step is costly to show; the solve still gets half the time.
        due = Clock::now() + (log.last().snapshot ? std::max(Clock::now() - start, pause) : pause);
    };
}

/// The frame with the fields of its position.
FramePtr SolveRunner::replayed(Frame frame, const std::stop_token& stop) {
    const decltype(&replayTrial) best = replay;
    const auto passes = frame.position.phase ? replayTrial : best;
    frame.fields = frame.isAnswer() ? frame.report->solution.fields
                                    : replayAll(frame.log, frame.position.iteration, stop, passes);
    lastPrice_ = frame.report && frame.report->solution.summary.failed() ? std::nullopt
                                                                         : std::optional(frame.stepPrice());
    return std::make_shared<const Frame>(std::move(frame));
}

void SolveRunner::show(Position position) {
    if (!frame_ || state_ == State::Solving || position.iteration < 0 ||
        position.iteration >= frame_->log.size())
        return;
    solving_.cancel();
    Frame frame = *frame_;
    frame.position = position;
    const bool samePasses =
        position.phase && frame_->position.phase && position.iteration == frame_->position.iteration;
    if (frame.isAnswer())
        frame.fields = frame.report->solution.fields;
    if (frame.isAnswer() || samePasses) {
        frame_ = std::make_shared<const Frame>(std::move(frame));
        emit frameChanged();
        return;
    }
    const auto work = [this, frame](const Lane::Job& job) {
        return [this, shown = replayed(frame, job.stop)] {
            frame_ = shown->report == frame_->report ? shown : withReport(*shown, frame_->report);
            emit frameChanged();
        };
    };
    solving_.submit(work, Lane::Policy::Interrupt);
}

void SolveRunner::refine() {
    const auto work = [this, quick = frame_->report](const Lane::Job& job) {
        return [this, report = completedIfPossible(quick, job.stop)] {
            frame_ = withReport(*frame_, report);
            emit answerRefined();
            emit stateChanged();
        };
    };
    refining_.submit(work, Lane::Policy::Interrupt);
}

void SolveRunner::stop() {
    if (refining_.isBusy()) {
        refining_.cancel();
        frame_ = withReport(*frame_, frame_->report);
        emit answerRefined();
        emit stateChanged();
    }
    if (state_ != State::Solving)
        return;
    solving_.cancel();
    setState(State::Stopped);
}

void SolveRunner::setFrame(FramePtr frame) {
    frame_ = std::move(frame);
    refusal_.reset();
    emit frameChanged();
    emit stateChanged();
}

void SolveRunner::setState(State state) {
    state_ = state;
    emit stateChanged();
}

} // namespace mfg::ui

#include "ui/session/session.h"

#include "core/analysis/measures/best.h"
#include "core/edits/measure_edits.h"
#include "core/files/scenario_changes.h"

#include <utility>

namespace mfg::ui {

Session::Session() {
    connect(&document, &Document::changed, this, &Session::solveAgain);
    connect(&document, &Document::opened, this, &Session::startClean);
    connect(&document, &Document::rewritten, this, [this](const Scenario& before) {
        if (const std::string text = describeReplacements(before, document.scenario()); !text.empty())
            emit undoOffered(QString::fromStdString(text));
    });
    connect(&lesson, &LessonRun::changed, this,
            [this] { playback.setHeld(lesson.covers(View::Convergence)); });
    connect(&playback, &Playback::searchWanted, this, &Session::search);
    connect(&playback, &Playback::nothingToSearch, this, [this] {
        say(runner.frame()->market().postedPrice
                ? tr("You set this price, so there is no search to watch.")
                : tr("This price took no search, so there is none to watch."),
            Tone::Plain);
    });
    connect(&runner, &SolveRunner::frameChanged, this, [this] {
        if (std::exchange(opening_, false)) {
            analyses.forget();
            emit scenarioArrived();
        }
        followView();
    });
    connect(&view, &ViewState::changed, this, &Session::followView);
    connect(&view, &ViewState::baselinesChanged, this, &Session::completeBaselines);
    // Solving from scratch on release makes the result independent of the way the drag went.
    connect(&document, &Document::gestureEnded, this, [this] {
        if (dragged_)
            solveAgain();
    });
    connect(&runner, &SolveRunner::stateChanged, this, &Session::followRunner);
    connect(&tasks, &FileTasks::failed, this, [this](const QString& message) { say(message, Tone::Error); });
    connect(&tasks, &FileTasks::cancelled, this,
            [this] { say(tr("Cancelled. No file was changed."), Tone::Plain); });
}

void Session::followRunner() {
    if (view->checked && !runner.isBusy() && !isSettled()) {
        view.set(&WindowState::checked, false);
        say(tr("There is no answer to check."), Tone::Warning);
    }
    followView();
    lesson.catchUp();
}

void Session::followView() {
    if (!opening_)
        analyses.follow(view.state(), runner.frame(), runner.state() == SolveRunner::State::Solving);
}

// The user's own baselines stay, so that two files can be compared; but a lesson starts from nothing.
void Session::startClean() {
    opening_ = true;
    view.setPlayingTime(false);
    const bool isLesson = document.start().lesson.hasText();
    WindowState fresh;
    fresh.panes = view->panes;
    fresh.maximised = view->maximised;
    fresh.look = view->look;
    fresh.inside = view->inside && !isLesson;
    std::ranges::copy_if(view->baselines, std::back_inserter(fresh.baselines),
                         [&](const Baseline& baseline) { return !isLesson && !baseline.ofLesson; });
    view.set(fresh);
    lesson.begin();
}

void Session::restore(const WindowState& state) {
    view.setPlayingTime(false);
    view.set(state);
    if (lesson.covers(View::Convergence))
        search(false);
    else if (runner.state() == SolveRunner::State::Solving)
        solve(Search::Unwatched, false);
    else
        playback.goToAnswer();
}

void Session::reset(const QString& description, const QString& message) {
    document.settle();
    const auto redo = [this] {
        view.set(&WindowState::baselines, {});
        startClean();
    };
    const auto undo = [this, stage = lesson.state(), window = view.state()] {
        lesson.setState(stage);
        restore(window);
    };
    document.editAlong(description, {document.start()}, redo, undo);
    lesson.begin(); // Now with the market that it starts from.
    emit wasReset();
    emit undoOffered(message);
}

bool Session::clickerRunsTheLesson() const {
    const FramePtr& frame = runner.frame();
    const bool steppingByHand =
        frame && playback.isAvailable() && !frame->isAnswer() && !playback.isPlaying();
    return lesson.isOpen() && (!steppingByHand || lesson.covers(View::Convergence));
}

void Session::forward() {
    clickerRunsTheLesson() ? lesson.forward() : playback.next();
}

void Session::back() {
    clickerRunsTheLesson() ? lesson.back() : playback.previous();
}

void Session::correctPostedPrice(bool asLessonStep) {
    document.settle();
    const FramePtr frame = runner.frame();
    if (!frame || !frame->report || !frame->market().postedPrice)
        return;
    Scenario corrected = document.scenario();
    postPrice(corrected, frame->market().agents().grid, frame->report->solution.summary.nextPrice());
    if (asLessonStep)
        document.takeStep(corrected);
    else
        document.edit(tr("Correct the price"), [&](Scenario& scenario) { scenario = corrected; });
}

void Session::stop() {
    if (!analyses.check.state().result)
        view.set(&WindowState::checked, false);
    runner.stop();
    analyses.stop();
}

void Session::checkAnswer() {
    playback.goToAnswer();
    view.set(&WindowState::checked, true);
    followRunner();
}

void Session::solveAgain() {
    if (const bool revealed = view->revealed && isSetUp(document.scenario(), Experiment::Auction);
        view->checked || revealed != view->revealed)
        view.change([&](WindowState& state) {
            state.checked = false;
            state.revealed = revealed;
        });
    lesson.dropStaleGuesses();
    analyses.retry();
    if (lesson.covers(View::Convergence))
        search(false);
    else if (playback.isStepByStep() && !opening_)
        solve(Search::FromTheShownPrice, true);
    else
        solve(Search::Unwatched, false);
}

void Session::search(bool play) {
    solve(Search::FromAFlatPrice, play);
}

void Session::solve(Search search, bool play) {
    dragged_ = document.inGesture();
    runner.solve(document.scenario(), dragged_, search);
    playback.expect(play);
}

bool Session::isSettled() const {
    return runner.state() == SolveRunner::State::Solved && !runner.isBusy() &&
           runner.frame()->fidelity == Fidelity::Full;
}

bool Session::isOutOfDate() const {
    return runner.refusal() || (runner.state() == SolveRunner::State::Stopped && runner.frame() &&
                                runner.frame()->scenario != document.scenario());
}

void Session::setExperiment(Experiment experiment, bool on) {
    document.settle();
    const FramePtr frame = runner.frame();
    // The last good picture gives the units.
    const Grid grid = frame ? frame->market().agents().grid : buildGrid({});
    const Series price = frame ? frame->price() : Series::Zero(1);
    tryEdit(on ? tr("Begin an experiment") : tr("End an experiment"), [&](Scenario& scenario) {
        if (on)
            infoOf(experiment).begin(scenario, grid, price);
        else
            endExperiment(scenario, experiment);
    });
}

bool Session::tryEdit(const QString& description, const std::function<void(Scenario&)>& change) {
    document.settle();
    try {
        document.edit(description, change);
        return true;
    } catch (const InputError& error) {
        say(QString::fromStdString(error.labelled()), Tone::Warning);
        return false;
    }
}

bool Session::tryEditInUnits(const QString& description,
                             const std::function<void(Scenario&, const Bearings&)>& change) {
    const FramePtr shown = runner.frame();
    if (!shown) {
        say(tr("Open a market that solves first; what is added takes its units from it."), Tone::Warning);
        return false;
    }
    const FramePtr frame = shown->report ? answerOf(shown->report) : shown;
    return tryEdit(description, [&](Scenario& scenario) {
        change(scenario, {frame->market(), frame->price(), frame->trades().groups});
    });
}

void Session::add(Addition addition, int owner) {
    std::optional<Added> done;
    tryEditInUnits(
        tr("Add: %1").arg(tr(infoOf(addition).title)),
        [&](Scenario& scenario, const Bearings& market) { done = addTo(scenario, addition, market, owner); });
    if (!done)
        return;
    emit added(done->field);
    if (!done->note.empty())
        emit undoOffered(QString::fromStdString(done->note));
}

void Session::showHistory(const std::string& name) {
    tryEdit(tr("Show another history"), [&](Scenario& scenario) { scenario.supply.path = name; });
}

void Session::addMeasure(const MeasureSpec& measure, bool toBeTyped) {
    int index = 0;
    if (tryEdit(tr("Add a measure"),
                [&](Scenario& scenario) { index = mfg::addMeasure(scenario, measure); }) &&
        toBeTyped)
        emit added({Key::Measure, index});
}

void Session::moveToBest(const MeasureSpec& measure) {
    document.settle();
    const Parameter* slider = sliderToVary(document.scenario(), view->slider);
    if (!slider || tasks.isBusy())
        return;
    const auto finish = [this, title = QString::fromStdString(measure.name)](const Best& best,
                                                                             const Scenario& searched) {
        if (const Parameter* now = document.scenario().findParameter(best.parameter);
            !now || withParameter(searched, now->name, now->value.value()) != document.scenario()) {
            say(tr("The market changed during the search, so no slider was moved."), Tone::Warning);
            return;
        }
        tryEdit(tr("Move to the best value"), [&](Scenario& scenario) {
            scenario = withParameter(scenario, best.parameter, roundToDigits(best.value, 7));
        });
        QString text =
            tr("%1 is highest at %2 = %3.").arg(title, best.parameter.c_str(), roughly(best.value).c_str());
        for (const std::string& warning : best.warnings)
            text += ' ' + QString::fromStdString(warning);
        say(text, best.warnings.empty() ? Tone::Good : Tone::Warning);
    };
    tasks.start(tr("Looking for the best value"), [=, scenario = document.scenario(), varied = *slider,
                                                   baseline = view.baseline()](const TaskContext& task) {
        return [=, best = findBest(scenario, varied.name, varied.range(), measure.formula,
                                   {task.stop, task.onProgress, observablesIn(baseline)})] {
            finish(best, scenario);
        };
    });
}

void Session::pinBaseline(bool ofLesson) {
    const FramePtr& frame = runner.frame();
    const bool isComing = runner.state() == SolveRunner::State::Solving && !document.inGesture();
    if (!isComing && !frame)
        return;
    Baseline baseline{.scenario =
                          std::make_shared<const Scenario>(isComing ? document.scenario() : frame->scenario),
                      .ofLesson = ofLesson};
    if (!isComing) {
        baseline.frame = frame->report ? answerOf(frame->report, frame->scenario, frame->fidelity) : frame;
        baseline.isFinal = !frame->provisional && frame->fidelity == Fidelity::Full;
    }
    const std::vector<Baseline> before = view->baselines;
    view.change([&](WindowState& state) { state.pin(baseline); });
    if (std::ssize(before) == limits::baselines && before[1] == view->baselines[0])
        say(tr("There is room for four baselines, so the oldest has gone."), Tone::Plain);
}

// One at a time: each delivery changes the baselines, which leads here again.
void Session::completeBaselines() {
    const auto next = std::ranges::find(view->baselines, false, &Baseline::isFinal);
    if (next == view->baselines.end()) {
        baselines_.cancel();
        return;
    }
    const auto work = [this, baseline = *next](const Lane::Job& job) -> Lane::Delivery {
        const auto isThis = [scenario = baseline.scenario](const Baseline& other) {
            return other.scenario == scenario;
        };
        try {
            const bool isQuick =
                baseline.frame && baseline.frame->report && baseline.frame->fidelity == Fidelity::Full;
            const auto report =
                isQuick ? completedIfPossible(baseline.frame->report, job.stop)
                        : std::make_shared<const Report>(solveScenario(*baseline.scenario, {job.stop}));
            throwIfStopped(job.stop);
            return [this, isThis, frame = answerOf(report)] {
                view.change([&](WindowState& state) {
                    Baseline& own = *std::ranges::find_if(state.baselines, isThis);
                    own.frame = frame;
                    own.isFinal = true;
                });
            };
        } catch (const std::exception& error) {
            throwIfStopped(job.stop);
            return [this, isThis, why = QString(error.what())] {
                view.change([&](WindowState& state) { std::erase_if(state.baselines, isThis); });
                say(tr("A baseline cannot be solved. %1").arg(why), Tone::Warning);
            };
        }
    };
    baselines_.submit(work, Lane::Policy::Interrupt);
}

} // namespace mfg::ui

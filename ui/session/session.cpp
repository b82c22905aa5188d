#include "ui/session/session.h"

#include "core/files/scenario_changes.h"

#include <utility>

namespace mfg::ui {

Session::Session() {
    connect(&document, &Document::changed, this, &Session::solveAgain);
    connect(&document, &Document::opened, this, [this] {
        startClean();
        if (document.origin() == Document::Origin::Recovered)
            lesson.setState({{Key::Try}});
    });
    connect(&document, &Document::rewritten, this, [this](const Scenario& before) {
        if (const std::string text = describeReplacements(before, document.scenario()); !text.empty())
            emit undoOffered(QString::fromStdString(text));
    });
    connect(&lesson, &LessonRun::changed, this,
            [this] { playback.setHeld(lesson.covers(View::Convergence)); });
    connect(&playback, &Playback::searchWanted, this, &Session::search);
    connect(&playback, &Playback::nothingToSearch, this, [this] {
        emit notice(runner.frame()->market().postedPrice
                        ? tr("You set this price, so there is no search to watch.")
                        : tr("This price took no search, so there is none to watch."),
                    Tone::Plain);
    });
    connect(&runner, &SolveRunner::frameChanged, this, [this] {
        if (!std::exchange(opening_, false))
            return;
        analyses.forget();
        emit scenarioArrived();
    });
    // Solving from scratch on release makes the result independent of the way the drag went.
    connect(&document, &Document::gestureEnded, this, [this] {
        if (dragged_)
            solveAgain();
    });
    connect(&runner, &SolveRunner::stateChanged, this, [this] {
        if (pinWhenSettled_)
            pinBaseline();
        if (checkWhenSettled_)
            checkAnswer();
        lesson.catchUp();
    });
    connect(&tasks, &FileTasks::failed, this,
            [this](const QString& message) { emit notice(message, Tone::Error); });
    connect(&tasks, &FileTasks::cancelled, this,
            [this] { emit notice(tr("Cancelled. No file was changed."), Tone::Plain); });
}

void Session::startClean() {
    opening_ = true;
    view.reset();
    if (document.start().lesson.hasText()) { // Whatever the last one left.
        view.setBaseline({});
        playback.setInside(false);
    }
    analyses.setRevealed(false);
    lesson.begin();
}

void Session::reset() {
    emit document.settleRequested();
    const auto redo = [this] {
        startClean();
        view.setBaseline({});
    };
    const auto undo = [this, state = lesson.state(), baseline = view.baseline(),
                       revealed = analyses.isRevealed()] {
        lesson.setState(state);
        view.setBaseline(baseline);
        analyses.setRevealed(revealed);
        solveAgain();
    };
    document.editAlong(tr("Reset"), document.start(), redo, undo);
    emit wasReset();
    emit undoOffered(tr("Back at the start."));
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

void Session::correctPostedPrice() {
    emit document.settleRequested();
    if (const FramePtr frame = runner.frame(); frame && frame->report && frame->market().postedPrice)
        document.edit(tr("Correct the price"), [&](Scenario& scenario) {
            postPrice(scenario, frame->market().agents().grid, frame->report->solution.summary.nextPrice());
        });
}

void Session::stop() {
    runner.stop();
    analyses.stop();
}

void Session::checkAnswer() {
    checkWhenSettled_ = runner.isBusy();
    if (isSettled()) {
        playback.goToAnswer();
        analyses.check.of(runner.frame());
        emit analyses.changed();
    } else if (!checkWhenSettled_) {
        emit notice(tr("There is no answer to check."), Tone::Warning);
    }
}

void Session::dropCheck() {
    if (!analyses.check.state().done && !analyses.check.state().result &&
        analyses.check.state().failure.isEmpty())
        return;
    analyses.check.clear();
    emit analyses.changed();
}

void Session::solveAgain() {
    if (analyses.isRevealed() && !isSetUp(document.scenario(), Experiment::Auction))
        analyses.setRevealed(false);
    dropCheck();
    lesson.dropStaleGuesses();
    analyses.restart();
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
    emit document.settleRequested();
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
    emit document.settleRequested();
    try {
        document.edit(description, change);
        return true;
    } catch (const InputError& error) {
        emit notice(QString::fromStdString(error.labelled()), Tone::Warning);
        return false;
    }
}

bool Session::tryEditInUnits(const QString& description,
                             const std::function<void(Scenario&, const Bearings&)>& change) {
    const FramePtr shown = runner.frame();
    if (!shown) {
        emit notice(tr("Open a market that solves first; what is added takes its units from it."),
                    Tone::Warning);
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

void Session::pinBaseline() {
    pinWhenSettled_ = runner.state() == SolveRunner::State::Solving && !document.inGesture();
    if (pinWhenSettled_ || !runner.frame())
        return;
    const FramePtr& frame = runner.frame();
    view.setBaseline(frame->report ? answerOf(frame->report, frame->scenario, frame->fidelity) : frame);
    if (frame->provisional)
        baselineRefiner_.start(frame->report,
                               [this, pinned = view.baseline()](std::shared_ptr<const Report> report) {
                                   if (view.baseline() == pinned)
                                       view.setBaseline(withReport(*pinned, std::move(report)));
                               });
}

} // namespace mfg::ui

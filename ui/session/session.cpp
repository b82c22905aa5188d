#include "ui/session/session.h"

namespace mfg::ui {

Session::Session() {
    connect(&document, &Document::changed, this, &Session::solveAgain);
    connect(&document, &Document::opened, &view, &ViewState::reset);
    // Solving from scratch on release makes the result independent of the way the drag went.
    connect(&document, &Document::gestureEnded, this, [this] {
        if (dragged_)
            solveAgain();
    });
    connect(&runner, &SolveRunner::stateChanged, this, [this] {
        if (pinWhenSettled_)
            pinBaseline();
    });
    connect(&tasks, &FileTasks::failed, this,
            [this](const QString& message) { emit notice(message, Tone::Error); });
    connect(&tasks, &FileTasks::cancelled, this,
            [this] { emit notice(tr("Cancelled. No file was changed."), Tone::Plain); });
}

void Session::solveAgain() {
    dragged_ = document.inGesture();
    runner.solve(document.scenario(), dragged_);
}

bool Session::isSettled() const {
    return runner.state() == SolveRunner::State::Solved && runner.frame()->fidelity == Fidelity::Full;
}

bool Session::isOutOfDate() const {
    return runner.refusal() || (runner.state() == SolveRunner::State::Stopped && runner.frame() &&
                                runner.frame()->scenario != document.scenario());
}

bool Session::isInMotion() const {
    return document.inGesture() || (runner.frame() && !runner.frame()->isAnswer());
}

void Session::pinBaseline() {
    pinWhenSettled_ = runner.state() == SolveRunner::State::Solving && !document.inGesture();
    if (pinWhenSettled_ || !runner.frame())
        return;
    Frame pinned = *runner.frame();
    if (pinned.report) {
        pinned.position = {pinned.history.size() - 1};
        pinned.fields = pinned.report->solution.fields;
    }
    view.setBaseline(std::make_shared<const Frame>(std::move(pinned)));
}

} // namespace mfg::ui

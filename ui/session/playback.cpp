#include "ui/session/playback.h"

namespace mfg::ui {
namespace {

constexpr int phasesInAnIteration = 4;
constexpr int revealMilliseconds = 1100;
constexpr int phaseMilliseconds = 2200;

} // namespace

Playback::Playback(SolveRunner& runner, ViewState& view) : runner_(runner), view_(view) {
    reveal_.setStartValue(0.0);
    reveal_.setEndValue(1.0);
    reveal_.setDuration(revealMilliseconds);
    connect(&reveal_, &QVariantAnimation::valueChanged, this, &Playback::revealChanged);
    connect(&timer_, &QTimer::timeout, this, &Playback::tick);
    connect(&runner_, &SolveRunner::frameChanged, this, &Playback::followRunner);
    connect(&runner_, &SolveRunner::stateChanged, this, [this] {
        using State = SolveRunner::State;
        if (runner_.state() == State::Refused || runner_.state() == State::Stopped)
            timer_.stop();
        emit changed();
    });
}

void Playback::followRunner() {
    const FramePtr frame = runner_.frame();
    target_ = frame->position;
    reveal_.stop();
    if (target_.phase)
        reveal_.start();
    if (isAvailable() && std::exchange(entersNextSearch_, false) && isInside()) {
        moveToStop(0);
    } else if (isAvailable() && frame->isAnswer()) {
        timer_.stop();
    }
    emit changed();
}

int Playback::lastStop() const {
    const int iterations = runner_.frame()->log.size();
    return isInside() ? phasesInAnIteration * iterations : iterations - 1;
}

int Playback::presentStop() const {
    if (!isInside())
        return target_.iteration;
    return phasesInAnIteration * target_.iteration +
           (target_.phase ? static_cast<int>(*target_.phase) : phasesInAnIteration);
}

void Playback::moveToStop(int stop) {
    stop = std::clamp(stop, 0, lastStop());
    if (stop == lastStop()) {
        timer_.stop();
        target_ = {runner_.frame()->log.size() - 1};
    } else {
        target_ = isInside()
                      ? Position{stop / phasesInAnIteration, static_cast<Phase>(stop % phasesInAnIteration)}
                      : Position{stop};
    }
    runner_.show(target_);
    emit changed();
}

void Playback::tick() {
    if (!isAvailable())
        runner_.oweStep();
    else if (runner_.frame()->position == target_) // On a large grid, wait for the picture.
        moveToStop(isInside() ? presentStop() + 1
                              : nextVisibleIteration(runner_.frame()->log, target_.iteration));
}

void Playback::startTimer() {
    // A few large steps need time to be seen, and a long crawl must not take all day.
    const bool known = isAvailable() && !runner_.frame()->isAnswer();
    const int steps = known ? static_cast<int>(visibleIterations(runner_.frame()->log).size()) : 16;
    const auto usual = static_cast<int>(SolveRunner::stepTime.count());
    timer_.start(isInside() ? phaseMilliseconds
                            : std::clamp(std::clamp(usual, 3000 / steps, 20'000 / steps), 100, 1000));
}

void Playback::expect(bool play) {
    entersNextSearch_ = runner_.frame() && view_->inside && play;
    if (!play) {
        timer_.stop();
    } else if (!isPlaying()) {
        startTimer();
    }
    emit changed();
}

void Playback::startAgain(bool play) {
    if (runner_.frame()->market().isSearched() && !runner_.refusal()) {
        emit searchWanted(play);
        entersNextSearch_ = true;
    } else if (lastStop() > 0) {
        moveToStop(0);
        if (play)
            startTimer();
    } else {
        emit nothingToSearch();
    }
}

void Playback::setPlaying(bool playing) {
    timer_.stop();
    if (playing && isAvailable() && !held_)
        presentStop() == lastStop() ? startAgain(true) : startTimer();
    emit changed();
}

void Playback::setStepByStep(bool stepByStep) {
    if (std::exchange(stepByStep_, stepByStep) == stepByStep)
        return;
    stepByStep ? setPlaying(true) : goToAnswer();
    emit changed();
}

void Playback::next() {
    timer_.stop();
    if (isAvailable() && !held_)
        presentStop() == lastStop() ? startAgain(false) : moveToStop(presentStop() + 1);
}

void Playback::previous() {
    timer_.stop();
    if (isAvailable() && !held_)
        moveToStop(presentStop() - 1);
}

void Playback::goTo(int iteration) {
    timer_.stop();
    if (isAvailable() && !held_)
        moveToStop(isInside() ? phasesInAnIteration * iteration : iteration);
}

void Playback::goToAnswer() {
    if (isAvailable() && !held_)
        moveToStop(lastStop());
}

void Playback::setInside(bool inside) {
    if (inside == view_->inside || !hasPhases())
        return;
    const bool atAnswer = isAvailable() && presentStop() == lastStop();
    view_.set(&WindowState::inside, inside);
    inside&& atAnswer ? startAgain(false) : goTo(target_.iteration);
    emit changed();
}

} // namespace mfg::ui

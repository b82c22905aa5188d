#pragma once

#include "ui/session/solve_runner.h"
#include "ui/session/view_state.h"

#include <QTimer>
#include <QVariantAnimation>

namespace mfg::ui {

/// Moves through the iterations of the present solve, whole or phase by phase.
class Playback : public QObject {
    Q_OBJECT

public:
    Playback(SolveRunner& runner, ViewState& view);

    bool isAvailable() const { return runner_.frame() && runner_.state() != SolveRunner::State::Solving; }
    bool isPlaying() const { return timer_.isActive(); }

    /// Only the semi-Lagrangian scheme's iterations have phases to step through.
    bool hasPhases() const { return !runner_.frame() || !runner_.frame()->log.last().snapshot; }
    bool isInside() const { return view_->inside && hasPhases(); }

    /// Where the picture is, or is about to be.
    Position position() const { return target_; }

    /// How much of the present phase has been revealed, from 0 to 1.
    double reveal() const { return reveal_.currentValue().toDouble(); }

    /// From the answer, playing, stepping forward and stepping inside begin a new search from a flat price.
    void setPlaying(bool playing);
    void next();
    void previous();
    void goTo(int iteration);
    void goToAnswer();

    void setInside(bool inside);
    /// Whether each edit is followed by a search that can be seen.
    bool isStepByStep() const { return stepByStep_; }
    void setStepByStep(bool stepByStep);

    /// While a lesson asks how the search will go, it stays at its first iteration.
    void setHeld(bool held) { held_ = held; }

    /// Says what becomes of the solve that has just been asked for.
    void expect(bool play);

signals:
    /// Asks for a watched solve from a flat price.
    void searchWanted(bool play);
    void nothingToSearch();
    void changed();
    void revealChanged();

private:
    // A stop is an iteration or, inside, a phase. The last stop is always the answer.
    int lastStop() const;
    int presentStop() const;
    void moveToStop(int stop);
    void startAgain(bool play);
    void startTimer();
    void followRunner();
    void tick();

    SolveRunner& runner_;
    ViewState& view_;
    QTimer timer_;
    QVariantAnimation reveal_;
    Position target_;

    bool stepByStep_ = false;
    bool held_ = false;
    bool entersNextSearch_ = false; ///< Its first frame is on its way, and must then be split into phases.
};

} // namespace mfg::ui

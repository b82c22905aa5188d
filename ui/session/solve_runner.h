#pragma once

#include "ui/session/frame.h"
#include "ui/session/lane.h"

#include <QObject>

#include <atomic>
#include <chrono>

namespace mfg::ui {

/// Where a search that is to be watched begins. Its first picture is then that of its first iteration.
enum class Search { Unwatched, FromTheShownPrice, FromAFlatPrice };

/// Solves a market for watching, from a flat price if `options` give no other. If that search does not clear
/// the market, the result is the ordinary solve's.
Report solveForWatching(const std::shared_ptr<const Market>& market, SolveOptions options);

/// The completed report or, if completing fails, the quick one, which says that it is unchecked. Throws
/// Cancelled.
std::shared_ptr<const Report> completedIfPossible(const std::shared_ptr<const Report>& quick,
                                                  const std::stop_token& stop);

/// Solves on the worker thread, and hands the GUI thread only results that are still wanted.
class SolveRunner : public QObject {
    Q_OBJECT

public:
    /// The time for which each iteration of a watched search is shown.
    static constexpr std::chrono::milliseconds stepTime{250};

    enum class State { Solving, Solved, Refused, Stopped };

    /// Replaces whatever was asked before. During a drag the running solve finishes first, so frames keep
    /// coming.
    void solve(const Scenario& scenario, bool dragging, Search search = Search::Unwatched);

    /// The search that is being solved is due for its next step, and should not stop at its first. This keeps
    /// the price moving while edits follow each other.
    void oweStep() { stepIsOwed_ = true; }

    /// Shows another iteration of the solve that the present frame belongs to.
    void show(Position position);

    void stop();

    State state() const { return state_; }

    /// Solving, or refining the answer that is on show.
    bool isBusy() const { return state_ == State::Solving || refining_.isBusy(); }

    /// The latest good picture; null before the first.
    const FramePtr& frame() const { return frame_; }

    /// Why the latest scenario was refused, if it was.
    const std::optional<InputError>& refusal() const { return refusal_; }

signals:
    void frameChanged();
    /// The frame has a better answer, or will get none. Its position is the same.
    void answerRefined();
    void stateChanged();

private:
    struct Request {

        Scenario scenario;
        bool dragging;
        Search search;
        std::optional<StepPrice> shownPrice; ///< Nothing if the worker knows a newer one.
        FramePtr solved; ///< The last full answer, which may hold this one on another path.
    };

    // These run on the worker.
    Lane::Delivery work(const Request& request, const Lane::Job& job);
    FramePtr solveFor(const Request& request, const Lane::Job& job);
    std::function<void(const IterationLog&)> progressShower(Frame& frame, const Lane::Job& job);
    FramePtr replayed(Frame frame, const std::stop_token& stop);

    void refine();
    void setFrame(FramePtr frame);
    void setState(State state);

    State state_ = State::Stopped;
    FramePtr frame_;
    std::optional<InputError> refusal_;
    bool draggedLast_ = false;

    std::atomic<bool> stepIsOwed_ = false;
    std::optional<StepPrice> lastPrice_; ///< Of the worker's latest picture. Only the worker touches it.
    Lane refining_;
    Lane solving_;
};

} // namespace mfg::ui

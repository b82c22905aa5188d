#pragma once

#include "ui/session/refiner.h"

#include <QObject>

#include <atomic>
#include <chrono>

namespace mfg::ui {

/// Where a search that is to be watched begins. Its first picture is then that of its first iteration.
enum class Search { Unwatched, FromTheShownPrice, FromAFlatPrice };

/// Solves a market for watching, from a flat price if `options` give no other. If that search does not clear
/// the market, the result is the ordinary solve's.
Report solveForWatching(const std::shared_ptr<const Market>& market, SolveOptions options);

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
    bool isBusy() const { return state_ == State::Solving || refiner_.isBusy(); }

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
        int number;
        Scenario scenario;
        bool dragging;
        Search search;
        std::optional<StepPrice> shownPrice; ///< Nothing if the worker knows a newer one.
        FramePtr solved; ///< The last full answer, which may hold this one on another path.
    };

    // These run on the worker.
    void work(const Request& request, const std::stop_token& stop);
    FramePtr solveFor(const Request& request, const std::stop_token& stop);
    std::function<void(const IterationLog&)> progressShower(Frame& frame, int request,
                                                            const std::stop_token& stop);
    FramePtr replayed(Frame frame, const std::stop_token& stop);
    void post(int request, std::function<void()> delivery);

    void refine();
    void setFrame(FramePtr frame);
    void setState(State state);

    State state_ = State::Stopped;
    FramePtr frame_;
    std::optional<InputError> refusal_;
    int latest_ = 0;       ///< The number of the newest request.
    int oldestWanted_ = 0; ///< Results of earlier requests are dropped.
    bool draggedLast_ = false;

    std::atomic<bool> progressInFlight_ = false;
    std::atomic<bool> stepIsOwed_ = false;
    std::optional<StepPrice> lastPrice_; ///< Of the worker's latest picture. Only the worker touches it.
    Refiner refiner_;
    Mailbox mailbox_;
    Worker worker_; ///< Last, so that it is joined before anything it uses goes.
};

} // namespace mfg::ui

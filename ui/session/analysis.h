#pragma once

#include "core/market/cancellation.h"
#include "ui/session/frame.h"
#include "ui/session/lane.h"

namespace mfg::ui {

/// How far an analysis has come.
struct Progress {
    std::optional<double> done; ///< Set while a newer result is on its way.
    QString failure;            ///< Why there is no result.
};

/// The latest result of an analysis, which may still be that of an earlier frame.
template <class Result>
struct Pending : Progress {
    std::shared_ptr<const Result> result;
    bool isPart = false; ///< It is the start of the newer one.
};

template <class Result>
Pending<Result> finished(Result result) {
    return {{}, std::make_shared<const Result>(std::move(result))};
}

/// How long work is stopped, and followed.
struct Watch {
    std::stop_token stop;
    std::function<void(double)> onProgress;
};

enum class Cadence {
    EveryFrame,    ///< Quick enough to follow a drag.
    EveryScenario, ///< The same, but the iteration on show does not matter.
    AtRest,        ///< Once for each scenario, when it is solved and no slider is held.
};

/// One kind of further work on a frame, done off the GUI thread.
template <class Result>
class Analysis {
public:
    struct Task : Watch {
        Scenario scenario; ///< The frame's, without what does not matter.
        std::function<void(Result, double done)> showPart;
    };

    using Work = std::function<Result(const FramePtr&, const Task&)>;

    /// `changed` is called on the GUI thread whenever state() has changed by itself. `blur` removes from a
    /// scenario what does not matter to the work, so that a change in that does not start it again.
    Analysis(Cadence cadence, Work work, std::function<void()> changed,
             std::function<void(Scenario&)> blur = {})
        : cadence_(cadence), work_(std::move(work)), changed_(std::move(changed)), blur_(std::move(blur)) {}

    const Pending<Result>& state() const { return state_; }
    bool isRunning() const { return lane_.isBusy(); }

    /// Starts the work, unless it is done or under way for this frame. `moving` says that the market is being
    /// edited.
    void follow(const FramePtr& frame, bool moving = false) {
        Scenario scenario = frame->scenario;
        if (blur_)
            blur_(scenario);
        const bool dragged = frame->fidelity != Fidelity::Full;
        const bool yields = cadence_ == Cadence::AtRest && dragged && isRunning(); // A drag needs the cores.
        if (!yields && (cadence_ == Cadence::EveryFrame ? frame_.lock() == frame : scenario_ == scenario))
            return;
        if (cadence_ == Cadence::AtRest) {
            cancel();
            state_.done = 0;
            state_.isPart = false;
            if (moving || dragged || !frame->report || frame->provisional)
                return;
        }
        frame_ = frame;
        scenario_ = scenario;
        lane_.submit([this, frame, scenario](const Lane::Job& job) { return run(frame, scenario, job); },
                     dragged || cadence_ == Cadence::EveryFrame ? Lane::Policy::Follow
                                                                : Lane::Policy::Interrupt);
    }

    /// Drops the work in hand. The next call of follow() starts it again.
    void cancel() {
        lane_.cancel();
        frame_.reset();
        scenario_.reset();
    }

    /// Drops the work in hand and says so. It stays dropped until the scenario changes or retry() is called.
    void stop() {
        if (!isRunning())
            return;
        lane_.cancel();
        state_ = {{{}, QObject::tr("Stopped. Run ▸ Solve again starts it afresh.")}, {}};
        changed_();
    }

    void retry() {
        if (!state_.failure.isEmpty())
            clear();
    }

    void clear() {
        cancel();
        state_ = {};
    }

private:
    Lane::Delivery showing(const Pending<Result>& state) {
        return [this, state] {
            state_ = state;
            changed_();
        };
    }

    Lane::Delivery run(const FramePtr& frame, const Scenario& scenario, const Lane::Job& job) {
        const auto showProgress = [&](double done) {
            job.post([this, done] {
                state_.done = done;
                changed_();
            });
        };
        const auto showPart = [&](Result part, double done) {
            job.post(showing({{done, {}}, std::make_shared<const Result>(std::move(part)), true}));
        };
        Pending<Result> outcome;
        try {
            outcome = finished(work_(frame, {{job.stop, showProgress}, scenario, showPart}));
        } catch (const InputError& error) {
            outcome.failure = QString::fromStdString(withLabels(error.rule()));
        } catch (const std::bad_alloc&) {
            outcome.failure = QObject::tr("There is not enough memory. Use a coarser grid.");
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception& error) {
            outcome.failure = QObject::tr("This failed unexpectedly: %1").arg(error.what());
        }
        return showing(outcome);
    }

    Cadence cadence_;
    Work work_;
    std::function<void()> changed_;
    std::function<void(Scenario&)> blur_;
    Pending<Result> state_;
    std::weak_ptr<const Frame> frame_;
    std::optional<Scenario> scenario_;
    Lane lane_;
};

} // namespace mfg::ui

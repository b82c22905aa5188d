#pragma once

#include "core/edits/experiments.h"
#include "core/market/cancellation.h"
#include "ui/session/frame.h"
#include "ui/session/mailbox.h"
#include "ui/session/worker.h"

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

/// One kind of further work on a frame, done on a thread of its own.
template <class Result>
class Analysis {
public:
    using Work = std::function<Result(const FramePtr&, const Watch&)>;

    /// `changed` is called on the GUI thread whenever state() has changed by itself. Changes to the `ignored`
    /// experiment do not start the work again.
    Analysis(Cadence cadence, Work work, std::function<void()> changed,
             std::optional<Experiment> ignored = {})
        : cadence_(cadence), work_(std::move(work)), changed_(std::move(changed)), ignored_(ignored) {}

    const Pending<Result>& state() const { return state_; }

    bool isRunning() const { return awaited_ != 0; }

    /// Returns what there is now, and starts the work if that is not for this frame.
    const Pending<Result>& of(const FramePtr& frame) {
        Scenario scenario = frame->scenario;
        if (ignored_)
            endExperiment(scenario, *ignored_);
        if (cadence_ == Cadence::EveryFrame ? frame_.lock() == frame : scenario_ == scenario)
            return state_;
        const bool dragged = frame->fidelity != Fidelity::Full;
        if (cadence_ == Cadence::AtRest) {
            cancel();
            state_.done = 0;
            if (dragged || !frame->report || frame->provisional)
                return state_;
        }
        frame_ = frame;
        scenario_ = std::move(scenario);
        awaited_ = ++latest_;
        worker_.submit(
            [this, frame, request = latest_](const std::stop_token& stop) { run(frame, request, stop); },
            dragged || cadence_ == Cadence::EveryFrame ? Worker::Policy::Follow : Worker::Policy::Interrupt);
        return state_;
    }

    /// Drops the work in hand. The next call of of() starts it again.
    void cancel() {
        dropWork();
        frame_.reset();
        scenario_.reset();
    }

    /// Drops the work in hand and says so. It stays dropped until the scenario changes or cancel() is called.
    void stop() {
        if (!isRunning())
            return;
        dropWork();
        state_ = {{{}, QObject::tr("Stopped. Run ▸ Solve again starts it afresh.")}, {}};
        changed_();
    }

    void clear() {
        cancel();
        state_ = {};
    }

private:
    void dropWork() {
        oldestWanted_ = latest_ + 1;
        awaited_ = 0;
        worker_.cancel();
    }

    void run(const FramePtr& frame, int request, const std::stop_token& stop) {
        const auto post = [this, request](std::function<void()> update) {
            mailbox_.post([this, request, update = std::move(update)] {
                if (request < oldestWanted_)
                    return;
                update();
                changed_();
            });
        };
        const auto showProgress = [&](double done) { post([this, done] { state_.done = done; }); };
        Pending<Result> outcome;
        try {
            outcome = finished(work_(frame, {stop, showProgress}));
        } catch (const InputError& error) {
            outcome.failure = QString::fromStdString(withLabels(error.rule()));
        } catch (const std::bad_alloc&) {
            outcome.failure = QObject::tr("There is not enough memory. Use a coarser grid.");
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception& error) {
            outcome.failure = QObject::tr("This failed unexpectedly: %1").arg(error.what());
        }
        post([this, outcome, request] {
            state_ = outcome;
            awaited_ = request == awaited_ ? 0 : awaited_;
        });
    }

    Cadence cadence_;
    Work work_;
    std::function<void()> changed_;
    std::optional<Experiment> ignored_;
    Pending<Result> state_;
    std::weak_ptr<const Frame> frame_;
    std::optional<Scenario> scenario_;
    int latest_ = 0;  ///< The number of the newest request.
    int awaited_ = 0; ///< The same until its result comes; then zero.
    int oldestWanted_ = 0;
    Mailbox mailbox_;
    Worker worker_; ///< Last, so that it is joined before anything it uses goes.
};

} // namespace mfg::ui

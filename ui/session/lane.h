#pragma once

#include "ui/session/mailbox.h"

#include <functional>
#include <memory>
#include <stop_token>

namespace mfg::ui {

/// Runs jobs off the GUI thread, one after another, and delivers their results on it. Nothing is ever
/// delivered from a job that has been cancelled or interrupted; that is the program's one test for a stale
/// result.
class Lane {
public:
    using Delivery = std::function<void()>;

    struct Job {
        std::stop_token stop;
        std::function<void(Delivery)> post; ///< For progress and partial results.
    };

    /// Returns what to do afterwards, if anything. It may throw Cancelled, and nothing else.
    using Work = std::function<Delivery(const Job&)>;

    enum class Policy {
        Interrupt, ///< Cancel all earlier jobs.
        Follow,    ///< Let the running job finish, but replace any that wait.
        Queue,     ///< Run after all the others.
    };

    Lane();
    /// Abandons its jobs, so a lane should be its owner's last member.
    ~Lane();

    void submit(Work work, Policy policy);
    void cancel();
    /// Cancels, and waits until no job is running.
    void abandon();
    /// Whether the latest job has yet to deliver. It is false during that job's own delivery.
    bool isBusy() const { return awaited_ != 0; }

private:
    struct Queue;

    int latest_ = 0;
    int awaited_ = 0; ///< The latest job's number until it has delivered, and then zero.
    std::stop_source wanted_;
    Mailbox mailbox_;

    std::shared_ptr<Queue> queue_; ///< Shared with the pool, whose thread may come after the lane has gone.
};

} // namespace mfg::ui

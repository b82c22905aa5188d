#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace mfg::ui {

/// One long-lived thread that runs jobs in turn. A job may end by throwing Cancelled.
class Worker {
public:
    using Job = std::function<void(const std::stop_token&)>;

    enum class Policy {
        Interrupt, ///< Cancel the running job and replace any that wait.
        Follow,    ///< Let the running job finish, but replace any that wait.
        Queue,     ///< Run after all the others.
    };

    Worker();

    /// Cancels the running job, drops the waiting ones and joins the thread.
    ~Worker();

    void submit(Job job, Policy policy);
    void cancel();

    /// Blocks until every job has run.
    void finish();

private:
    void run(const std::stop_token& shutdown);

    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::deque<Job> waiting_;
    std::stop_source running_;
    bool busy_ = false;
    std::jthread thread_; ///< Last, so that it starts after the rest exists and is joined before it goes.
};

} // namespace mfg::ui

#include "ui/session/worker.h"

#include "core/market/cancellation.h"

namespace mfg::ui {

Worker::Worker() : thread_([this](const std::stop_token& shutdown) { run(shutdown); }) {}

Worker::~Worker() {
    cancel();
}

void Worker::submit(Job job, Policy policy) {
    {
        const std::scoped_lock lock(mutex_);
        if (policy != Policy::Queue)
            waiting_.clear();
        if (policy == Policy::Interrupt)
            running_.request_stop();
        waiting_.push_back(std::move(job));
    }
    changed_.notify_all();
}

void Worker::cancel() {
    const std::scoped_lock lock(mutex_);
    waiting_.clear();
    running_.request_stop();
}

void Worker::finish() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return waiting_.empty() && !busy_; });
}

void Worker::run(const std::stop_token& shutdown) {
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, shutdown, [this] { return !waiting_.empty(); })) {
        Job job = std::move(waiting_.front());
        waiting_.pop_front();
        running_ = {};
        const std::stop_token stop = running_.get_token();
        busy_ = true;
        lock.unlock();
        try {
            job(stop);
        } catch (const Cancelled&) {
            // Whoever cancelled it has moved on.
        }
        job = nullptr;
        lock.lock();
        busy_ = false;
        changed_.notify_all();
    }
}

} // namespace mfg::ui

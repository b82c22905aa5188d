#include "ui/session/lane.h"

#include "core/market/cancellation.h"
#include "ui/session/thread_pool.h"

#include <utility>

namespace mfg::ui {

Lane::~Lane() {
    cancel();
    finish();
}

void Lane::submit(Work work, Policy policy) {
    if (policy == Policy::Interrupt)
        cancel();
    awaited_ = ++latest_;
    const std::stop_token stop = wanted_.get_token();
    const auto post = [this, stop](Delivery delivery) {
        mailbox_.post([stop, delivery = std::move(delivery)] {
            if (!stop.stop_requested())
                delivery();
        });
    };
    const auto run = [this, work = std::move(work), job = Job{stop, post}, number = latest_] {
        Delivery result;
        try {
            result = work(job);
        } catch (const Cancelled&) { // Whoever cancelled it has moved on.
        }
        job.post([this, number, result = std::move(result)] {
            awaited_ = awaited_ == number ? 0 : awaited_;
            if (result)
                result();
        });
    };
    const std::scoped_lock lock(mutex_);
    if (policy == Policy::Follow)
        waiting_.clear();
    waiting_.emplace_back(run);
    if (!std::exchange(draining_, true))
        runOnPool([this] { drain(); });
}

void Lane::cancel() {
    awaited_ = 0;
    std::exchange(wanted_, {}).request_stop();
    const std::scoped_lock lock(mutex_);
    waiting_.clear();
}

void Lane::finish() {
    std::unique_lock lock(mutex_);
    drained_.wait(lock, [this] { return !draining_; });
}

void Lane::drain() {
    std::unique_lock lock(mutex_);
    while (!waiting_.empty()) {
        std::function<void()> job = std::move(waiting_.front());
        waiting_.pop_front();
        lock.unlock();
        std::exchange(job, nullptr)();
        lock.lock();
    }
    draining_ = false;
    drained_.notify_all();
}

} // namespace mfg::ui

#include "ui/session/lane.h"

#include "core/market/cancellation.h"
#include "core/market/parallel.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <utility>

namespace mfg::ui {

struct Lane::Queue {
    std::mutex mutex;
    std::condition_variable drained;
    std::deque<std::function<void()>> waiting;
    bool draining = false; ///< A thread has been asked for, or is at work.
    bool running = false;

    void drain() {
        std::unique_lock lock(mutex);
        while (!waiting.empty()) {
            std::function<void()> job = std::move(waiting.front());
            waiting.pop_front();
            running = true;
            lock.unlock();
            std::exchange(job, nullptr)();
            lock.lock();
        }
        draining = running = false;
        drained.notify_all();
    }
};

Lane::Lane() : queue_(std::make_shared<Queue>()) {}

Lane::~Lane() {
    abandon();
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
    const std::scoped_lock lock(queue_->mutex);
    if (policy == Policy::Follow)
        queue_->waiting.clear();
    queue_->waiting.emplace_back(run);
    if (!std::exchange(queue_->draining, true))
        runOnPool([queue = queue_] { queue->drain(); });
}

void Lane::cancel() {
    awaited_ = 0;
    std::exchange(wanted_, {}).request_stop();
    const std::scoped_lock lock(queue_->mutex);
    queue_->waiting.clear();
}

void Lane::abandon() {
    cancel();
    std::unique_lock lock(queue_->mutex);
    queue_->drained.wait(lock, [this] { return !queue_->running; });
}

} // namespace mfg::ui

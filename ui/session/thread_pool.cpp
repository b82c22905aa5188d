#include "ui/session/thread_pool.h"

#include <condition_variable>
#include <deque>
#include <list>
#include <mutex>
#include <thread>

namespace mfg::ui {
namespace {

class ThreadPool {
public:
    ~ThreadPool() {
        std::unique_lock lock(mutex_);
        closing_ = true;
        changed_.notify_all();
        changed_.wait(lock, [this] { return threads_.empty(); });
        if (ended_.joinable())
            ended_.join();
    }

    void run(std::function<void()> task) {
        const std::scoped_lock lock(mutex_);
        tasks_.push_back(std::move(task));
        if (std::ssize(tasks_) > waiting_) {
            const auto place = threads_.emplace(threads_.end());
            *place = std::thread([this, place] { serve(place); });
        }
        changed_.notify_all();
    }

private:
    void serve(std::list<std::thread>::iterator self) {
        constexpr int mostWaiting = 2;
        std::unique_lock lock(mutex_);
        while (!tasks_.empty() || (!closing_ && waiting_ < mostWaiting)) {
            ++waiting_;
            changed_.wait(lock, [this] { return !tasks_.empty() || closing_; });
            --waiting_;
            if (tasks_.empty())
                break;
            const std::function<void()> task = std::move(tasks_.front());
            tasks_.pop_front();
            lock.unlock();
            task();
            lock.lock();
        }
        // A thread cannot join itself, so each joins the one that ended before it.
        if (ended_.joinable())
            ended_.join();
        ended_ = std::move(*self);
        threads_.erase(self);
        changed_.notify_all();
    }

    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<std::function<void()>> tasks_;
    std::list<std::thread> threads_;
    std::thread ended_;
    int waiting_ = 0;
    bool closing_ = false;
};

} // namespace

void runOnPool(std::function<void()> task) {
    static ThreadPool pool;
    pool.run(std::move(task));
}

} // namespace mfg::ui

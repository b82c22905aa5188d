#include "core/market/parallel.h"

#include "core/market/forking.h"

#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <utility>

namespace mfg {
namespace {

class ThreadPool {
public:
    void run(std::function<void()> task) {
        const std::scoped_lock lock(
            mutex_); // The new thread waits for it. MinGW's must not end before it is detached.
        tasks_.push_back(std::move(task));
        if (std::ssize(tasks_) > waiting_)
            std::thread([this] { serve(); }).detach();
        arrived_.notify_one();
    }

private:
    /// Starting a thread is slow, above all in a browser, so they stay for a while, and two for good.
    void serve() {
        constexpr int lasting = 2;
        constexpr std::chrono::seconds patience{10};
        std::unique_lock lock(mutex_);
        for (bool wanted = true; wanted || waiting_ < lasting;) {
            ++waiting_;
            wanted = arrived_.wait_for(lock, patience, [this] { return !tasks_.empty(); });
            --waiting_;
            if (!wanted)
                continue;
            std::function<void()> task = std::move(tasks_.front());
            tasks_.pop_front();
            lock.unlock();
            std::exchange(task, nullptr)();
            lock.lock();
        }
    }

    std::mutex mutex_;
    std::condition_variable arrived_;
    std::deque<std::function<void()>> tasks_;
    int waiting_ = 0;
};

/// Never destroyed: Windows ends its threads before a library's statics. A forked child has none of the
/// threads, and would wait for ever to wake them, so it gets a new pool.
ThreadPool*& thePool() {
    static ThreadPool* pool = [] {
        runInForkedChildren([] { thePool() = new ThreadPool; });
        return new ThreadPool;
    }();
    return pool;
}

/// A helper that comes late finds no index left, and so never touches the caller's work.
struct SharedLoop {
    const std::function<void(int)>* work = nullptr;
    int count = 0;
    int next = 0;
    int running = 0;
    std::exception_ptr fault;
    std::mutex mutex;
    std::condition_variable ended;

    void takePart() {
        std::unique_lock lock(mutex);
        while (next < count && !fault) {
            const int index = next++;
            ++running;
            lock.unlock();
            std::exception_ptr own;
            try {
                (*work)(index);
            } catch (...) {
                own = std::current_exception();
            }
            lock.lock();
            if (own && !fault)
                std::swap(fault, own);
            --running;
        }
        ended.notify_all();
    }
};

} // namespace

void runOnPool(std::function<void()> task) {
    thePool()->run(std::move(task));
}

void parallelFor(int count, const std::function<void(int)>& work, int threads) {
    const auto loop = std::make_shared<SharedLoop>();
    loop->work = &work;
    loop->count = count;
    for (int thread = 1; thread < std::min(count, threads); ++thread)
        runOnPool([loop] { loop->takePart(); });
    loop->takePart();
    std::unique_lock lock(loop->mutex);
    loop->ended.wait(lock, [&] { return loop->running == 0; });
    loop->count = 0;
    if (loop->fault)
        std::rethrow_exception(std::exchange(loop->fault, nullptr));
}

} // namespace mfg

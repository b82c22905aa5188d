#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace mfg {

/// std::async, but the work waits until its thread has been handed over. MinGW's GCC 14 reads a new thread's
/// handle from memory that the thread frees as it ends, so a short task could end the program.
template <class Work>
auto inBackground(Work work, std::launch policy = std::launch::async) {
    const auto gate = std::make_shared<std::mutex>();
    const std::scoped_lock starting(*gate);
    return std::async(policy, [gate, work = std::move(work)] {
        gate->lock();
        gate->unlock();
        return work();
    });
}

inline int coreCount() {
    static const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
    return cores;
}

/// Calls `work` with each index below `count`, on at most `threads` threads, the caller's among them. The
/// first exception is passed on, once all have ended.
template <class Work>
void parallelFor(int count, const Work& work, int threads = coreCount()) {
    std::atomic<int> next = 0;
    const auto workOn = [&] {
        for (int index = next++; index < count; index = next++)
            work(index);
    };
    std::vector<std::future<void>> others;
    for (int thread = 1; thread < std::min(count, threads); ++thread)
        others.push_back(inBackground(workOn));
    workOn();
    for (std::future<void>& other : others)
        other.get();
}

} // namespace mfg

#pragma once

#include <algorithm>
#include <functional>
#include <thread>

namespace mfg {

inline int coreCount() {
    static const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
    return cores;
}

/// Runs a task on another thread. If none is free, one is started, so that no long analysis can hold up a
/// solve. In a browser a thread cannot start while the page's own is waiting, so never wait for a task that
/// has not begun.
void runOnPool(std::function<void()> task);

/// Calls `work` with each index below `count`, on at most `threads` threads, the caller's among them. The
/// first exception is passed on, once all have ended.
void parallelFor(int count, const std::function<void(int)>& work, int threads = coreCount());

} // namespace mfg

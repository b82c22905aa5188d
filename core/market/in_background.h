#pragma once

#include <future>
#include <memory>
#include <mutex>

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

} // namespace mfg

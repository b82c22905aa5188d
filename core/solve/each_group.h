#pragma once

#include "core/market/in_background.h"
#include "core/market/market.h"

#include <thread>

namespace mfg {

/// Calls `work` with the index of each group, on as many cores as help.
template <class Work>
void forEachGroup(const Market& market, const Work& work) {
    static const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
    const int threads = std::min(market.groupCount(), cores);
    const auto workFrom = [&](int first) {
        for (int group = first; group < market.groupCount(); group += threads)
            work(group);
    };
    std::vector<std::future<void>> others;
    for (int first = 1; first < threads; ++first)
        others.push_back(inBackground([&workFrom, first] { workFrom(first); }));
    workFrom(0);
    for (std::future<void>& other : others)
        other.get();
}

} // namespace mfg

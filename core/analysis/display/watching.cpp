#include "core/analysis/display/watching.h"

#include "core/solve/clearing/pace.h"

namespace mfg {

History asTried(History history, int count) {
    for (int n = 0; n < count; ++n) {
        auto tried = std::make_shared<Iteration>(history[n]);
        tried->price = tried->trialPrice;
        tried->demand = tried->trialDemand;
        tried->trades = tried->trialTrades;
        tried->valueFrom = n;
        tried->shares = {{n, 1}};
        history.iterations[static_cast<std::size_t>(n)] = std::move(tried);
    }
    if (history.working)
        history.working = std::make_shared<const History>(asTried(*history.working, count));
    return history;
}

std::vector<int> visibleIterations(const History& history) {
    const Series both = history[0].price.max(history.last().price);
    const double range = both.maxCoeff() - history[0].price.min(history.last().price).minCoeff();
    std::vector<int> visible{0};
    for (int n = 1; n < history.size(); ++n)
        if (n + 1 == history.size() || history[n].training ||
            (history[n].price - history[visible.back()].price).abs().maxCoeff() >
                Pace::smallestVisible * range)
            visible.push_back(n);
    return visible;
}

int nextVisibleIteration(const History& history, int iteration) {
    const std::vector<int> visible = visibleIterations(history);
    const auto next = std::ranges::upper_bound(visible, iteration);
    return next == visible.end() ? visible.back() : *next;
}

} // namespace mfg

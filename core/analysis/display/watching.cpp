#include "core/analysis/display/watching.h"

#include "core/solve/clearing/pace.h"

namespace mfg {

IterationLog asTried(IterationLog log, int count) {
    for (int n = 0; n < count; ++n) {
        auto tried = std::make_shared<Iteration>(log[n]);
        static_cast<Trades&>(*tried) = tried->trial;
        if (tried->scheme)
            tried->scheme = std::make_shared<const SchemeSolution>(SchemeSolution::of(tried->scheme->tried));
        log.iterations[static_cast<std::size_t>(n)] = std::move(tried);
    }
    return log;
}

std::vector<int> visibleIterations(const IterationLog& log) {
    const Series both = log[0].price.max(log.last().price);
    const double range = both.maxCoeff() - log[0].price.min(log.last().price).minCoeff();
    std::vector<int> visible{0};
    for (int n = 1; n < log.size(); ++n)
        if (n + 1 == log.size() || log[n].training ||
            (log[n].price - log[visible.back()].price).abs().maxCoeff() > Pace::smallestVisible * range)
            visible.push_back(n);
    return visible;
}

int nextVisibleIteration(const IterationLog& log, int iteration) {
    const std::vector<int> visible = visibleIterations(log);
    const auto next = std::ranges::upper_bound(visible, iteration);
    return next == visible.end() ? visible.back() : *next;
}

} // namespace mfg

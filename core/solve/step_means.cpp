#include "core/solve/step_means.h"

#include "core/solve/semi_lagrangian/resampler.h"

namespace mfg {

StepMeans stepMeansOf(const IterationLog& log) {
    const Market& shown = *log.market;
    const Iteration& answer = log.last();
    if (answer.scheme) {
        const Market& market = answer.scheme->market();
        const auto mean = [&](const Series& onSteps) {
            return market.steps->meansOverRows(onSteps, shown.news.shown);
        };
        const Trades& trades = answer.scheme->trades;
        return {mean(meanPriceOf(*answer.scheme).price), mean(trades.supply(market.supplyOnSteps)),
                mean(trades.demand)};
    }
    const StepTree& steps = *shown.rowsCutAtEvents;
    Series supply = steps.meansOverRows(SupplyCurve(*shown.supplyCurve).onSpans(steps.spans(), true, {}), 0);
    if (shown.risk)
        supply += shown.risk->goods() / shown.timeline.dt() * shown.supply.surprises;
    return {answer.snapshot->meanPrice(shown), supply, supply + answer.demand - shown.supply.total};
}

bool isConstantOverRows(const IterationLog& log) {
    const Series& price = log.last().price;
    if (log.market->events.cuts.empty() || !log.last().scheme || !log.solvedOn().centred || price.size() < 2)
        return false;
    // Were it a line between the rows, the means would lie half a change away from them.
    const double changes = (price.tail(price.size() - 1) - price.head(price.size() - 1)).abs().sum();
    const auto jumps = std::ranges::count_if(log.market->events.cuts, [](const TimeCut& cut) {
        return cut.join == Join::Jump && cut.place == std::floor(cut.place);
    });
    return jumps > 0 && (stepMeansOf(log).price - price).abs().sum() < 0.05 * changes;
}

} // namespace mfg

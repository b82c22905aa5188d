#include "core/solve/semi_lagrangian/semi_lagrangian.h"

#include "core/solve/response/open_boundary.h"
#include "core/solve/response/refill.h"
#include "core/solve/semi_lagrangian/resampler.h"
#include "core/solve/semi_lagrangian/scheme_buyers.h"

namespace mfg {

void checkSchemeFits(const Market& market, const std::stop_token& /*stop*/) {
    if (const std::optional<std::string> extra = market.beyondThePaper();
        extra && market.scenario.solver.usesPaperUpdate())
        throw InputError(Key::Update, inQuotes("paper"),
                         "The paper's update knows only the paper's kind of market, but this one has " +
                             *extra + ". Use \"accelerated\".");
}

SearchResult searchBySemiLagrangian(IterationLog& log, const SolveOptions& options) {
    const SchemeRun run = searchOnSteps(log.market, options, [&](const SchemeIterations& soFar) {
        if (!options.onIteration)
            return;
        extendLog(log, soFar, Progress::Searching);
        options.onIteration(log);
    });
    if (!run.summary.refusal)
        extendLog(log, run.iterations, Progress::Finished);
    return {run.summary};
}

SearchResult answerPostedPrice(IterationLog& log, const SolveOptions& options) {
    Market market = *log.market;
    bool held = true;
    Series worths = Series::Zero(market.groupCount());
    for (Group& group : market.groups) {
        if (group.size == 0)
            continue;
        const GroupPrices prices = withRefill(group, market.postedOnSteps, options.stop);
        worths[group.index] = prices.leftoverWorth;
        held = widenToHold(group, prices, options.stop) && held;
    }
    SchemeBuyers buyers(std::make_shared<const Market>(std::move(market)), options.stop);
    // Whoever plays the paper's auctioneer, on its steps, is shown the paper's own correction.
    const bool asThePaper = !log.market->centred && !log.market->beyondThePaper();
    const Reply reply = buyers.replyTo(allPrices(*log.market, log.market->postedOnSteps, worths),
                                       asThePaper ? Buyers::Detail::Shift : Buyers::Detail::Stiffness);
    if (!reply.demand.allFinite())
        return {{.reason = StopReason::Diverged, .refusal = divergence()}};
    const auto answer = std::make_shared<const SchemeSolution>(SchemeSolution::of(buyers.lastStrategy()));
    extendLog(log, {answer}, Progress::Finished);
    if (options.onIteration)
        options.onIteration(log);
    const Resampler resampler(answer->market(), *log.market, Resampler::Rows::Shown);
    return {{.reason = StopReason::Posted,
             .pathsEscape = !held,
             .diagnostics = PostedAnswer{asThePaper ? Series(answer->trades.price + reply.shift)
                                                    : resampler.clearingPrice(*answer)}}};
}

void extendLog(IterationLog& log, const SchemeIterations& iterations, Progress progress) {
    const Market& shown = *log.market;
    const Resampler resampler(iterations.back()->market(), shown, Resampler::Rows::Shown);
    if (progress == Progress::Finished && log.iterations.size() == iterations.size())
        log.iterations.pop_back();
    for (std::size_t n = log.iterations.size(); n < iterations.size(); ++n) {
        const SchemeSolution& own = *iterations[n];
        const bool isAnswer = progress == Progress::Finished && n + 1 == iterations.size();
        const Trades best = isAnswer ? resampler.atInstants(own) : resampler.interpolated(own.trades);
        const Series& before = n > 0 ? iterations[n - 1]->trades.price : own.tried->trades.price;
        log.iterations.push_back(std::make_shared<const Iteration>(
            Iteration{best,
                      shown.postedPrice ? best : resampler.interpolated(own.tried->trades),
                      iterations[n],
                      {},
                      std::max(shown.postedPrice ? 0 : maxNorm(own.imbalance()),
                               maxNorm(best.demand - best.supply(shown.supply.total))),
                      maxNorm(own.trades.price - before),
                      {},
                      own.best != own.tried}));
    }
}

} // namespace mfg

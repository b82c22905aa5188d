#include "core/solve/search.h"

namespace mfg {

void recordSnapshot(IterationLog& log, const Series& price, const Series& demand,
                    std::shared_ptr<const Snapshot> snapshot, const SolveOptions& options,
                    std::optional<Training> training) {
    if (!price.allFinite() || !demand.allFinite())
        throw divergence();
    const Trades trades{price, demand, Series::Zero(price.size()), {demand}};
    log.iterations.push_back(
        std::make_shared<const Iteration>(Iteration{trades,
                                                    trades,
                                                    {},
                                                    std::move(snapshot),
                                                    maxNorm(demand - log.market->supply.total),
                                                    log.size() > 0 ? maxNorm(price - log.last().price) : 0,
                                                    training}));
    if (options.onIteration)
        options.onIteration(log);
}

InputError divergence() {
    return InputError("The price or the demand has grown beyond any number that can be computed with. Use "
                      "units in which the costs and the supply are nearer to 1, or another first guess.");
}

InputError methodRefusal(const Market& market, const std::string& reason) {
    return {Key::Method, inQuotes(nameOf(market.scenario.solver.method)),
            reason + " Use \"semi-lagrangian\", which solves any market."};
}

std::optional<std::string> whyNotThePapersMarket(const Market& market) {
    if (const std::optional<std::string> extra = market.beyondThePaper())
        return "knows only the paper's kind of market, but this one has " + *extra + '.';
    if (const Noise noise = market.agents().noise)
        return "has no noise, but agents.noise is " + roughly(noise.sigma) + '.';
    return std::nullopt;
}

void checkIsThePapersMarket(const Market& market) {
    if (const std::optional<std::string> reason = whyNotThePapersMarket(market))
        throw methodRefusal(market, "This method " + *reason);
}

} // namespace mfg

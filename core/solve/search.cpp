#include "core/solve/search.h"

namespace mfg {

Lattices latticesOf(const Market& market) {
    Lattices lattices;
    for (const Group& group : market.groups)
        lattices.push_back(group.costs);
    return lattices;
}

void record(IterationLog& log, Iteration iteration, const SolveOptions& options) {
    const Series& before = log.size() > 0 ? log.last().price : iteration.trialPrice;
    iteration.clearingResidual = maxNorm(iteration.demand - iteration.supply(log.market->supply.onSteps));
    iteration.priceChange = maxNorm(iteration.price - before);
    if (!std::isfinite(iteration.clearingResidual + iteration.priceChange + maxNorm(iteration.trialDemand)))
        throw InputError("The price or the demand has grown beyond any number that can be computed with. Use "
                         "units in which "
                         "the costs and the supply are nearer to 1, or another first guess.");
    iteration.overshot = iteration.valueFrom != log.size();
    log.iterations.push_back(std::make_shared<const Iteration>(std::move(iteration)));
    if (options.onIteration)
        options.onIteration(log);
}

void recordSnapshot(IterationLog& log, const Series& price, const Series& demand,
                    std::shared_ptr<const Snapshot> snapshot, const SolveOptions& options) {
    const int index = log.size();
    record(log, {price, demand, {}, price, demand, index, {{index, 1}}, std::move(snapshot)}, options);
}

InputError methodRefusal(const Market& market, const std::string& reason) {
    return {Key::Method, inQuotes(nameOf(market.scenario.solver.method)),
            reason + " Use \"semi-lagrangian\", which solves any market."};
}

std::optional<std::string> whyNotPlainAndCalm(const Market& market) {
    if (!market.plain)
        return "knows only the paper's kind of market, but this one has " + market.firstExtra() + '.';
    if (const Noise noise = market.agents().noise)
        return "has no noise, but agents.noise is " + roughly(noise.sigma) + '.';
    return std::nullopt;
}

void checkIsPlainAndCalm(const Market& market) {
    if (const std::optional<std::string> reason = whyNotPlainAndCalm(market))
        throw methodRefusal(market, "This method " + *reason);
}

} // namespace mfg

#include "core/solve/search.h"

namespace mfg {

Lattices latticesOf(const Market& market) {
    Lattices lattices;
    for (const Group& group : market.groups)
        lattices.push_back(group.lattice);
    return lattices;
}

void record(History& history, Iteration iteration, const SolveOptions& options) {
    const Series& before = history.size() > 0 ? history.last().price : iteration.trialPrice;
    iteration.clearingResidual =
        largestSize(iteration.demand - iteration.supply(history.market->supply.onSteps));
    iteration.priceChange = largestSize(iteration.price - before);
    if (!std::isfinite(iteration.clearingResidual + iteration.priceChange +
                       largestSize(iteration.trialDemand)))
        throw InputError("The price or the demand has grown beyond any number that can be computed with. Use "
                         "units in which "
                         "the costs and the supply are nearer to 1, or another first guess.");
    iteration.overshot = iteration.valueFrom != history.size();
    history.iterations.push_back(std::make_shared<const Iteration>(std::move(iteration)));
    if (options.onIteration)
        options.onIteration(history);
}

void recordSnapshot(History& history, const Series& price, const Series& demand,
                    std::shared_ptr<const Snapshot> snapshot, const SolveOptions& options) {
    const int index = history.size();
    record(history, {price, demand, {}, price, demand, index, {{index, 1}}, std::move(snapshot)}, options);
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

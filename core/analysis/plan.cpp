#include "core/analysis/plan.h"

#include "core/analysis/experiments/random_network.h"

namespace mfg {

Plan Plan::of(const std::shared_ptr<const Market>& market, const std::stop_token& stop) {
    const Method method = market->scenario.solver.method;
    if (market->postedPrice || !market->risk)
        return {market->postedPrice ? Kind::Posted : Kind::Search, method};
    std::optional<ExactRandomMarket> exact =
        method == Method::Network ? std::nullopt : ExactRandomMarket::of(market, stop);
    return exact ? Plan{Kind::ExactRandom, method, std::move(exact)}
                 : Plan{Kind::RandomNetwork, Method::Network};
}

void Plan::check(const Market& market, const std::stop_token& stop) const {
    if (kind == Kind::RandomNetwork)
        checkRandomNetworkFits(market, stop);
    else if (kind == Kind::Search)
        checkMethodFits(market, stop);
}

} // namespace mfg

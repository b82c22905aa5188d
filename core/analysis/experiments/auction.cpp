#include "core/analysis/experiments/auction.h"

namespace mfg {

AuctionScore scoreOf(const Market& market, const Iteration& answer) {
    const Series supply = answer.supply(market.supply.total);
    const Series gap = answer.demand - supply;
    // Where next to nothing is supplied, there must still be a difference between close and far.
    const double size = std::max(std::sqrt(supply.square().mean()), 0.01 * market.volume);
    return {market.timeline.dt() * gap.max(0).sum(), market.timeline.dt() * (-gap).max(0).sum(),
            100 * size / (size + std::sqrt(gap.square().mean()))};
}

} // namespace mfg

#include "core/solve/response/refill.h"

#include <boost/math/tools/toms748_solve.hpp>

namespace mfg {

double excessAtTheEnd(const Group& group, const CrowdAtStep& end) {
    const Series holdings = group.grid.holdings(group.padding()) - group.meanHoldings[0];
    return (*group.steps)[end.step].chance * end.population.mean(holdings.data());
}

GroupPrices withRefill(const Group& group, const Series& price, const std::stop_token& stop) {
    if (!group.refills)
        return price;
    BestResponse response(group, stop);
    const auto excessAt = [&](double worth) {
        double excess = 0;
        response.planBackward({price, worth});
        response.moveForward(
            [&](const CrowdAtStep& crowd) { excess += crowd.move ? 0 : excessAtTheEnd(group, crowd); });
        return excess;
    };
    // The excess rises with the worth. Beyond the penalty no worth would change it.
    const double reach = group.violationPenalty + 2 * maxNorm(price) / group.frictions.efficiency();
    const Interval excesses{excessAt(-reach), excessAt(reach)};
    if (excesses.min >= 0 || excesses.max <= 0)
        return {price, excesses.min >= 0 ? -reach : reach};
    std::uintmax_t evaluations = 60;
    const auto narrow = [&](double low, double high) { return high - low <= tolerance::feasibility * reach; };
    return {price, boost::math::tools::toms748_solve(excessAt, -reach, reach, excesses.min, excesses.max,
                                                     narrow, evaluations)
                       .second};
}

} // namespace mfg

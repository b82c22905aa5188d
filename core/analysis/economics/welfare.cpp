#include "core/analysis/economics/welfare.h"

#include "core/solve/semi_lagrangian/neighbours.h"
#include "core/solve/semi_lagrangian/rows.h"
#include "core/solve/semi_lagrangian/spot_market.h"

namespace mfg {
namespace {

/// The authority steps in only where responders have done all that they will.
double responseWithin(Interval band, double price, Interval possible, double outside) {
    return price >= band.max || price <= band.min ? std::clamp(outside, possible.min, possible.max) : outside;
}

/// On the scheme's own steps.
double interventionIn(const Market& market, const Iteration& answer, int step) {
    const double price = answer.price[step];
    const double outside = answer.trades.outside[step];
    return outside - responseWithin(market.outside.band(), price,
                                    market.outside.responseOn((*market.steps)[step].row).quantitiesAt(price),
                                    outside);
}

} // namespace

double Welfare::total() const {
    double sum = fixedSupply + response + authority;
    for (const OfGroup& group : groups)
        sum += group.gain;
    return sum;
}

bool isLoad(const Market& market) {
    return market.supply.atStarts.sum() < -0.5 * market.supply.atStarts.abs().sum();
}

std::optional<std::string> whyNoWelfare(const Market& market) {
    if (market.postedPrice)
        return "A posted price leaves goods unsold or unbought, so the gains do not add up.";
    if (market.risk)
        return "Gains are expectations, and one path of a random supply does not give them.";
    return std::nullopt;
}

std::optional<Welfare> welfareOf(const Solution& solution) {
    const Market& market = *solution.log.scheme().market;
    if (whyNoWelfare(market) || !solution.summary.converged())
        return std::nullopt;
    const Iteration& answer = solution.log.scheme().last();
    Series weights = market.timeline.dt() * market.steps->weights(market.agents().centred);
    if (const Eigen::Index last = weights.size() - 1; answer.snapshot && last > 0) {
        // These methods give the price at instants: the trapezoid rule, with the last step's end
        // extrapolated.
        weights[0] -= market.timeline.dt() / 2;
        weights.tail<2>() += market.timeline.dt() * Eigen::Array2d(-0.5, 1);
    }
    Welfare welfare{.groups = {}, .fixedSupply = (weights * answer.price * market.supply.onSteps).sum()};
    welfare.supplyIsLoad = isLoad(market);
    for (const Group& group : market.groups)
        welfare.groups.push_back(
            {market.scenario.group(group.index).label(),
             -group.size * solution.summary.costs[static_cast<std::size_t>(group.index)]});
    for (int k = 0; market.outside && k < weights.size(); ++k) {
        welfare.response +=
            weights[k] * market.outside.responseOn((*market.steps)[k].row).surplusAt(answer.price[k]);
        welfare.authority += weights[k] * answer.price[k] * interventionIn(market, answer, k);
    }
    return welfare;
}

std::optional<double> worthOfIntervention(const IterationLog& present, const IterationLog& baseline) {
    const Timeline& old = baseline.scheme().market->timeline;
    const auto worthIn = [&](const IterationLog& log) {
        const Market& market = *log.scheme().market;
        const Iteration& answer = log.scheme().last();
        const Series weights = market.timeline.dt() * market.steps->weights(market.agents().centred);
        const Series oldPrice = onOtherSteps(baseline.stepPrice(), *market.steps, true);
        double worth = 0;
        for (int k = 0; market.outside.hasBand() && k < weights.size(); ++k)
            worth += weights[k] * oldPrice[k] * interventionIn(market, answer, k);
        return worth;
    };
    const double worth =
        present.market->timeline.horizon == old.horizon ? worthIn(present) - worthIn(baseline) : 0;
    const Market& market = *present.market;
    return std::abs(worth) > 1e-4 * old.horizon * market.volume * market.priceLevel ? std::optional(worth)
                                                                                    : std::nullopt;
}

Series responseIn(const Market& market, const Series& price, const Series& outside) {
    SpotMarket spot(market);
    return Series::NullaryExpr(price.size(), [&](Eigen::Index k) {
        return market.outside.responds()
                   ? responseWithin(market.outside.band(), price[k],
                                    spot.responseAt(static_cast<int>(k), price[k]), outside[k])
                   : 0;
    });
}

} // namespace mfg

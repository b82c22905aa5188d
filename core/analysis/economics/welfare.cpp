#include "core/analysis/economics/welfare.h"

#include "core/solve/semi_lagrangian/resampler.h"
#include "core/solve/spot_market.h"

namespace mfg {
namespace {

/// The authority steps in only where responders have done all that they will.
double responseWithin(Interval band, double price, Interval possible, double outside) {
    return price >= band.max || price <= band.min ? std::clamp(outside, possible.min, possible.max) : outside;
}

/// On the scheme's own steps.
double interventionIn(const Market& market, const Trades& answer, int step) {
    const double price = answer.price[step];
    const double outside = answer.outside[step];
    return outside - responseWithin(market.outside.band, price,
                                    market.offers.responseOn(step).quantitiesAt(price), outside);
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
    const Market& market = solution.log.solvedOn();
    if (whyNoWelfare(market) || !solution.summary.converged())
        return std::nullopt;
    const Trades& answer = solution.log.onSteps();
    Series weights = market.timeline.dt() * market.steps->weights(market.centred);
    if (const Eigen::Index last = weights.size() - 1; solution.log.last().snapshot && last > 0) {
        // These methods give the price at instants: the trapezoid rule, with the last step's end
        // extrapolated.
        weights[0] -= market.timeline.dt() / 2;
        weights.tail<2>() += market.timeline.dt() * Eigen::Array2d(-0.5, 1);
    }
    Welfare welfare{.groups = {}, .fixedSupply = (weights * answer.price * market.supplyOnSteps).sum()};
    welfare.supplyIsLoad = isLoad(market);
    for (const Group& group : market.groups)
        welfare.groups.push_back(
            {market.scenario.group(group.index).label(),
             -group.size * solution.summary.groups[static_cast<std::size_t>(group.index)].cost});
    for (int k = 0; market.outside && k < weights.size(); ++k) {
        welfare.response += weights[k] * market.offers.responseOn(k).surplusAt(answer.price[k]);
        welfare.authority += weights[k] * answer.price[k] * interventionIn(market, answer, k);
    }
    return welfare;
}

std::optional<double> worthOfIntervention(const IterationLog& present, const IterationLog& baseline) {
    const Timeline& old = baseline.market->timeline;
    const auto worthIn = [&](const IterationLog& log) {
        const Market& market = log.solvedOn();
        const Trades& answer = log.onSteps();
        const Series weights = market.timeline.dt() * market.steps->weights(market.centred);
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
        return market.outside.response
                   ? responseWithin(market.outside.band, price[k],
                                    spot.responseAt(market.timeline.t(static_cast<int>(k)), price[k]),
                                    outside[k])
                   : 0;
    });
}

} // namespace mfg

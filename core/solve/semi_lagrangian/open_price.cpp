#include "core/solve/semi_lagrangian/open_price.h"

#include "core/solve/semi_lagrangian/replay.h"

namespace mfg {
namespace {

/// Narrows a step's prices to those at which no agent of a group would trade otherwise, given what follows.
void narrowBy(const Group& group, const Fields& fields, int step, Interval& prices) {
    const Grid& grid = group.grid;
    const Terms terms = group.frictions.on(step);
    const auto next = fields.value.row(step + 1);
    const double fading = std::exp(-grid.discount * grid.dt() / (group.centred ? 2 : 1));
    const double hair = 1e-4 * group.typicalRate;
    for (Eigen::Index i = 0; i < next.size(); ++i) {
        if (fields.density(step, i) * grid.dx() < 1e-7)
            continue;
        for (const double side : {-1.0, 1.0}) {
            const double rate = fields.control(step, i) + side * hair;
            const double place = static_cast<double>(i) + terms.inflowAt(rate) * grid.dt() / grid.dx();
            if (terms.allowed(rate) != rate || place < 0 || place >= static_cast<double>(next.size() - 1))
                continue;
            const auto cell = static_cast<Eigen::Index>(place);
            const double worth = fading * (next[cell] - next[cell + 1]) / grid.dx();
            const double turning = (rate > 0 ? worth * terms.efficiency : worth / terms.efficiency) -
                                   group.impact.slope(rate - side * 0.99 * hair);
            prices = side > 0 ? Interval{std::max(prices.min, turning), prices.max}
                              : Interval{prices.min, std::min(prices.max, turning)};
        }
    }
}

/// Straight lines across the steps that are not `fixed`, level where they reach an end.
Series bridged(Series price, const std::vector<bool>& fixed) {
    const auto count = static_cast<int>(price.size());
    const auto isFixed = [&](int k) { return fixed[static_cast<std::size_t>(k)]; };
    for (int first = 0, end = 0; first < count; first = end + 1) {
        for (end = first; end < count && !isFixed(end);)
            ++end;
        const double left = first > 0 ? price[first - 1] : end < count ? price[end] : price.mean();
        const double right = end < count ? price[end] : left;
        for (int k = first; k < end; ++k)
            price[k] = std::lerp(left, right, (k - first + 1.0) / (end - first + 1));
    }
    return price;
}

} // namespace

std::optional<OpenPrice> findOpenPrice(const History& history, const std::stop_token& stop) {
    const Market& market = *history.market;
    const Iteration& answer = history.last();
    const int steps = market.timeline.timeSteps;
    const double noticeable = 2e-3 * market.priceLevel;
    Series middles = answer.price;
    Series least = answer.price;
    Series most = answer.price;
    std::vector<bool> fixed(static_cast<std::size_t>(steps), true);
    FieldSet fields;
    std::optional<Interval> times;
    for (int k = 0; k < steps; ++k) {
        const OfferCurve& offer = market.outside.offerOn(k);
        // The quantity may stand a hair beside a flat part.
        const double quantity = answer.trades.outside[k];
        Interval prices{offer.pricesAt(quantity - 1e-6 * market.volume).min,
                        offer.pricesAt(quantity + 1e-6 * market.volume).max};
        const auto answersThePrice = [&](const Group& group) {
            return group.size > 0 && answer.trades.free[static_cast<std::size_t>(group.index)][k] > 1e-3;
        };
        if (prices.width() < noticeable || std::ranges::any_of(market.groups, answersThePrice))
            continue;
        if (!fields)
            fields = replayAll(history, history.size() - 1, stop);
        for (const Group& group : market.groups)
            if (group.size > 0)
                narrowBy(group, *fields[group.index], k, prices);
        if (prices.width() < noticeable)
            continue;
        times = Interval{times ? times->min : market.timeline.t(k), market.timeline.t(k + 1)};
        least[k] = prices.min;
        most[k] = prices.max;
        if (prices.width() < 2 * market.highestPrice)
            middles[k] = prices.centre();
        else
            fixed[static_cast<std::size_t>(k)] = false;
    }
    if (!times)
        return std::nullopt;
    std::vector<bool> closed(fixed.size());
    for (int k = 0; k < steps; ++k)
        closed[static_cast<std::size_t>(k)] = least[k] == most[k];
    const Series joined = bridged(middles, fixed);
    const Series straight = bridged(answer.price, closed);
    return OpenPrice{*times,
                     {market.outside.withinBand(joined), market.outside.withinBand(straight),
                      joined.max(least).min(most), straight.max(least).min(most), middles}};
}

} // namespace mfg

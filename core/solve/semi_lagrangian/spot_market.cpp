#include "core/solve/semi_lagrangian/spot_market.h"

#include "core/market/response_tracer.h"

namespace mfg {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

double justBelow(double price) {
    return price - std::max(4e-16 * std::abs(price), 1e-300);
}

/// Narrows a bracket of a falling function by the secant and by halving in turn, since it may jump.
double fallThrough(const std::function<double(double)>& excess, Interval prices, Interval values,
                   double negligible) {
    for (int round = 0; round < 300; ++round) {
        const double secant = prices.min + prices.width() * values.min / (values.min - values.max);
        const double middle = prices.min < 0 && prices.max > 0 ? 0 : prices.centre();
        const double price =
            round % 2 == 0 && round < 12 && secant > prices.min && secant < prices.max ? secant : middle;
        if (price <= prices.min || price >= prices.max)
            break;
        const double value = excess(price);
        if (std::abs(value) <= negligible ||
            (price == 0 && excess(justBelow(0)) > 0 && excess(-justBelow(0)) < 0))
            return price;
        (value > 0 ? prices.min : prices.max) = price;
        (value > 0 ? values.min : values.max) = value;
    }
    return roundToDigits(prices.min, 14) == prices.min ? prices.min : prices.max;
}

} // namespace

SpotMarket::SpotMarket(const Market& market) : market_(market) {
    if (const std::optional<Formula>& formula = market.outside.formula())
        response_.emplace(*formula);
}

std::vector<TradeConstraints> SpotMarket::constraintsAt(int row) const {
    std::vector<TradeConstraints> all;
    for (const Group& group : market_.groups)
        all.push_back(group.frictions.at(row));
    return all;
}

double SpotMarket::response(int row, double price) {
    if (!response_)
        return 0;
    const double quantity = response_->unchecked(price, market_.timeline.t(row));
    if (std::isnan(quantity)) // Just outside the band, or at an instant, the formula may have no value.
        return market_.outside.responseOn(row).quantitiesAt(price).min;
    return std::clamp(quantity, -largestResponse * market_.volume, largestResponse * market_.volume);
}

Interval SpotMarket::responseAt(int row, double price) {
    const auto [least, most] =
        std::minmax({response(row, justBelow(price)), response(row, -justBelow(-price))});
    if (most - least > 1e-11 * market_.volume)
        return {least, most};
    return {response(row, price), response(row, price)};
}

Interval SpotMarket::offeredAt(int row, double price) {
    Interval offered = responseAt(row, price);
    if (price <= market_.outside.band().min)
        offered.min = -unbounded;
    if (price >= market_.outside.band().max)
        offered.max = unbounded;
    return offered;
}

std::optional<double> SpotMarket::priceFor(Instant now, const std::function<double(double)>& demand,
                                           double start) {
    const Interval band = market_.outside.band();
    const double supply = now.supply;
    const double negligible = 1e-13 * market_.volume;
    start = std::clamp(start, band.min, band.max);
    const double wanted = demand(start) - supply;
    const Interval offered = offeredAt(now.row, start);
    double value = wanted - std::clamp(wanted, offered.min, offered.max);
    if (std::abs(value) <= negligible)
        return start;
    const auto excess = [&](double price) { return demand(price) - supply - response(now.row, price); };
    const double direction = value > 0 ? 1 : -1;
    for (int round = 0; round < 20; ++round) {
        const double stride = std::ldexp(1e-2 * market_.priceLevel, 2 * round);
        const double next = std::clamp(start + direction * stride, band.min, band.max);
        const double beyond = excess(next);
        if (beyond * direction <= negligible) {
            // From the near side, so that a flat stretch gives its near end.
            const auto shifted = [&](double price) { return excess(price) - 2 * direction * negligible; };
            return direction > 0
                       ? fallThrough(shifted, {start, next}, {value, beyond - 2 * negligible}, negligible)
                       : fallThrough(shifted, {next, start}, {beyond + 2 * negligible, value}, negligible);
        }
        if (next == band.min || next == band.max)
            return next;
        start = next;
        value = beyond;
    }
    return std::nullopt;
}

double SpotMarket::demandOf(const Quote& quote) const {
    double demand = 0;
    for (const Group& group : market_.groups)
        demand += group.size * quote.rates[group.index];
    return demand;
}

// Each group trades as one agent would whose marginal cost is a line, broken at rest by its fee and its
// losses.
Quote SpotMarket::moved(int row, double price, const Quote& known,
                        const std::vector<TradeConstraints>& before, Stuck stuck) const {
    Quote quote{.price = price, .free = known.free};
    for (const Group& group : market_.groups) {
        const TradeConstraints& then = before[static_cast<std::size_t>(group.index)];
        const double rate = known.rates[group.index];
        const double hair = 1e-5 * group.typicalRate;
        const bool rests = std::abs(rate) < hair;
        const bool atLimit = std::min(then.maxBuy - rate, rate + then.maxSell) < hair;
        const double fee =
            group.impact.quadratic() ? 0 : (group.impact.slope(hair) - group.impact.slope(-hair)) / 2;
        const double marginal = known.price + group.impact.slope(rests ? 0 : rate);
        const double marginalValue = rests      ? marginal
                                     : rate > 0 ? marginal / then.efficiency
                                                : marginal * then.efficiency;
        const double wedge = fee + std::abs(marginalValue) * (1 / then.efficiency - then.efficiency) / 2;
        // With nobody else to give way, a rounding error must not throw the price.
        const double firmness =
            atLimit && !rests && market_.outside ? 1e6
            : atLimit || (rests && group.frictions)
                ? 1e3
                : 1 / std::max(group.hasStraightImpact ? 1 : known.free[group.index], 1e-3);
        const double curvature = group.curvature * (stuck == Stuck::Firmly ? firmness : 1);
        const double urge = curvature * rate + (rests ? 0 : std::copysign(wedge, rate));
        // Rest gives way a little, or a supply of zero would throw the price across it by a rounding error.
        const auto rateFor = [&](double gain) {
            return (gain - (1 - 1e-3) * std::clamp(gain, -wedge, wedge)) / curvature;
        };
        quote.rates[group.index] =
            group.frictions.at(row).allowed(rate + rateFor(urge - (price - known.price)) - rateFor(urge));
    }
    return quote;
}

Quote SpotMarket::withOutside(Instant now, Quote quote, double gap) {
    const double wanted = demandOf(quote) - now.supply;
    const Interval offered = offeredAt(now.row, quote.price);
    quote.outside = std::clamp(wanted - gap, offered.min, offered.max);
    quote.gap = wanted - quote.outside;
    return quote;
}

Quote SpotMarket::cleared(Instant now, const Quote& known, const std::vector<TradeConstraints>& before,
                          Stuck stuck) {
    const auto demand = [&](double price) {
        return demandOf(moved(now.row, price, known, before, stuck)) - known.gap;
    };
    const double price = priceFor(now, demand, known.price).value_or(known.price);
    return withOutside(now, moved(now.row, price, known, before, stuck), known.gap);
}

Quote SpotMarket::answered(Instant now, double price, const Quote& known,
                           const std::vector<TradeConstraints>& before) {
    return withOutside(now, moved(now.row, price, known, before, Stuck::Firmly), 0);
}

} // namespace mfg

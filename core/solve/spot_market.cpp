#include "core/solve/spot_market.h"

namespace mfg {
namespace {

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
            round % 2 == 0 && round < 40 && secant > prices.min && secant < prices.max ? secant : middle;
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

SpotMarket::SpotMarket(const Model& model)
    : model_(model), parties_(model.outside.parties.begin(), model.outside.parties.end()) {
    if (model.outside.response)
        response_.emplace(*model.outside.response);
}

double SpotMarket::unnamedResponse(double time, double price) {
    if (!response_)
        return 0;
    double quantity = response_->unchecked(price, time);
    if (std::isnan(quantity)) // Just outside the band, or at an instant, the formula may have no value.
        quantity = response_->unchecked(std::clamp(price, model_.outside.band.min, model_.outside.band.max),
                                        time + tolerance::feasibility * model_.timeline.dt());
    const double largest = largestResponse * model_.volume;
    return std::isnan(quantity) ? 0 : std::clamp(quantity, -largest, largest);
}

Interval SpotMarket::unnamedResponseAround(double time, double price) {
    const auto [least, most] =
        std::minmax({unnamedResponse(time, justBelow(price)), unnamedResponse(time, -justBelow(-price))});
    if (most - least > 100 * tolerance::rounding * model_.volume)
        return {least, most};
    const double quantity = unnamedResponse(time, price);
    return {quantity, quantity};
}

const std::vector<PartyOffer>& SpotMarket::offersAt(Instant instant) {
    if (offeredAt_ != instant) {
        offers_.resize(parties_.size());
        std::ranges::transform(parties_, offers_.begin(),
                               [&](PartyCurves& party) { return party.at(instant); });
        offeredAt_ = instant;
    }
    return offers_;
}

Interval SpotMarket::responseAt(Instant instant, double price) {
    Interval sum = unnamedResponseAround(instant.time, price);
    for (const PartyOffer& offer : offersAt(instant)) {
        const Interval own = quantitiesNear(offer.curve, price);
        sum = {sum.min + own.min, sum.max + own.max};
    }
    return sum;
}

Series SpotMarket::salesAt(Instant instant, double price, double quantity) {
    if (parties_.empty())
        return Series::Constant(1, quantity);
    // On the way to an answer, rows' prices and quantities agree only roughly. The quantity then says who is
    // at the margin.
    price = priceFor(
                instant, [quantity](double) { return quantity; }, price)
                .value_or(price);
    std::vector<Interval> ranges;
    for (const PartyOffer& offer : offersAt(instant))
        ranges.push_back(quantitiesNear(offer.curve, price));
    ranges.push_back(unnamedResponseAround(instant.time, price));
    return shareOut(ranges, quantity);
}

Interval SpotMarket::offeredAt(Instant instant, double price) {
    constexpr double unbounded = std::numeric_limits<double>::infinity();
    Interval offered = responseAt(instant, price);
    if (price <= model_.outside.band.min)
        offered.min = -unbounded;
    if (price >= model_.outside.band.max)
        offered.max = unbounded;
    return offered;
}

std::optional<double> SpotMarket::priceFor(Instant instant, const std::function<double(double)>& demand,
                                           double start) {
    const Interval band = model_.outside.band;
    const double negligible = tolerance::rounding * model_.volume;
    start = std::clamp(start, band.min, band.max);
    const double wanted = demand(start);
    const Interval offered = offeredAt(instant, start);
    double value = wanted - std::clamp(wanted, offered.min, offered.max);
    if (std::abs(value) <= negligible)
        return start;
    const auto excess = [&](double price) {
        double offer = unnamedResponse(instant.time, price);
        for (const PartyOffer& party : offersAt(instant))
            offer += party.curve.quantitiesAt(price).max;
        return demand(price) - offer;
    };
    const double direction = value > 0 ? 1 : -1;
    for (int round = 0; round < 20; ++round) {
        const double stride = std::ldexp(1e-3 * model_.priceLevel, 2 * round);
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

} // namespace mfg

#include "core/market/outside_supply.h"

#include "core/market/cancellation.h"
#include "core/market/tolerances.h"

#include <algorithm>

namespace mfg {

OutsideSupply::OutsideSupply(const Scenario& scenario, const News& news)
    : carbonDamage(Formula(Key::CarbonDamage, scenario).constant()) {
    Formula(Key::CarbonPrice, scenario).constant(); // Checked even if nobody emits.
    if (!trimmed(scenario.capCost).empty())
        capCost = Formula(Key::CapCost, scenario).constant();
    if (!trimmed(scenario.floorWorth).empty())
        floorWorth = Formula(Key::FloorWorth, scenario).constant();
    for (const PartyId party : scenario.parties())
        parties.emplace_back(scenario, party, news);
    if (!trimmed(scenario.priceCap).empty())
        band.max = Formula(Key::PriceCap, scenario).constant();
    if (!trimmed(scenario.priceFloor).empty())
        band.min = Formula(Key::PriceFloor, scenario).constant();
    if (band.min > band.max)
        throw Formula(Key::PriceFloor, scenario)
            .error("The floor of " + roughly(band.min) + " must not lie above market.price_cap, which is " +
                   roughly(band.max) + '.');
    if (!trimmed(scenario.response).empty() && response.emplace(Key::Response, scenario).isZero())
        response.reset();
}

bool OutsideSupply::variesInTime() const {
    return (response && response->dependsOnTime()) || std::ranges::any_of(parties, &Party::variesInTime);
}

OfferCurve OutsideSupply::responseAt(double time, Scrutiny scrutiny) const {
    if (!response)
        return OfferCurve();
    Evaluator evaluator(*response);
    return traceResponse(evaluator, time, band, volume, scrutiny);
}

Series shareOut(const std::vector<Interval>& ranges, double total) {
    Series least(std::ssize(ranges));
    Series choice(least.size());
    std::ranges::transform(ranges, least.begin(), &Interval::min);
    std::ranges::transform(ranges, choice.begin(), &Interval::width);
    return choice.sum() > 0
               ? Series(least + choice * std::clamp((total - least.sum()) / choice.sum(), 0.0, 1.0))
               : least;
}

Interval quantitiesNear(const OfferCurve& curve, double price) {
    const double hair = tolerance::rounding * std::abs(price);
    return {curve.quantitiesAt(price - hair).min, curve.quantitiesAt(price + hair).max};
}

OfferSchedule::OfferSchedule(const OutsideSupply& outside, std::shared_ptr<const StepTree> steps,
                             bool centred, const std::stop_token& stop)
    : band_(outside.band), steps_(std::move(steps)) {
    std::vector<Curves> curves;
    if (std::ranges::any_of(outside.parties, &Party::dependsOnNews)) {
        for (const Branch& branch : steps_->branches()) {
            std::vector<Interval> spans;
            for (int k = branch.first; k < branch.end; ++k)
                spans.push_back(steps_->spanOf(k));
            appendCurves(curves, outside, steps_->startOf(branch.first), spans, centred, stop);
        }
    } else {
        appendCurves(curves, outside, {},
                     outside.variesInTime() ? steps_->spans() : std::vector{steps_->spanOf(0)}, centred,
                     stop);
    }
    curves_ = std::make_shared<const std::vector<Curves>>(std::move(curves));
}

void OfferSchedule::appendCurves(std::vector<Curves>& curves, const OutsideSupply& outside, Instant history,
                                 const std::vector<Interval>& spans, bool centred,
                                 const std::stop_token& stop) {
    std::vector<std::vector<PartyOffer>> byParty;
    for (const Party& party : outside.parties) {
        throwIfStopped(stop);
        byParty.push_back(PartyCurves(party).onSpans(history, spans, centred));
    }
    OfferCurve unnamed;
    for (std::size_t n = 0; n < spans.size(); ++n) {
        throwIfStopped(stop);
        if (n == 0 || (outside.response && outside.response->dependsOnTime()))
            unnamed =
                outside.responseAt(centred ? spans[n].centre() : spans[n].min, scrutinyOf(n, spans.size()));
        std::vector<PartyOffer> parts;
        parts.reserve(byParty.size() + 1);
        for (std::vector<PartyOffer>& offers : byParty)
            parts.push_back(std::move(offers[n]));
        parts.push_back({unnamed});
        std::vector<OfferCurve> each(parts.size());
        std::ranges::transform(parts, each.begin(), &PartyOffer::curve);
        const OfferCurve response = OfferCurve::sumOf(each);
        curves.push_back(
            {std::move(parts), response, response.cutTo(outside.band, largestResponse * outside.volume)});
    }
}

// The quantity says more exactly than a search's price who is at the margin.
Series OfferSchedule::salesOn(int step, double price, double quantity) const {
    const Interval prices = responseOn(step).pricesAt(quantity);
    std::vector<Interval> ranges;
    for (const PartyOffer& part : partsOn(step))
        ranges.push_back(quantitiesNear(part.curve, std::clamp(price, prices.min, prices.max)));
    return shareOut(ranges, quantity);
}

Interval OfferSchedule::range(int step) const {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    Interval offered = offerOn(step).range();
    if (std::isfinite(band_.min))
        offered.min = -infinity;
    if (std::isfinite(band_.max))
        offered.max = infinity;
    return offered;
}

Series OfferSchedule::offeredAt(const Series& price, const Series& wanted) const {
    return Series::NullaryExpr(price.size(), [&](Eigen::Index k) {
        const Interval offered = offerOn(static_cast<int>(k)).quantitiesAt(price[k]);
        return std::clamp(wanted[k], offered.min, offered.max);
    });
}

} // namespace mfg

#include "core/market/outside_supply.h"

#include "core/market/cancellation.h"

namespace mfg {

OutsideSupply::OutsideSupply(const Scenario& scenario) {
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

OfferCurve OutsideSupply::responseAt(double time, Scrutiny scrutiny) const {
    if (!response)
        return OfferCurve();
    Evaluator evaluator(*response);
    return traceResponse(evaluator, time, band, volume, scrutiny);
}

OfferSchedule::OfferSchedule(const OutsideSupply& outside, std::shared_ptr<const StepTree> steps,
                             bool centred, const std::stop_token& stop)
    : band_(outside.band), steps_(std::move(steps)) {
    const std::vector<Interval> spans =
        outside.variesInTime() ? steps_->spans() : std::vector{steps_->spanOf(0)};
    std::vector<Curves> curves;
    for (const Interval span : spans) {
        throwIfStopped(stop);
        const OfferCurve response = outside.responseAt(
            centred ? span.centre() : span.min,
            curves.size() % (spans.size() / 10 + 1) == 0 ? Scrutiny::Close : Scrutiny::Quick);
        curves.push_back({response, response.cutTo(band_, largestResponse * outside.volume)});
    }
    curves_ = std::make_shared<const std::vector<Curves>>(std::move(curves));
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

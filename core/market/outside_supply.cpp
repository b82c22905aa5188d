#include "core/market/outside_supply.h"

#include "core/market/cancellation.h"
#include "core/market/response_tracer.h"

namespace mfg {

OutsideSupply::OutsideSupply(const Scenario& scenario, const Timeline& timeline, bool centred, double volume,
                             const std::stop_token& stop)
    : volume_(volume) {
    if (!trimmed(scenario.priceCap).empty())
        band_.max = Formula(Key::PriceCap, scenario).constant();
    if (!trimmed(scenario.priceFloor).empty())
        band_.min = Formula(Key::PriceFloor, scenario).constant();
    if (band_.min > band_.max)
        throw Formula(Key::PriceFloor, scenario)
            .error("The floor of " + roughly(band_.min) + " must not lie above market.price_cap, which is " +
                   roughly(band_.max) + '.');

    if (const std::string_view text = trimmed(scenario.response); text != "0" && !text.empty()) {
        Evaluator response(formula_.emplace(Key::Response, scenario));
        const int count = formula_->dependsOnTime() ? timeline.timeSteps : 1;
        responses_.clear();
        for (int k = 0; k < count; ++k) {
            throwIfStopped(stop);
            responses_.push_back(
                traceResponse(response, timeline.t(k) + (centred ? timeline.dt() / 2 : 0), band_, volume,
                              k % (count / 10 + 1) == 0 ? Scrutiny::Close : Scrutiny::Quick));
        }
    }
    offers_.clear();
    for (const OfferCurve& response : responses_)
        offers_.push_back(response.cutTo(band_, largestResponse * volume));
}

OfferCurve OutsideSupply::responseAt(double time) const {
    if (!variesInTime() || !formula_)
        return responses_.front();
    Evaluator response(*formula_);
    return traceResponse(response, time, band_, volume_, Scrutiny::Quick);
}

Interval OutsideSupply::range(int row) const {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    Interval offered = offerOn(row).range();
    if (std::isfinite(band_.min))
        offered.min = -infinity;
    if (std::isfinite(band_.max))
        offered.max = infinity;
    return offered;
}

Series OutsideSupply::offeredAt(const StepTree& steps, const Series& price, const Series& wanted) const {
    return Series::NullaryExpr(price.size(), [&](Eigen::Index k) {
        const Interval offered = offerOn(steps[static_cast<int>(k)].row).quantitiesAt(price[k]);
        return std::clamp(wanted[k], offered.min, offered.max);
    });
}

} // namespace mfg

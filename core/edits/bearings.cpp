#include "core/edits/bearings.h"

#include "core/edits/rounding.h"
#include "core/formula/text.h"
#include "core/scenario/parameter_use.h"

namespace mfg {
namespace {

double spareGoodsIn(const Market& market) {
    if (market.offers.responseOn(0).range().width() > 0 || std::isfinite(market.outside.band.width()) ||
        std::ranges::any_of(market.groups, &Group::isOpen))
        return std::numeric_limits<double>::infinity();
    double spare = 0;
    for (const Group& group : market.groups) {
        const Interval walls = group.grid.domain;
        const double nearest =
            std::min(group.meanHoldings.minCoeff() - walls.min, walls.max - group.meanHoldings.maxCoeff());
        spare += group.size * std::max(nearest, 0.01 * walls.width());
    }
    return spare;
}

} // namespace

Bearings::Bearings(const Market& market, const Series& price, const std::vector<Series>& rates)
    : horizon(market.timeline.horizon),
      flow(std::max(maxNorm(market.supply.total), market.outside.partyVolume)),
      meanPrice(price.mean()), prices{price.minCoeff(), price.maxCoeff()}, band(market.outside.band),
      spareGoods(spareGoodsIn(market)) {
    const auto unlimited = std::ranges::count_if(market.groups, [](const Group& group) {
        return !group.constrained && group.isOpen() && group.size > 0;
    });
    for (const Group& group : market.groups) {
        const double peak =
            std::max(maxNorm(rates[static_cast<std::size_t>(group.index)]), group.typicalRate() / 20);
        flow = std::max(flow, group.size * peak);
        // Where nobody else can step in, the limit must lie above the mean rate, and binds only the keenest
        // agents.
        const bool othersStepIn = (std::isfinite(band.width()) || unlimited > (group.isOpen() ? 1 : 0) ||
                                   (market.outside.responds() && std::isfinite(band.min)));
        limits.push_back(peak * (othersStepIn ? 0.6 : 1.05));
    }
    flow = flow > 0 ? flow : market.volume;
    if (const double least = 0.1 * std::max(std::abs(meanPrice), market.priceLevel / 2);
        prices.width() < least)
        prices = {meanPrice - least, meanPrice + least};
}

double Bearings::priceAt(double share) const {
    return roundedFinerThan(prices.width() / 10, std::lerp(prices.min, prices.max, share));
}

double Bearings::usualTax() const {
    return roundToDigits(std::max(std::abs(meanPrice), prices.width()) / 6, 1);
}

std::string sliderFor(Scenario& scenario, const std::string& name, const std::string& label, double value,
                      Interval range) {
    return addParameter(scenario,
                        {name, value, roundToDigits(range.min, 6), roundToDigits(range.max, 6), label});
}

std::string sliderFrom0(Scenario& scenario, const std::string& name, const std::string& label, double size) {
    const double value = roundToDigits(size, 2);
    return sliderFor(scenario, name, label, value, {0, 3 * value});
}

std::string priceSlider(Scenario& scenario, const std::string& name, const std::string& label,
                        const Bearings& market, double value) {
    return sliderFor(scenario, name, label, value,
                     {std::min(value, market.priceAt(-0.3)), std::max(value, market.priceAt(1.3))});
}

} // namespace mfg

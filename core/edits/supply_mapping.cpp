#include "core/edits/supply_mapping.h"

#include "core/edits/shapes.h"
#include "core/scenario/limits.h"
#include "core/scenario/parameter_use.h"

namespace mfg {
namespace {

constexpr int mostMappedSamples = 4000;

/// The measurements within the range and at its ends, or averages around evenly spaced times if there are too
/// many.
std::pair<Series, Series> cutOut(const Polyline& line, Interval range) {
    const auto first = std::ranges::upper_bound(line.times, range.min);
    const auto inside = std::ranges::lower_bound(line.times, range.max) - first;
    if (inside + 2 <= mostMappedSamples) {
        Series times(inside + 2);
        times << range.min, Eigen::Map<const Series>(std::to_address(first), inside), range.max;
        return {times, times.unaryExpr([&](double t) { return line.at(t); })};
    }
    const Series times = Series::LinSpaced(mostMappedSamples, range.min, range.max);
    const double half = range.width() / (mostMappedSamples - 1) / 2;
    return {times, times.unaryExpr([&](double t) {
                return line.meanOver({std::max(t - half, range.min), std::min(t + half, range.max)});
            })};
}

/// The lowest and highest running total.
Interval excursionOf(const Series& times, const Series& values) {
    Interval excursion{0, 0};
    double total = 0;
    for (Eigen::Index i = 1; i < times.size(); ++i) {
        total += (times[i] - times[i - 1]) * (values[i] + values[i - 1]) / 2;
        excursion = {std::min(excursion.min, total), std::max(excursion.max, total)};
    }
    return excursion;
}

} // namespace

MappedSupply mapSupply(const Polyline& data, const SupplyMapping& mapping, const Market& market) {
    const Interval range{std::max(mapping.range.min, data.times.front()),
                         std::min(mapping.range.max, data.times.back())};
    if (!(range.width() > 1e-9 * std::max(std::abs(range.min), std::abs(range.max))) ||
        range.width() > limits::magnitude)
        throw InputError("Time range " + roughly(mapping.range.min, 10) + " to " +
                         roughly(mapping.range.max, 10) +
                         ": It must rise, and overlap the data, which runs from " +
                         roughly(data.times.front(), 10) + " to " + roughly(data.times.back(), 10) + '.');

    Series times;
    Series values;
    std::tie(times, values) = cutOut(data, range);
    if (!(values.abs().maxCoeff() <= limits::magnitude))
        throw InputError("The values are larger than the limit of 1e60.");
    const double horizon = mapping.ownDuration ? range.width() : market.timeline.horizon;
    const double size = values.abs().maxCoeff();
    values = (values - (mapping.centre ? data.meanOver(range) : 0)) * (mapping.flip ? -1 : 1);
    if (values.abs().maxCoeff() < 1e-12 * size) // A constant, centred: only rounding is left.
        values.setZero();
    times = (times - range.min) / range.width() * horizon;

    Interval room{0, 0};
    for (const Group& group : market.groups)
        room = {room.min + group.size * (group.grid.domain.min - group.meanHoldings[0]),
                room.max + group.size * (group.grid.domain.max - group.meanHoldings[0])};
    const Interval excursion = excursionOf(times, values);
    const double fill = std::max(excursion.min < 0 ? excursion.min / std::min(room.min, -1e-300) : 0,
                                 excursion.max / std::max(room.max, 1e-300));
    const double briskness = values.abs().maxCoeff() / (room.width() / 2 / horizon);
    const double load = std::max(fill / 0.3, briskness);
    const double scale = mapping.scale.value_or(load > 0 ? roundToDigits(1 / load, 2) : 1);

    MappedSupply supply{times.unaryExpr([](double t) { return roundToDigits(t, 14); }),
                        values.unaryExpr([&](double value) { return roundToDigits(scale * value, 8); }),
                        scale};
    const Interval moved = excursionOf(supply.times, supply.values);
    supply.overfills = !market.outside && std::ranges::none_of(market.groups, &Group::isOpen) &&
                       (moved.min < room.min || moved.max > room.max);
    return supply;
}

void applySupply(Scenario& scenario, const MappedSupply& supply, const Grid& grid) {
    const Scenario before = scenario;
    scenario.supply = {.form = SupplyForm::Samples,
                       .reversion =
                           before.supply.volatility == "0" ? SupplySpec{}.reversion : before.supply.reversion,
                       .volatility = before.supply.volatility,
                       .seed = before.supply.seed,
                       .times = NumberList({supply.times.begin(), supply.times.end()}),
                       .values = NumberList({supply.values.begin(), supply.values.end()}),
                       .path = before.supply.path};
    if (const double horizon = supply.times[supply.times.size() - 1];
        horizon != roundToDigits(grid.horizon, 14))
        scenario.horizon = formatNumber(horizon);
    dropOrphans(before, scenario);
    applyShape(scenario, *std::ranges::find(allShapes(), Key::Scale, &Shape::key), grid);
}

} // namespace mfg

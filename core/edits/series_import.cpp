#include "core/edits/series_import.h"

#include "core/edits/electricity_market.h"
#include "core/edits/party_edits.h"
#include "core/edits/shapes.h"
#include "core/edits/time_rescaling.h"
#include "core/scenario/limits.h"
#include "core/scenario/names.h"
#include "core/scenario/parameter_use.h"

#include <tuple>
#include <utility>

namespace mfg {
namespace {

constexpr int mostMappedSamples = 4000;
constexpr int mostBriskSamples = 2400;
constexpr int mostNamedSamples = 200'000; ///< So that the scenario's file stays within its limit.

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

NumberList listOf(const Series& numbers, int digits) {
    const Series rounded =
        numbers.unaryExpr([digits](double number) { return roundToDigits(number, digits); });
    return NumberList({rounded.begin(), rounded.end()});
}

/// Between neighbouring samples, leaving gaps aside.
double usualSpacingOf(const Polyline& line) {
    std::vector<double> gaps(line.times.size() - 1);
    std::transform(line.times.begin() + 1, line.times.end(), line.times.begin(), gaps.begin(), std::minus());
    const auto middle = gaps.begin() + std::ssize(gaps) / 2;
    std::nth_element(gaps.begin(), middle, gaps.end());
    return *middle;
}

/// At least 100, with a row on every sample if those are even, and none longer than `longest` if that can be
/// helped.
int timeStepsFor(double horizon, double spacing, double longest) {
    const double intervals = std::clamp(std::round(horizon / spacing), 1.0, mostMappedSamples - 1.0);
    const double wanted = std::ceil(std::max(100 / intervals, spacing / longest) - 1e-9);
    return static_cast<int>(intervals *
                            std::clamp(wanted, 1.0, std::max(1.0, std::floor(mostBriskSamples / intervals))));
}

double feasibleScale(const Series& times, const Series& values, const Market& market) {
    if (!market.hasAgents())
        return maxNorm(values) > 0 ? roundToDigits(0.1 * market.volume * market.timeline.horizon /
                                                       times[times.size() - 1] / maxNorm(values),
                                                   2)
                                   : 1;
    Interval room{0, 0};
    for (const Group& group : market.groups)
        room = {room.min + group.size * (group.grid.domain.min - group.meanHoldings[0]),
                room.max + group.size * (group.grid.domain.max - group.meanHoldings[0])};
    const Interval excursion = excursionOf(times, values);
    const double fill = std::max(excursion.min < 0 ? excursion.min / std::min(room.min, -1e-300) : 0,
                                 excursion.max / std::max(room.max, 1e-300));
    const double briskness = maxNorm(values) / (room.width() / 2 / times[times.size() - 1]);
    const double load = std::max(fill / 0.3, briskness);
    return load > 0 ? roundToDigits(1 / load, 2) : 1;
}

Imported freshMarketFor(const Measurements& data, const ImportPlan& plan, const Series& values) {
    Imported imported;
    std::string power = data.unit;
    if (data.inHours && power.ends_with("Wh")) {
        power.pop_back();
        imported.scale = roundToDigits(1 / usualSpacingOf(data.line), 12);
        imported.notes.push_back("The " + excerpt(data.unit) +
                                 " of each sample are spread over its time, as " + excerpt(power) + '.');
    }
    imported.scenario = electricityMarketFor(imported.scale * values, plan.role == SeriesRole::Load, power);
    imported.scenario.title = excerpt(data.name);
    imported.seriesName = imported.scenario.series.front().name;
    imported.notes.emplace_back(
        data.inHours
            ? "The costs of stations and batteries are made up."
            : "The file's times count as hours, and the costs of stations and batteries are made up.");
    return imported;
}

Imported presentMarketFor(const Measurements& data, const ImportPlan& plan, Scenario present,
                          const Market& market, const Series& times, const Series& values) {
    const Scenario before = present;
    const double horizon = times[times.size() - 1];
    present.supply = {.reversion =
                          before.supply.volatility == "0" ? SupplySpec{}.reversion : before.supply.reversion,
                      .volatility = before.supply.volatility,
                      .seed = before.supply.seed,
                      .path = before.supply.path};
    present.observedPrice = {}; // They belong to the supply that goes.
    dropOrphans(before, present);
    rescaleTime(present, market.timeline.horizon, horizon);
    applyShape(present, *std::ranges::find(allShapes(), Key::Scale, &Shape::key), market.agents().grid);

    if (present.solver.accuracy.empty() && market.accuracy > 0) // More steps must not end the refining.
        present.solver.accuracy = formatNumber(SolverSettings::usualAccuracy);
    const std::string time = data.inHours                         ? "hours"
                             : horizon == market.timeline.horizon ? present.units.time
                                                                  : "";
    if (std::exchange(present.units.time, time) != time)
        present.units.flow.clear();
    Imported imported{std::move(present), plan.scale.value_or(feasibleScale(times, values, market))};
    if (horizon != market.timeline.horizon)
        imported.notes.push_back("The market's horizon goes from " + roughly(market.timeline.horizon) +
                                 " to " + roughly(horizon) +
                                 ", and its costs and rates are rescaled to match.");
    return imported;
}

Imported withObservedPrice(const Measurements& data, double start, Scenario scenario, double horizon) {
    const double hair = 1e-9 * horizon;
    const auto first = std::ranges::lower_bound(data.line.times, start - hair);
    const auto end = std::ranges::upper_bound(data.line.times, start + horizon + hair);
    if (end - first < 2)
        throw InputError("The observed prices run from t = " + roughly(data.line.times.front() - start, 7) +
                         " to " + roughly(data.line.times.back() - start, 7) +
                         ", but at least two must lie within the market's horizon, from 0 to " +
                         roughly(horizon, 7) + '.');
    const auto [times, values] = cutOut(data.line, {*first, *(end - 1)});
    scenario.observedPrice = {listOf(times - start, 12), listOf(values, 12)};
    Imported imported{std::move(scenario)};
    if (const std::ptrdiff_t outside = std::ssize(data.line.times) - (end - first); outside > 0)
        imported.notes.push_back(std::to_string(outside) +
                                 " of the observed prices lie outside the horizon, and are left out.");
    if (data.start && imported.scenario.units.start.empty())
        imported.notes.push_back(
            "The market has no date or hour, so the first observed price was put at t = " +
            roughly(data.line.times.front() - start, 7) + ". To line them up by the clock, set units.start.");
    if (end - first > times.size())
        imported.notes.emplace_back("The observed prices are averaged down to 4,000.");
    return imported;
}

Imported withNamedSeries(const Measurements& data, const ImportPlan& plan, const Scenario& present,
                         double horizon) {
    const Polyline& line = data.line;
    const double start = plan.range.min;
    if (line.times.back() <= start || line.times.front() >= start + horizon)
        throw InputError("The series runs from t = " + roughly(line.times.front() - start, 7) + " to " +
                         roughly(line.times.back() - start, 7) +
                         ", which lies outside the market's horizon, from 0 to " + roughly(horizon, 7) + '.');
    // With the samples on either side of the horizon, so that nothing within it changes.
    const auto first =
        std::max<std::ptrdiff_t>(std::ranges::upper_bound(line.times, start) - line.times.begin() - 1, 0);
    const auto count =
        std::min(std::ranges::lower_bound(line.times, start + horizon) - line.times.begin() + 1,
                 std::ssize(line.times)) -
        first;
    if (count > mostNamedSamples)
        throw InputError(
            "The series has " + std::to_string(count) +
            " samples within the horizon; the limit is 200,000. Shorten the horizon, or thin the file.");
    const SeriesSpec series{
        seriesNameFor(data.name, present), plan.form,
        listOf(Eigen::Map<const Series>(line.times.data() + first, count) - start, 12),
        listOf(plan.scale.value_or(1) * Eigen::Map<const Series>(line.values.data() + first, count), 12)};

    Imported imported{present, plan.scale.value_or(1), {}, series.name};
    Scenario& scenario = imported.scenario;
    scenario.series.push_back(series);
    if (std::ssize(scenario.series) > limits::series)
        throw InputError("A market can have at most 64 series.");
    if (std::optional<PartyId> party = plan.limitOf) {
        const bool produces = party->kind == PartyKind::Producer;
        if (party->index >= std::ssize(produces ? scenario.producers : scenario.consumers))
            party = addParty(scenario, party->kind, {series.name, produces ? "0" : ""});
        scenario.party(*party).limit = series.name + "(t)";
        dropOrphans(present, scenario);
    }
    imported.notes.push_back("Any formula in t can call it as " + series.name + "(t).");
    if (line.times.front() > start || line.times.back() + usualSpacingOf(line) < start + horizon * (1 - 1e-9))
        imported.notes.emplace_back(
            "It does not cover the whole horizon, so its first or last value holds for the rest.");
    return imported;
}

} // namespace

std::string seriesNameFor(const std::string& heading, const Scenario& scenario) {
    std::string stem;
    for (const char c : heading.substr(0, 40)) {
        if (lowerCase(c) >= 'a' && lowerCase(c) <= 'z')
            stem += lowerCase(c);
        else if (!stem.empty())
            break;
    }
    if (stem.size() < 2 || stem == "price" || faultOfParameterName(stem))
        stem = "data";
    std::string name = stem;
    for (int number = 2;
         resolveParameter(name, scenario.parameters) || std::ranges::count(calledNamesIn(scenario), name) > 0;
         ++number)
        name = stem + std::to_string(number);
    return name;
}

Interval usualStretchOf(const Measurements& data) {
    const std::span<const double> times = data.line.times;
    if (times.size() <= mostBriskSamples)
        return {times.front(), times.back()};
    const double length = times[mostBriskSamples - 1] - times.front();
    return {times.front(),
            times.front() + (data.inHours
                                 ? std::min(std::clamp(24 * std::floor(length / 24), 24.0,
                                                       std::max(336.0, 100 * usualSpacingOf(data.line))),
                                            times.back() - times.front())
                                 : length)};
}

double startOfMarketIn(const Measurements& prices, const Scenario& scenario) {
    const std::optional<CalendarTime> start = CalendarTime::parse(scenario.units.start);
    if (!start || !prices.start)
        return 0;
    const double gap = start->hours - prices.start->hours;
    return roundToDigits(start->hasDate && prices.start->hasDate ? std::round(gap * 3600) / 3600
                                                                 : std::remainder(gap, 24),
                         12);
}

Imported applySeries(const Measurements& data, const ImportPlan& plan, const Scenario& present,
                     const Market& market) {
    if (plan.role == SeriesRole::ObservedPrice)
        return withObservedPrice(data, plan.range.min, present, market.timeline.horizon);

    if (plan.role == SeriesRole::Named)
        return withNamedSeries(data, plan, present, market.timeline.horizon);
    const Polyline& line = data.line;
    const Interval range{std::max(plan.range.min, line.times.front()),
                         std::min(plan.range.max, line.times.back())};
    if (!(range.width() > 1e-9 * std::max(std::abs(range.min), std::abs(range.max))) ||
        range.width() > limits::magnitude)
        throw InputError("Time range " + roughly(plan.range.min, 10) + " to " + roughly(plan.range.max, 10) +
                         ": It must rise, and overlap the data, which runs from " +
                         roughly(line.times.front(), 10) + " to " + roughly(line.times.back(), 10) + '.');
    Series times;
    Series values;
    std::tie(times, values) = cutOut(line, range);
    const double size = maxNorm(values);
    if (!(size <= limits::magnitude))
        throw InputError("The values are larger than the limit of 1e60.");
    times = (times - range.min).unaryExpr([](double t) { return roundToDigits(t, 12); });
    const bool fresh = plan.target == ImportTarget::FreshMarket;
    values = (values - (plan.centre && !fresh ? line.meanOver(range) : 0)) *
             (plan.role == SeriesRole::Load && !fresh ? -1 : 1);
    if (maxNorm(values) < 1e-12 * size) // A constant, centred: only rounding is left.
        values.setZero();

    Imported imported = fresh ? freshMarketFor(data, plan, values)
                              : presentMarketFor(data, plan, present, market, times, values);
    Scenario& scenario = imported.scenario;
    const double horizon = times[times.size() - 1];
    scenario.horizon = formatNumber(horizon);
    if (!fresh)
        scenario.supply.form = SupplyForm::Samples;
    (fresh ? scenario.series.front().times : scenario.supply.times) = listOf(times, 12);
    (fresh ? scenario.series.front().values : scenario.supply.values) = listOf(imported.scale * values, 8);
    scenario.units.start = data.start ? data.start->after(range.min).text() : "";
    const int steps = timeStepsFor(horizon, usualSpacingOf(line), fresh ? 1 : horizon);
    scenario.solver.timeSteps = fresh || steps > present.solver.timeSteps ? steps : present.solver.timeSteps;
    if (line.samplesIn(range) >= times.size())
        imported.notes.emplace_back("The stretch is averaged down to 4,000 samples, which flattens its "
                                    "peaks; a shorter one would keep them.");
    return imported;
}

} // namespace mfg

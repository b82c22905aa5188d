#include "core/market/scales.h"

#include "core/scenario/limits.h"

#include <bit>
#include <numeric>

namespace mfg {
namespace {

/// |g′| + ∫|V′| dt in each of some cells of the window: the most that holding can add to a unit's value, if
/// nobody traded.
Series marginalCostsOf(const GroupModel& group, const StepTree& steps) {
    const bool moving = group.potential.dependsOnTime();
    const Grid grid{group.grid, group.grid.domain, moving ? 16 : 200};
    const Series holdings = grid.holdings();
    const auto slopes = [&](Evaluator& cost, double time) -> Series {
        const Series values = holdings.unaryExpr([&](double x) { return cost.unchecked(x, time); });
        const Series sizes = (values.tail(grid.spaceSteps) - values.head(grid.spaceSteps)).abs() / grid.dx();
        return (sizes <= limits::magnitude).select(sizes, 0); // Whoever samples a formula names its faults.
    };
    Evaluator terminal(group.terminal);
    Evaluator potential(group.potential);
    Series costs = slopes(terminal, grid.horizon);
    for (const Interval span : moving ? steps.spans() : std::vector{Interval{0, grid.horizon}})
        costs += span.width() * slopes(potential, span.centre());
    return costs;
}

double steepestImpact(const GroupModel& group, Interval rates) {
    return std::max(std::abs(group.impact.slope(rates.min)), std::abs(group.impact.slope(rates.max)));
}

/// The size of the price at which the response alone would bring a quantity.
double priceWithoutAgents(const OfferCurve& curve, double quantity, double volume) {
    const Interval range = curve.range();
    // The last hundredth of a response that levels off may come at any price.
    const double margin = 0.01 * std::min(range.width(), volume);
    return margin == 0
               ? 0
               : std::abs(curve.pricesAt(std::clamp(quantity, range.min + margin, range.max - margin)).min);
}

/// Where some curves clear a fixed supply, with all that is then traded. Doubles are ordered as their bits
/// are, so halving those finds any price.
OfferCurve::Point meetingOf(const std::vector<OfferCurve>& curves, double supply) {
    const auto priceOf = [](std::int64_t bits) {
        return std::copysign(std::bit_cast<double>(std::abs(bits)), static_cast<double>(bits));
    };
    const auto sidesAt = [&](double price) {
        Interval sides{std::min(supply, 0.0), std::max(supply, 0.0)};
        for (const OfferCurve& curve : curves) {
            const double quantity = curve.quantitiesAt(price).max;
            (quantity < 0 ? sides.min : sides.max) += quantity;
        }
        return sides;
    };
    auto high = std::bit_cast<std::int64_t>(limits::magnitude);
    std::int64_t low = -high;
    while (low + 1 < high) {
        const std::int64_t middle = std::midpoint(low, high);
        (sidesAt(priceOf(middle)).centre() < 0 ? low : high) = middle;
    }
    const double price = std::abs(priceOf(high));
    return {price > 1 / limits::magnitude && price < limits::magnitude / 2 ? price : 0,
            std::min(sidesAt(priceOf(high)).max, -sidesAt(priceOf(low)).min)};
}

void setScalesOf(GroupModel& group, const Model& model, const StepTree& steps, double ownHighest) {
    const double rate = group.typicalRate();
    const auto rise = [&](double side) {
        return std::abs(group.impact.slope(side * rate) - group.impact.slope(side * rate / 4));
    };
    const double own = (rise(1) + rise(-1)) / (1.5 * rate);
    double shortest = group.grid.dt();
    for (int k = 0; k < steps.size(); ++k)
        shortest = std::min(shortest, steps.dtOf(k));
    // Nobody trades faster than the limits allow, nor than fills the storage in a step.
    const auto fastest = [&](double limit, double dt) {
        return std::min(limit, group.grid.domain.width() / dt + group.largestUsage);
    };

    // A fee's jump in the slope stays however near one looks, while a cusp's, as of |a|^1.2, fades.
    const auto jumpWithin = [&](double hair) { return group.impact.slope(hair) - group.impact.slope(-hair); };
    const double jump = jumpWithin(1e-3 * group.negligibleRate());
    group.hasKinkAtRest = group.frictions.efficiency() < 1 || group.largestTax > 0 ||
                          (jump > 1e-3 * own * rate && jump > 0.7 * jumpWithin(group.negligibleRate()));
    group.curvature = own;
    if (std::isfinite(group.reach.width())) {
        const double limit =
            std::max(fastest(std::max(-group.reach.min, group.reach.max), group.grid.dt()), rate);
        group.curvature = std::max(own, 0.1 * model.priceLevel / limit);
        // With c·limit a seventh of the price, a search takes few iterations and the price's error is still
        // linear in c.
        const double added = model.priceLevel / 7 / limit;
        group.regularisation = own < added / 1000 && group.size > 0 ? added : 0;
    }
    const auto limited = [&](double limit) { return std::isfinite(limit) ? fastest(limit, shortest) : 0; };
    const double haste = steepestImpact(group, {-limited(-group.reach.min), limited(group.reach.max)});
    group.violationPenalty =
        std::max(penaltyInHighestPrices * std::max(model.highestPrice, ownHighest), 4 * haste) /
        group.frictions.efficiency();
}

} // namespace

void setScalesOfParties(Model& model, double crowdVolume) {
    OutsideSupply& outside = model.outside;
    std::vector<PartyCurves> parties(outside.parties.begin(), outside.parties.end());
    constexpr int mostLooks = 12;
    const int looks = parties.empty()          ? 0
                      : outside.variesInTime() ? std::min(model.rows->size(), mostLooks)
                                               : 1;
    double price = 0;
    for (int look = 0; look < looks; ++look) {
        const int row = model.rows->size() * (2 * look + 1) / (2 * looks);
        std::vector<OfferCurve> curves(parties.size());
        std::ranges::transform(parties, curves.begin(),
                               [&](PartyCurves& party) { return party.roughlyAt(model.rows->startOf(row)); });
        const OfferCurve::Point meeting = meetingOf(curves, model.supply.atStarts[row]);
        price += meeting.price / looks;
        outside.partyVolume = std::max(outside.partyVolume, meeting.quantity);
        for (const OfferCurve& curve : curves) // A load that only the crowd or the authority meets.
            outside.partyVolume = std::max(outside.partyVolume, -curve.range().max);
    }
    model.volume = std::max(model.volume, outside.partyVolume);
    outside.volume = model.volume + crowdVolume > 0 ? model.volume + crowdVolume : 1;
    for (Party& party : outside.parties)
        party.setScales(outside.volume, price);
}

void setScales(Model& model, const StepTree& steps, const Series& supply) {
    double flows = 0;
    double level = 0;
    double highest = 0;
    std::vector<double> ownHighest;
    for (const GroupModel& group : model.groupModels) {
        const Series costs = marginalCostsOf(group, steps);
        const double impact = steepestImpact(group, {-group.typicalRate(), group.typicalRate()});
        flows += group.size * group.typicalRate();
        level += group.size * group.typicalRate() * (costs.mean() + impact);
        ownHighest.push_back(costs.maxCoeff() + impact + group.largestTax);
        highest = std::max(highest, group.size > 0 ? ownHighest.back() : 0);
    }
    model.volume = flows + model.volume > 0 ? std::max(flows, model.volume) : model.outside.volume;
    level = flows > 0 ? level / flows : 0;

    // A response that varies is traced at some of the times.
    const int stride = model.outside.variesInTime() ? steps.size() / 16 + 1 : steps.size();
    double responseLevel = 0;
    OfferCurve curve;
    for (int k = 0; model.outside.responds() && k < steps.size(); ++k) {
        if (const double time = steps.spanOf(k).centre(); k % stride == 0) {
            std::vector<OfferCurve> each{model.outside.responseAt(time, Scrutiny::Quick)};
            for (const Party& party : model.outside.parties)
                each.push_back(PartyCurves(party).at({time}).curve);
            curve = OfferCurve::sumOf(each);
        }
        const auto priceFor = [&](double extra) {
            return priceWithoutAgents(curve, extra - supply[k], model.volume);
        };
        responseLevel += steps[k].length * priceFor(0) / model.timeline.timeSteps;
        highest = std::max({highest, priceFor(flows), priceFor(-flows)});
    }
    level = std::max(level, responseLevel);
    if (level == 0 && highest == 0) // Then only the band can give prices a size.
        for (const double bound : {model.outside.band.min, model.outside.band.max})
            highest = std::max(highest, std::isfinite(bound) ? std::abs(bound) : 0);
    model.priceLevel = level > 0 ? level : highest > 0 ? highest : 1;
    model.highestPrice = std::max(highest, model.priceLevel);
    for (GroupModel& group : model.groupModels)
        setScalesOf(group, model, steps, ownHighest[static_cast<std::size_t>(group.index)]);
}

} // namespace mfg

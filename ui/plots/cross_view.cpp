#include "core/analysis/economics/cross.h"
#include "ui/plots/parties.h"
#include "ui/plots/view_builders.h"
#include "ui/style/controls.h"

#include <map>

namespace mfg::ui {
namespace {

/// One frame's market at the cursor's time.
struct Crossing {
    Crossing(const Frame& shown, double cursor)
        : frame(shown), sales(shown.sales()),
          row(Scale{0, 1.0 / shown.market().timeline.timeSteps, shown.market().timeline.timeSteps}.nearest(
              cursor)),
          price(shown.answeredPrice()[row]) {}

    Cross curves(Interval prices) const { return crossAt(frame.market(), frame.fields, row, price, prices); }
    /// What the market itself sells, or with `sign` = −1 buys, without the authority.
    double traded(double sign) const {
        return sales.gross(sign)[row] - std::max(sign * sales.intervention[row], 0.0);
    }

    const Frame& frame;
    Sales sales;
    int row;
    double price;
};

/// The axes hold every moment's crossing, so they stand still as time plays. Both start at zero, unless
/// prices fall below it.
void setAxes(Chart& chart, const Picture& picture, const std::vector<Crossing>& crossings) {
    Interval prices{0, 0};
    double most = 0;
    for (const Crossing& each : crossings) {
        const Series& price = each.frame.answeredPrice();
        prices = including(including(including(prices, price), price + each.sales.meanTax(-1)),
                           price - each.sales.meanTax(1));
        most = std::max({most, each.sales.gross(1).maxCoeff(), each.sales.gross(-1).maxCoeff()});
    }
    const Market& market = picture.frame->market();
    const double margin = std::max(prices.width(), 0.1 * market.priceLevel) * (prices.min < 0 ? 0.3 : 0.45);
    chart.y.range = {prices.min < 0 ? prices.min - margin : -0.06 * margin, prices.max + margin};
    chart.x.range = {0, 1.4 * (most > 1e-3 * market.volume ? most : market.volume)};
}

struct Visible {
    double length = 0;             ///< As a share of the plot.
    Eigen::Array2d place = {0, 0}; ///< For its label.
};

/// How much of a schedule lies in the plot. Its label goes in the middle of that or, if the curves cross
/// there, toward its upper end.
Visible visiblePartOf(const Schedule& schedule, const Chart& chart) {
    constexpr int samples = 60;
    const Eigen::Array2d size(chart.x.range.width(), chart.y.range.width());
    std::vector<Visible> way; // Each point with the length up to it.
    for (Eigen::Index n = 1; n < schedule.price.size(); ++n) {
        const Eigen::Array2d from(schedule.quantity[n - 1], schedule.price[n - 1]);
        Eigen::Array2d change = Eigen::Array2d(schedule.quantity[n], schedule.price[n]) - from;
        if (change[0] > 2 * chart.x.range.max)
            change *= 2 * chart.x.range.max / change[0]; // A stair without end.
        for (int sample = 0; sample < samples; ++sample)
            if (const Eigen::Array2d at = from + change * (sample + 0.5) / samples;
                chart.x.range.contains(at[0]) && chart.y.range.contains(at[1]))
                way.push_back(
                    {(way.empty() ? 0 : way.back().length) + (change / size).matrix().norm() / samples, at});
    }
    if (way.empty())
        return {};
    const double length = way.back().length;
    const auto at = [&](double share) {
        return std::ranges::lower_bound(way, share * length, {}, &Visible::length)->place;
    };
    const Marker crossing = chart.marker.value_or(Marker{});
    const auto clearance = [&](double share) {
        return ((at(share) - Eigen::Array2d(crossing.x, crossing.y)) / size).matrix().norm();
    };
    const double upper = way.back().place[1] >= way.front().place[1] ? 0.85 : 0.15;
    for (const double share : {0.5, upper, 1 - upper})
        if (clearance(share) > 0.22)
            return {length, at(share)};
    return {length, at(0.5)};
}

/// Far off the plot a point would overflow its pixels.
Curve curveOf(const Schedule& schedule, Curve style, const Chart& chart) {
    style.x = schedule.quantity.min(1e3 * chart.x.range.max);
    style.y = schedule.price;
    return style;
}

/// Among named parties the stretches carry the colours, and an upright demand is that of the load that must
/// be met.
void addWholeCurves(Chart& chart, const Cross& cross, const Scenario& scenario) {
    Curve supply{QObject::tr("Supply"), {}, {}, Ink::Supply, Stroke::Wide};
    Curve demand{QObject::tr("Demand"), {}, {}, Ink::Demand};
    if (scenario.hasParties()) {
        supply.stroke = demand.stroke = Stroke::Thin;
        supply.ink = demand.ink = Ink::Reference;
        supply.listed = demand.listed = false;
    }
    if (const auto load = std::ranges::find(scenario.consumers, "", &PartySpec::curve);
        load != scenario.consumers.end()) {
        const PartyId first{PartyKind::Consumer, static_cast<int>(load - scenario.consumers.begin())};
        const bool isAlone = std::ranges::count(scenario.consumers, "", &PartySpec::curve) == 1;
        demand.ink = inkOf(first, scenario);
        demand.stroke = Stroke::Wide;
        chart.labels.push_back({cross.demand.whole.quantity.minCoeff(), chart.y.range.max,
                                isAlone ? nameOfParty(first, scenario) : QObject::tr("Loads"), demand.ink});
    }
    chart.curves.push_back(curveOf(cross.supply.whole, supply, chart));
    chart.curves.push_back(curveOf(cross.demand.whole, demand, chart));
}

/// Colours each stretch by the party at the margin, and names each party on its longest. `sign` is 1 for the
/// supply and −1 for the demand.
void addStretches(Chart& chart, const MarketSide& side, double sign, const Scenario& scenario) {
    std::map<Ink, std::pair<Visible, QString>> longest;
    for (const MarketSide::Stretch& stretch : side.stretches) {
        const Ink ink = inkOf(stretch.party, scenario);
        if (stretch.tax != 0) {
            const bool isFirst = std::ranges::count(chart.curves, Ink::Treasury, &Curve::ink) == 0;
            chart.curves.push_back(
                curveOf({stretch.schedule.quantity, stretch.schedule.price - sign * stretch.tax},
                        {.name = QObject::tr("Before tax"),
                         .x = {},
                         .y = {},
                         .ink = Ink::Treasury,
                         .stroke = Stroke::Dashed,
                         .listed = isFirst},
                        chart));
        }
        if (stretch.party.kind > PartyKind::Consumer || !(scenario.hasParties() || scenario.hasNamedGroups()))
            continue;
        chart.curves.push_back(curveOf(
            stretch.schedule, {.name = {}, .x = {}, .y = {}, .ink = ink, .stroke = Stroke::Wide}, chart));
        if (const Visible part = visiblePartOf(stretch.schedule, chart);
            part.length > std::max(longest[ink].first.length, 0.04))
            longest[ink] = {part, nameOfParty(stretch.party, scenario)};
    }
    for (const auto& [ink, entry] : longest)
        if (!entry.second.isEmpty() && std::ranges::count(chart.labels, ink, &Label::ink) == 0)
            chart.labels.push_back(
                {entry.first.place[0],
                 std::min(entry.first.place[1] + 0.09 * chart.y.range.width(), chart.y.range.max),
                 entry.second, ink});
}

/// The tax of whoever is at the margin or, where the curve stands upright, the mean of all.
double taxAtTheMargin(const MarketSide& side, const Crossing& crossing, double sign) {
    for (const MarketSide::Stretch& stretch : side.stretches)
        if (Interval{stretch.schedule.price.minCoeff(), stretch.schedule.price.maxCoeff()}.contains(
                crossing.price) &&
            stretch.party.kind != PartyKind::Group)
            return stretch.tax;
    return crossing.sales.meanTax(sign)[crossing.row];
}

/// From what sellers keep to what buyers pay.
void addWedge(Chart& chart, const Cross& cross, const Crossing& crossing) {
    const Interval wedge{crossing.price - taxAtTheMargin(cross.supply, crossing, 1),
                         crossing.price + taxAtTheMargin(cross.demand, crossing, -1)};
    if (std::abs(wedge.width()) < 5e-3 * chart.y.range.width())
        return;
    const double quantity = std::min(crossing.traded(1), crossing.traded(-1));
    chart.curves.push_back({{},
                            Series::Constant(2, quantity),
                            Eigen::Array2d(wedge.min, wedge.max),
                            Ink::Treasury,
                            Stroke::Wide});
    // The rectangle is the revenue only if every unit pays the tax of the last.
    const auto revenueFrom = [&](double sign) {
        return crossing.sales.meanTax(sign)[crossing.row] * crossing.sales.gross(sign)[crossing.row];
    };
    if (const double area = wedge.width() * quantity;
        std::abs(revenueFrom(1) + revenueFrom(-1) - area) < 0.01 * std::abs(area))
        chart.bands.push_back({Eigen::Array2d(0, quantity),
                               Series::Constant(2, wedge.min),
                               Series::Constant(2, wedge.max),
                               Ink::Treasury,
                               {},
                               Band::shaded / 2});
    chart.labels.insert(chart.labels.begin(),
                        {quantity + 0.15 * chart.x.range.width(), wedge.centre(),
                         (wedge.width() > 0 ? QObject::tr("Tax %1") : QObject::tr("Subsidy %1"))
                             .arg(prettyNumber(std::abs(wedge.width()), 3)),
                         Ink::Treasury});
}

/// At a cap or a floor the authority spans the gap between the two curves.
void addIntervention(Chart& chart, const Crossing& crossing) {
    const double sold = crossing.sales.intervention[crossing.row];
    if (std::abs(sold) < 1e-3 * chart.x.range.width())
        return;
    const Eigen::Array2d gap(crossing.traded(1), crossing.traded(-1));
    chart.curves.push_back({{}, gap, Series::Constant(2, crossing.price), Ink::Authority, Stroke::Wide});
    const QString text = sold > 0              ? QObject::tr("Authority sells %1")
                         : crossing.price == 0 ? QObject::tr("Spilled %1")
                                               : QObject::tr("Authority buys %1");
    chart.labels.insert(chart.labels.begin(),
                        {gap.mean(), crossing.price - std::copysign(0.11 * chart.y.range.width(), sold),
                         text.arg(prettyNumber(std::abs(sold), 2)), Ink::Authority});
}

} // namespace

Chart crossChart(const Picture& picture) {
    const Market& market = picture.frame->market();
    std::vector<Crossing> crossings{{*picture.frame, picture.cursor}};
    for (const Ghost& ghost : picture.ghosts)
        crossings.emplace_back(*ghost.frame, picture.cursor);
    const Crossing& now = crossings.front();
    Chart chart{{}, picture.flowAxis(), picture.priceAxis({})};
    chart.x.label = labelWithUnit(QObject::tr("Quantity"), "q", Dimension::Flow, picture.units());
    chart.x.symbol = "q";
    setAxes(chart, picture, crossings);
    chart.badge = {.text = "t = " + prettyNumber(market.timeline.t(now.row)), .givesTime = true};

    // The axis may lag behind during a drag.
    const Interval drawn{chart.y.range.min - chart.y.range.width() / 3,
                         chart.y.range.max + chart.y.range.width() / 3};
    for (std::size_t n = 0; const Ghost& ghost : picture.ghosts) {
        const Cross before = crossings[++n].curves(drawn);
        Curve style = ghost.curve({}, {}, Stroke::Thin);
        chart.curves.push_back(curveOf(before.supply.whole, style, chart));
        style.name = QObject::tr("%1 demand").arg(ghost.name);
        style.listed = false;
        chart.curves.push_back(curveOf(before.demand.whole, style, chart));
    }
    chart.marker = {now.sales.intervention[now.row] < 0 ? now.traded(1) : now.traded(-1), now.price,
                    Ink::Price};
    const Cross cross = now.curves(drawn);
    addWholeCurves(chart, cross, market.scenario);
    addStretches(chart, cross.supply, 1, market.scenario);
    addStretches(chart, cross.demand, -1, market.scenario);
    addBand(chart, market, Eigen::Array2d(0, 2 * chart.x.range.max), chart.y.range);
    addWedge(chart, cross, now);
    addIntervention(chart, now);
    return chart;
}

} // namespace mfg::ui

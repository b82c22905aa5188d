#include "core/analysis/economics/cross.h"
#include "core/edits/response_terms.h"
#include "ui/plots/parties.h"
#include "ui/plots/view_builders.h"
#include "ui/style/controls.h"

#include <map>

namespace mfg::ui {
namespace {

Interval widened(Interval values, double leastWidth) {
    const double half = 0.85 * std::max(values.width(), leastWidth);
    return {values.centre() - half, values.centre() + half};
}

struct Moment {
    int row;
    double price;
    double demand;

    Moment(const Frame& frame, double cursor)
        : row(Scale{0, 1.0 / frame.market().timeline.timeSteps, frame.market().timeline.timeSteps}.nearest(
              cursor)),
          price(frame.answeredPrice()[row]), demand(frame.demand()[row]) {}
};

/// At a cap or a floor the authority spans the gap between the two curves.
void addIntervention(Chart& chart, const Frame& frame, Moment moment) {
    const Market& market = frame.market();
    if (!market.outside.hasBand())
        return;
    const Series outside = frame.supply() - market.supply.total;
    const double sold = (outside - responseIn(market, frame.price(), outside))[moment.row];
    if (std::abs(sold) < 1e-3 * chart.x.range.width())
        return;
    chart.curves.push_back({{},
                            Eigen::Array2d(moment.demand - sold, moment.demand),
                            Series::Constant(2, moment.price),
                            Ink::Authority,
                            Stroke::Wide});
    chart.labels.push_back({moment.demand - sold / 2,
                            moment.price + std::copysign(0.12 * chart.y.range.width(), sold),
                            (sold > 0 ? QObject::tr("Authority sells %1") : QObject::tr("Authority buys %1"))
                                .arg(prettyNumber(std::abs(sold), 2))});
}

/// The response station by station, the cheapest first; or in one piece, if it is not just stations.
std::vector<Curve> sourcesOf(const Scenario& scenario, const Series& times, Series response) {
    const ResponseTerms sum(scenario.response);
    if (!sum.others.empty())
        return {{responseName(scenario), times, response, Ink::Response}};
    std::map<double, double> capacityAtCost;
    for (const Station& station : sum.stations)
        capacityAtCost[plainNumberIn(scenario, station.cost).value_or(0)] +=
            plainNumberIn(scenario, station.capacity).value_or(0);
    std::vector<Curve> sources;
    for (const auto& [cost, capacity] : capacityAtCost) {
        const bool last = sources.size() + 1 == capacityAtCost.size();
        const Series output = last ? response : Series(response.min(capacity));
        sources.push_back(
            {QObject::tr("Station at %1").arg(prettyNumber(cost)), times, output, Ink::Response});
        response -= output;
    }
    return sources;
}

/// What each party sells; below zero it buys.
std::vector<Curve> salesIn(const Frame& frame) {
    const Market& market = frame.market();
    const Series times = stepTimes(frame);
    const Series outside = frame.supply() - market.supply.total;
    const Series response = responseIn(market, frame.price(), outside);
    std::vector<Curve> sales{
        {fixedSupplyName(market.scenario, isLoad(market)), times, market.supply.total, Ink::Supply}};
    if (market.outside.response)
        std::ranges::move(sourcesOf(market.scenario, times, response), std::back_inserter(sales));
    if (market.outside.hasBand())
        sales.push_back({authorityName(), times, outside - response, Ink::Authority});
    for (const Group& group : market.groups)
        sales.push_back({nameOfGroup(market.scenario, group.index), times,
                         -group.size * frame.demandOf(group.index), inkOfGroup(group.index)});
    return sales;
}

void subtractBaseline(std::vector<Bar>& bars, const std::vector<Bar>& before) {
    for (const Bar& old : before) {
        // Groups are known by their names, and the other parties by their colours.
        const auto same = [&](const Bar& bar) {
            return old.ink >= Ink::FirstGroup ? bar.ink >= Ink::FirstGroup && bar.name == old.name
                                              : bar.ink == old.ink;
        };
        auto found = std::ranges::find_if(bars, same);
        if (found == bars.end())
            found = bars.insert(bars.end() - 1, {old.name, 0, Ink::Ghost});
        found->value -= old.value;
    }
}

} // namespace

Chart crossChart(const Picture& picture) {
    const Frame& frame = *picture.frame;
    const Market& market = frame.market();
    const Moment moment(frame, picture.cursor);
    // The axes hold every moment's crossing, so they stand still as time plays.
    Interval prices = including({moment.price, moment.price}, frame.price());
    Interval flows = including(including({moment.demand, moment.demand}, frame.demand()), frame.supply());
    if (picture.baseline) {
        prices = including(prices, picture.baseline->price());
        flows = including(flows, picture.baseline->demand());
    }
    prices = widened(prices, 0.3 * std::max(std::abs(prices.centre()), 0.1 * market.priceLevel));
    Chart chart{{}, picture.flowAxis(), picture.priceAxis({})};
    chart.x.range = widened(flows, 0.3 * market.volume);
    if (!ResponseTerms(market.scenario.response).stations.empty()) { // Room for the whole staircase.
        const Series& foot = market.supply.total;
        const double run = (frame.supply() - foot).maxCoeff();
        chart.x.range = including(
            chart.x.range, Eigen::Array2d(foot.minCoeff() - 0.05 * run,
                                          std::max(foot.mean() + 1.2 * run, foot.maxCoeff() + run / 2)));
    }
    chart.y.range = prices;
    chart.badge = {.text = "t = " + prettyNumber(market.timeline.t(moment.row)), .givesTime = true};

    const Interval drawn = widened(prices, 0); // The axis may lag behind during a drag.
    const auto addSchedules = [&](const Frame& shown, const Curve& supply, const Curve& demand) {
        const Moment then(shown, picture.cursor);
        const Schedule offered = supplySchedule(shown.market(), then.row, drawn);
        const Schedule wanted = demandSchedule(shown.market(), shown.fields, then.row, then.price, drawn);
        for (auto [curve, schedule] : {std::pair{supply, offered}, {demand, wanted}}) {
            curve.x = schedule.quantity;
            curve.y = schedule.price;
            chart.curves.push_back(std::move(curve));
        }
    };
    if (picture.baseline)
        addSchedules(*picture.baseline,
                     {.name = QObject::tr("Baseline"),
                      .x = {},
                      .y = {},
                      .ink = Ink::Ghost,
                      .stroke = Stroke::Thin,
                      .given = true},
                     {.name = QObject::tr("Baseline demand"),
                      .x = {},
                      .y = {},
                      .ink = Ink::Ghost,
                      .stroke = Stroke::Thin,
                      .listed = false,
                      .given = true});
    addSchedules(frame, {QObject::tr("Supply"), {}, {}, Ink::Supply, Stroke::Wide},
                 {QObject::tr("Demand"), {}, {}, Ink::Demand});
    const Interval across = widened(chart.x.range, 0);
    addBand(chart, market, Eigen::Array2d(across.min, across.max), prices);
    addIntervention(chart, frame, moment);
    chart.marker = {moment.demand, moment.price, Ink::Price};
    return chart;
}

Chart tradesChart(const Picture& picture) {
    Chart chart{{}, picture.timeAxis(), picture.flowAxis()};
    chart.y.label = QObject::tr("← buys · sells →");
    chart.stacked = salesIn(*picture.frame);
    const Series times = stepTimes(*picture.frame);
    Series sold = Series::Zero(times.size());
    Series bought = sold;
    const auto sources = static_cast<int>(std::ranges::count(chart.stacked, Ink::Response, &Curve::ink));
    int source = 0;
    for (const Curve& party : chart.stacked) {
        // Stations share a colour, which deepens with their cost, and one entry of the legend.
        const bool responds = party.ink == Ink::Response;
        const int alpha = responds ? Band::solid * (++source * 2 + 1) / (2 * sources + 1) : Band::solid;
        for (Series* pile : {&sold, &bought}) {
            const Series top = *pile + (pile == &sold ? Series(party.y.max(0)) : Series(party.y.min(0)));
            chart.bands.push_back({times, *pile, top, party.ink, {}, alpha});
            *pile = top;
        }
        if (responds && source == sources)
            chart.notes.push_back({responseName(picture.frame->scenario), party.ink, Stroke::Wide});
        else if (!responds && party.y.abs().maxCoeff() > 1e-6 * picture.frame->market().volume)
            chart.notes.push_back({party.name, party.ink, Stroke::Wide});
    }
    double most = std::max(sold.maxCoeff(), -bought.minCoeff());
    if (picture.baseline) {
        Curve before{QObject::tr("Baseline"), stepTimes(*picture.baseline),
                     Series::Zero(picture.baseline->price().size()), Ink::Ghost};
        for (const Curve& party : salesIn(*picture.baseline))
            before.y += party.y.max(0);
        before.given = true;
        most = std::max(most, before.y.maxCoeff());
        chart.curves.push_back(std::move(before));
    }
    chart.y.range = paddedRange({-most, most});
    return chart;
}

Chart gainsChart(const Picture& picture) {
    const Frame& frame = *picture.frame;
    Chart chart{{},
                {labelWithUnit(frame.market().news ? QObject::tr("Expected gain") : QObject::tr("Gain"), {},
                               Dimension::Money, picture.units()),
                 "gain",
                 AxisKind::Quantity,
                 {-1, 1}},
                {{}, {}, AxisKind::Rows}};
    if (const std::optional<std::string> reason = whyNoWelfare(frame.market())) {
        chart.placeholder = QString::fromStdString(*reason);
        return chart;
    }
    const auto welfareIn = [](const FramePtr& shown) {
        return shown && shown->isAnswer() ? shown->report->welfare : std::nullopt;
    };
    const std::optional<Welfare> welfare = welfareIn(picture.frame);
    if (!welfare) {
        chart.placeholder = QObject::tr("Gains are counted once the market clears.");
        return chart;
    }
    chart.bars = gainsOf(*welfare, frame.scenario);
    const auto largest = [&] {
        return std::abs(
            std::ranges::max(chart.bars, {}, [](const Bar& bar) { return std::abs(bar.value); }).value);
    };
    // Less than this is the solver's tolerance, and must look like nothing.
    const double noise = 1e-6 * std::max(largest(), frame.market().timeline.horizon * frame.market().volume *
                                                        frame.market().priceLevel);
    if (const std::optional<Welfare> before = welfareIn(picture.baseline)) {
        subtractBaseline(chart.bars, gainsOf(*before, picture.baseline->scenario));
        chart.x.label = labelWithUnit(QObject::tr("Change in gain"), {}, Dimension::Money, picture.units());
        chart.x.symbol = "change";
        if (const auto worth = worthOfIntervention(frame.source(), picture.baseline->source())) {
            chart.bars.back().value -= *worth;
            chart.bars.insert(chart.bars.end() - 1,
                              {QObject::tr("Its goods, at the old price"), -*worth, Ink::Ghost});
        }
        chart.bars.back().name =
            chart.bars.back().value < -noise ? QObject::tr("Net loss") : QObject::tr("Net gain");
    } else if (picture.baseline) {
        chart.badge = {QObject::tr("The baseline has no gains")};
    }
    for (Bar& bar : chart.bars)
        bar.value = std::abs(bar.value) < noise ? 0 : bar.value;
    const double reach = 1.1 * std::max(largest(), 1e3 * noise);
    chart.x.range = {-reach, reach};
    return chart;
}

} // namespace mfg::ui

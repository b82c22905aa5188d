#include "ui/plots/parties.h"
#include "ui/plots/view_builders.h"
#include "ui/style/controls.h"

#include <span>

namespace mfg::ui {
namespace {

/// What each party sells; below zero it buys.
std::vector<Curve> salesIn(const Frame& frame) {
    const Market& market = frame.market();
    std::vector<Curve> curves;
    for (const Sales::Of& each : frame.sales().parties) {
        const bool spills = each.party.kind == PartyKind::Authority && market.outside.band.min == 0 &&
                            each.sold.maxCoeff() <= tolerance::atRest * market.volume;
        curves.push_back(
            {spills ? QObject::tr("Spilled") : nameOfParty(each.party, market.scenario, isLoad(market)),
             stepTimes(frame), each.sold, inkOf(each.party, market.scenario)});
    }
    return curves;
}

/// Those with names are known by them, and the other parties by their colours.
bool isSameParty(const Bar& a, const Bar& b) {
    return a.ink >= Ink::FirstGroup ? b.ink >= Ink::FirstGroup && a.name == b.name : a.ink == b.ink;
}

std::optional<Welfare> welfareIn(const FramePtr& shown) {
    return shown && shown->isAnswer() ? shown->report->welfare : std::nullopt;
}

/// Marks on each bar the change that it has in a further baseline. The bars must already be changes.
void markBaseline(Chart& chart, const Ghost& ghost) {
    const std::optional<Welfare> welfare = welfareIn(ghost.frame);
    if (!welfare)
        return;
    const std::vector<Bar> gains = gainsOf(*welfare, ghost.frame->scenario);
    for (Bar& bar : chart.bars) {
        const auto own = std::ranges::find_if(
            gains, [&](const Bar& other) { return isSameParty(bar, other) || bar.name == other.name; });
        bar.marks.push_back({ghost.name,
                             (own == gains.end() ? 0 : own->value) - (bar.level.value_or(0) - bar.value),
                             ghost.ink});
    }
    chart.notes.push_back({ghost.name, ghost.ink, Stroke::Wide});
}

/// Turns levels into changes, and keeps the levels beside them.
void subtractBaseline(std::vector<Bar>& bars, const std::vector<Bar>& before) {
    for (Bar& bar : bars)
        bar.level = bar.value;
    for (const Bar& old : before) {
        auto found = std::ranges::find_if(bars, [&](const Bar& bar) { return isSameParty(old, bar); });
        if (found == bars.end())
            found = bars.insert(bars.end() - 1, {old.name, 0, Ink::Ghost, 0});
        found->value -= old.value;
    }
}

/// Beyond what can be read, the smallest become one bar. The last is the total.
void poolTheSmallest(std::vector<Bar>& bars) {
    constexpr std::size_t mostBars = 16;
    if (bars.size() <= mostBars)
        return;
    Bar others{QObject::tr("%1 others").arg(bars.size() - mostBars + 1), 0, Ink::Ghost};
    while (bars.size() >= mostBars) {
        const auto smallest = std::min_element(bars.begin(), bars.end() - 1, [](const Bar& a, const Bar& b) {
            return std::abs(a.value) < std::abs(b.value);
        });
        others.value += smallest->value;
        for (std::size_t n = 0; n < smallest->marks.size(); ++n) {
            if (n == others.marks.size())
                others.marks.push_back(smallest->marks[n]);
            else
                others.marks[n].value += smallest->marks[n].value;
        }
        if (smallest->level)
            others.level = others.level.value_or(0) + *smallest->level;
        bars.erase(smallest);
    }
    bars.insert(bars.end() - 1, others);
}

double longestOf(const std::vector<Bar>& bars) {
    double most = 0;
    for (const Bar& bar : bars) {
        most = std::max(most, std::abs(bar.value));
        for (const Bar::Mark& mark : bar.marks)
            most = std::max(most, std::abs(mark.value));
    }
    return most;
}

QString describeRefills(const Report& report) {
    QStringList parts;
    const Scenario& scenario = report.market().scenario;
    for (int group = 0; const Summary::OfGroup& found : report.solution.summary.groups) {
        if (found.leftoverWorth)
            parts << (scenario.groupCount() > 1 ? nameOfGroup(scenario, group) + ' ' : "") +
                         prettyNumber(*found.leftoverWorth, 3);
        ++group;
    }
    return parts.isEmpty() ? QString()
                           : QObject::tr("Worth of leftovers: %1 %2")
                                 .arg(parts.join(", "),
                                      QString::fromStdString(scenario.units.symbolOf(Dimension::Price)));
}

} // namespace

Chart tradesChart(const Picture& picture) {
    Chart chart{{}, picture.timeAxis(), picture.flowAxis()};
    chart.y.label = QObject::tr("← buys · sells →");
    constexpr std::size_t mostNamed = 12; // Hovering names them all.
    chart.stacked = salesIn(*picture.frame);
    const Series times = stepTimes(*picture.frame);
    Series sold = Series::Zero(times.size());
    Series bought = sold;
    for (const Curve& party : chart.stacked) {
        for (Series* pile : {&sold, &bought}) {
            const Series top = *pile + (pile == &sold ? Series(party.y.max(0)) : Series(party.y.min(0)));
            chart.bands.push_back({times, *pile, top, party.ink, {}, Band::solid});
            *pile = top;
        }
        if (party.y.abs().maxCoeff() > 1e-6 * picture.frame->market().volume &&
            chart.notes.size() < mostNamed)
            chart.notes.push_back({party.name, party.ink, Stroke::Wide});
    }
    double most = std::max(sold.maxCoeff(), -bought.minCoeff());
    for (const Ghost& ghost : picture.ghosts) {
        Curve before = ghost.curve(stepTimes(*ghost.frame), ghost.frame->sales().gross(1));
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
    const std::optional<Welfare> welfare = welfareIn(picture.frame);
    if (!welfare) {
        chart.placeholder = QObject::tr("Gains are counted once the market clears.");
        return chart;
    }
    chart.bars = gainsOf(*welfare, frame.scenario);
    // Less than this is the solver's tolerance, and must look like nothing.
    const double noise =
        1e-6 * std::max(longestOf(chart.bars),
                        frame.market().timeline.horizon * frame.market().volume * frame.market().priceLevel);
    std::optional<Key> unsettledBy = welfare->unsettledBy;
    if (const std::optional<Welfare> before = welfareIn(picture.baseline())) {
        unsettledBy = unsettledBy ? unsettledBy : before->unsettledBy;
        subtractBaseline(chart.bars, gainsOf(*before, picture.baseline()->scenario));
        chart.x.label = labelWithUnit(QObject::tr("Change in gain"), {}, Dimension::Money, picture.units());
        chart.x.symbol = "change";
        for (const Ghost& ghost : std::span(picture.ghosts).subspan(1))
            markBaseline(chart, ghost);
        if (picture.ghosts.size() > 1)
            chart.notes.insert(chart.notes.begin(), {QObject::tr("From %1").arg(picture.ghosts.front().name),
                                                     picture.ghosts.front().ink, Stroke::Thin});
        const double net = chart.bars.back().value;
        chart.bars.back().name = net < -noise  ? QObject::tr("Net loss")
                                 : net > noise ? QObject::tr("Net gain")
                                               : QObject::tr("Total");
    } else if (picture.baseline()) {
        chart.badge = {QObject::tr("The baseline has no gains")};
    }
    poolTheSmallest(chart.bars);
    chart.caption = describeRefills(*frame.report);
    if (unsettledBy) {
        chart.bars.pop_back();
        chart.caption =
            QObject::tr("No total until %1 is set").arg(QString::fromStdString(pathOf(*unsettledBy)));
    }
    for (Bar& bar : chart.bars) {
        bar.value = std::abs(bar.value) < noise ? 0 : bar.value;
        if (bar.level && std::abs(*bar.level) < noise)
            bar.level = 0;
    }
    const double reach = 1.1 * std::max(longestOf(chart.bars), 1e3 * noise);
    chart.x.range = {chart.bars.back().marks.empty() ? -reach : -3 * reach, reach};
    return chart;
}

} // namespace mfg::ui

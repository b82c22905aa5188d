#include "core/analysis/fitting/agreement.h"
#include "ui/plots/branches.h"
#include "ui/plots/view_builders.h"
#include "ui/style/controls.h"

#include <span>

namespace mfg::ui {
namespace {

Curve asGiven(Curve curve, bool given = true) {
    curve.given = given;
    return curve;
}

/// Where the price keeps one value through each time step, so do the flows, and lines between the rows would
/// mislead.
void drawAsStepsIfConstant(std::span<Curve> curves, const Frame& frame) {
    if (!frame.isAnswer() || !frame.report->priceIsStepped)
        return;
    for (Curve& curve : curves)
        if (curve.x.size() == frame.price().size())
            curve.heldUntil = frame.market().timeline.horizon;
}

/// Widens a range to every iteration's values, so that the axis holds still while they are replayed.
Interval overAllIterations(Interval range, const Frame& frame, const Series Trades::*tried) {
    if (frame.isAnswer())
        return range;
    for (const auto& iteration : frame.log.iterations)
        range = including(range, iteration->trial.*tried);
    return range;
}

/// The prices tried before the one on show, the older the fainter.
void addEarlierPrices(Chart& chart, const Frame& frame, const Series& times) {
    constexpr int remembered = 8;
    const int present = frame.position.iteration + (frame.position.phase == Phase::PriceMoves ? 1 : 0);
    for (int n = std::max(0, present - remembered); n < present; ++n)
        chart.curves.push_back({.name = {},
                                .x = times,
                                .y = frame.log[n].trial.price,
                                .ink = Ink::Price,
                                .stroke = Stroke::Thin,
                                .listed = false,
                                .opacity = 0.55 * std::pow(0.75, present - 1 - n)});
    chart.notes.push_back({QObject::tr("Tried before"), Ink::Price, Stroke::Hairline});
}

void addArrows(Chart& chart, const Series& times, const Series& price, const Series& next) {
    constexpr int count = 14;
    const Series move = next - price;
    const double longest = std::max(move.abs().maxCoeff(), 0.03 * chart.y.range.width());
    for (int n = 0; n < count; ++n) {
        Eigen::Index k = 0;
        (times - chart.x.range.min - chart.x.range.width() * (n + 0.5) / count).abs().minCoeff(&k);
        if (std::abs(move[k]) > 0.08 * longest)
            chart.arrows.push_back({times[k], price[k], move[k] / longest});
    }
}

/// All that is offered, or with `sign` = −1 all that is wanted. Producers and consumers each count on their
/// own side.
Series flowIn(const Frame& frame, double sign) {
    if (frame.scenario.hasParties())
        return frame.sales().gross(sign);
    return sign > 0 ? frame.supply() : frame.demand();
}

/// The first `share` of a curve.
Curve drawnUpTo(Curve curve, double share) {
    const auto count = static_cast<Eigen::Index>(std::ceil(share * static_cast<double>(curve.x.size())));
    curve.x.conservativeResize(count);
    curve.y.conservativeResize(count);
    return curve;
}

/// Where taxes part them from the market's price.
void addPricesAfterTax(Chart& chart, const Frame& frame) {
    if (!frame.isAnswer())
        return;
    if (const Series tax = frame.report->sales.meanTax(-1); (tax != 0).any())
        chart.curves.push_back({QObject::tr("Buyers pay"), stepTimes(frame), frame.price() + tax,
                                Ink::Treasury, Stroke::Dashed});
    if (const Series tax = frame.report->sales.meanTax(1); (tax != 0).any())
        chart.curves.push_back({QObject::tr("Sellers get"), stepTimes(frame), frame.price() - tax,
                                Ink::Treasury, Stroke::Dotted});
}

void addOtherPrices(Chart& chart, const Picture& picture) {
    const Frame& frame = *picture.frame;
    const Series times = stepTimes(frame);
    if (frame.isAnswer() && frame.report->exactPrice) { // During a search it would give the end away.
        const bool walled = frame.report->exact && !frame.market().agents().isOpen();
        chart.curves.push_back(asGiven({walled ? QObject::tr("If no walls") : QObject::tr("Exact"), times,
                                        *frame.report->exactPrice, Ink::Reference,
                                        frame.market().news ? Stroke::Dotted : Stroke::Dashed},
                                       walled));
    }
    if (frame.outlook())
        chart.curves.push_back(
            {QObject::tr("Foresight"), times, frame.outlook()->foresightPrice, Ink::Worth, Stroke::Thin});
    if (const auto& check = picture.findings.check.result; check && check->price.size() == times.size())
        chart.curves.push_back({QObject::tr("Check"), times, check->price, Ink::Impact, Stroke::Dotted});
    if (const auto& equilibrium = picture.findings.equilibrium.result) {
        const Grid& grid = equilibrium->log.market->agents().grid;
        chart.curves.push_back({QObject::tr("Equilibrium"), grid.times(grid.timeSteps),
                                equilibrium->log.last().price, Ink::Reference, Stroke::Dashed});
        chart.curves.back().role = Role::Subject;
        if (equilibrium->summary.failed())
            chart.badge = {QObject::tr("Equilibrium not converged"), true};
    }
}

} // namespace

Chart priceChart(const Picture& picture) {
    const Frame& frame = *picture.frame;
    const Series times = stepTimes(frame);
    Chart chart{{}, picture.timeAxis(), {}};
    for (const Ghost& ghost : picture.ghosts) {
        const std::size_t first = chart.curves.size();
        addGhostBranches(chart, ghost);
        chart.curves.push_back(ghost.curve(stepTimes(*ghost.frame), ghost.frame->price()));
        drawAsStepsIfConstant(std::span(chart.curves).subspan(first), *ghost.frame);
    }

    if (const Observations observed(frame.scenario.observedPrice, picture.grid().horizon);
        observed.times.size() > 0)
        chart.curves.push_back(observedCurve(observed));
    const std::size_t others = chart.curves.size();
    Series price = frame.price();
    if (frame.position.phase == Phase::PriceMoves)
        price += picture.reveal * (frame.followingPrice() - price);
    const bool posted = frame.market().postedPrice.has_value();
    if (!frame.isAnswer() && !posted)
        addEarlierPrices(chart, frame, times);
    chart.curves.push_back(
        asGiven({posted ? QObject::tr("Posted") : QObject::tr("Price"), times, price, Ink::Price}, posted));
    chart.curves.back().role = posted ? Role::Drawable : Role::Subject;
    chart.takesAGuess = true;
    const bool branches = frame.market().news && !posted;
    if (branches)
        addBranches(chart, frame);
    addPricesAfterTax(chart, frame);
    addOtherPrices(chart, picture);
    drawAsStepsIfConstant(std::span(chart.curves).subspan(others), frame);
    Interval values = overAllIterations(rangeOfCurves(chart.curves), frame, &Trades::price);
    if (posted && frame.report) // Leaves room to draw a better price.
        values = including(values, frame.report->solution.summary.nextPrice());
    if (frame.outlook()) // The fan is the same for every seed, so the axis holds still as paths are redrawn.
        for (const SupplyPath& path : frame.outlook()->fan)
            values = including(including(values, path.price), path.foresightPrice);
    const double near =
        std::max(values.width(), 0.2 * std::abs(values.centre())); // A bound far off would flatten the price.
    addBand(chart, frame.market(), times, {values.min - near, values.max + near});
    for (const Handle& bound : chart.handles)
        values = including(values, Series::Constant(1, bound.place));
    chart.y = picture.priceAxis(values);
    if (branches)
        addForks(chart, frame.market());
    if (!frame.isAnswer() && picture.progressOf(Phase::Imbalance) > 0)
        addArrows(chart, times, price, frame.followingPrice());
    return chart;
}

Chart marketChart(const Picture& picture) {
    const Frame& frame = *picture.frame;
    const Series times = stepTimes(frame);
    const Series supply = flowIn(frame, 1);
    const Series demand = flowIn(frame, -1);
    Chart chart{{}, picture.timeAxis(), picture.flowAxis()};
    chart.takesAGuess = true;
    for (const Ghost& ghost : picture.ghosts)
        chart.curves.push_back(ghost.curve(stepTimes(*ghost.frame), flowIn(*ghost.frame, 1)));
    const bool answers = static_cast<bool>(frame.market().outside);
    if (answers && frame.scenario.hasFixedSupply())
        chart.curves.push_back(asGiven({QObject::tr("Fixed supply"), times, frame.market().supply.total,
                                        Ink::Supply, Stroke::Dashed})
                                   .as(Role::Drawable));
    chart.curves.push_back(
        asGiven({QObject::tr("Supply"), times, supply, Ink::Supply, Stroke::Wide}, !answers)
            .as(Role::Drawable));
    chart.curves.push_back(drawnUpTo({QObject::tr("Demand"), times, demand, Ink::Demand, Stroke::Thin},
                                     picture.progressOf(Phase::Forward))
                               .as(Role::Subject));
    drawAsStepsIfConstant(chart.curves, frame);
    if (const double shown = picture.progressOf(Phase::Imbalance); shown > 0)
        chart.bands = gapsBetween(times, supply, supply + shown * (demand - supply));
    chart.y.range = paddedRange(frame.scenario.hasParties()
                                    ? including(rangeOfCurves(chart.curves), Series::Zero(1))
                                    : overAllIterations(rangeOfCurves(chart.curves), frame, &Trades::demand));
    return chart;
}

Chart splitChart(const Picture& picture) {
    Chart chart{{}, picture.timeAxis(), picture.priceAxis({})};
    if (!picture.findings.split.result) {
        chart.placeholder = QObject::tr("Working…");
        return chart;
    }
    const Frame& frame = *picture.findings.split.result->frame;
    const int group = std::min(picture.subject, frame.market().groupCount() - 1);
    const PriceSplit& split = picture.findings.split.result->groups[static_cast<std::size_t>(group)];
    const Series times = stepTimes(frame);
    for (const Ghost& ghost : picture.ghosts)
        chart.curves.push_back(ghost.curve(stepTimes(*ghost.frame), ghost.frame->answeredPrice()));
    chart.curves.push_back({QObject::tr("Worth"), times, split.marginalValue, Ink::Worth, Stroke::Dashed});
    chart.curves.push_back(
        {frame.market().group(group).largestTax > 0 ? QObject::tr("Impact and tax") : QObject::tr("Impact"),
         times, split.marginalImpact, Ink::Impact, Stroke::Thin});
    if (const Interval reach = frame.market().group(group).reach;
        std::isfinite(reach.min) || std::isfinite(reach.max))
        chart.curves.push_back(
            {QObject::tr("Limits"), times, split.shadowOfLimits, Ink::Guess, Stroke::Dotted});
    chart.curves.push_back({QObject::tr("Price"), times, frame.answeredPrice(), Ink::Price});
    chart.y = picture.priceAxis(rangeOfCurves(chart.curves));
    return chart;
}

Chart priceAgainstSupplyChart(const Picture& picture) {
    const Frame& frame = *picture.frame;
    const Series supply = flowIn(frame, 1);
    Chart chart;
    for (const Ghost& ghost : picture.ghosts)
        chart.curves.push_back(ghost.curve(flowIn(*ghost.frame, 1), ghost.frame->price()));
    chart.curves.push_back({QObject::tr("Price"), supply, frame.price(), Ink::Price});
    const int step =
        Scale{0, 1.0 / picture.grid().timeSteps, picture.grid().timeSteps}.nearest(picture.cursor);
    chart.marker = {supply[step], frame.price()[step], Ink::Price};
    chart.x = picture.axis(QObject::tr("Supply"), "Q", Dimension::Flow,
                           paddedRange(rangeOfCurves(chart.curves, &Curve::x)));
    if (picture.units().symbolOf(Dimension::Flow).empty())
        chart.x.shortLabel = QObject::tr("Supply");
    chart.y = picture.priceAxis(overAllIterations(rangeOfCurves(chart.curves), frame, &Trades::price));
    return chart;
}

Chart convergenceChart(const Picture& picture) {
    const Frame& frame = *picture.frame;
    const auto curveOf = [](const IterationLog& log, const std::function<double(const Iteration&)>& quantity,
                            Curve style) {
        // A logarithmic axis has no place for zero, which a rejected trial gives as its price change.
        std::vector<double> x;
        std::vector<double> y;
        for (int n = 0; n < log.size(); ++n) {
            if (quantity(log[n]) > 0) {
                x.push_back(n + 1);
                y.push_back(quantity(log[n]));
            }
        }
        style.x = Eigen::Map<Series>(x.data(), std::ssize(x));
        style.y = Eigen::Map<Series>(y.data(), std::ssize(y));
        return style;
    };
    Chart chart;
    double last = std::max(2, frame.log.size());
    for (const Ghost& ghost : picture.ghosts) {
        chart.curves.push_back(curveOf(ghost.frame->log, &Iteration::shortfall, ghost.curve({}, {})));
        last = std::max(last, 1.0 * ghost.frame->log.size());
    }
    const double tolerance = frame.scenario.solver.tolerance.value();
    chart.curves.push_back({QObject::tr("Tolerance"), Eigen::Array2d(1, last), Series::Constant(2, tolerance),
                            Ink::Reference, Stroke::Dotted});
    chart.curves.push_back(curveOf(frame.log, &Iteration::priceChange,
                                   {QObject::tr("Price change"), {}, {}, Ink::Price, Stroke::Dashed}));
    chart.curves.push_back(
        curveOf(frame.log, &Iteration::shortfall,
                {frame.iteration().training ? QObject::tr("Exploitability") : QObject::tr("Imbalance"),
                 {},
                 {},
                 Ink::Impact}));
    if (const std::optional<Training>& training = frame.iteration().training)
        chart.caption = QObject::tr("Loss %1: the agents' mean cost without payments")
                            .arg(prettyNumber(training->loss, 6));
    if (frame.iteration().shortfall() > 0)
        chart.marker = {frame.position.iteration + 1.0, frame.iteration().shortfall(), Ink::Impact};
    const Interval values = rangeOfCurves(chart.curves);
    chart.x = {
        QObject::tr("Iteration"), QObject::tr("iteration"), AxisKind::Count, {1 - 0.04 * last, 1.04 * last}};
    chart.y = {QObject::tr("Largest size"), "", AxisKind::Logarithmic, {values.min / 10, values.max * 10}};
    return chart;
}

} // namespace mfg::ui

#include "ui/plots/views.h"

#include "ui/plots/cover.h"
#include "ui/plots/view_builders.h"
#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

using Form = ViewInfo::Form;

// In the order of the enum.
constexpr auto viewTable = std::to_array<ViewInfo>({
    {View::Price, "Price ϖ(t)",
     "What a unit costs at each time. It settles where the agents together take exactly the supply.",
     Dimension::Price, priceChart},
    {View::Market, "Supply and demand",
     "What is offered for each agent, and what the average agent buys at this price. Demand above supply is "
     "a shortage; below it, a surplus.",
     Dimension::Flow, marketChart},
    {View::Cross, "The cross",
     "What would be sold and what would be bought at each price at the cursor's time, if all other prices "
     "stayed. They meet at the market's price. Each stretch has the colour of whoever is at the margin.",
     Dimension::Price, crossChart, Form::AtCursor},
    {View::Trades, "Who buys and who sells",
     "Sellers are stacked above zero and buyers below. When the market clears, the two stacks mirror each "
     "other.",
     Dimension::Flow, tradesChart},
    {View::Gains, "Who gains",
     "What each party earns or enjoys, less all that it pays and bears. Payments cancel in the total. Pin a "
     "baseline to see each change beside its level.",
     Dimension::Money, gainsChart},
    {View::Measure, "A measure against a slider",
     "A number such as a profit, as one slider runs through its range and the others stay. The dot is the "
     "market on show; drag it.",
     Dimension::None, measureChart},
    {View::Density, "Density m(x, t)",
     "Where the crowd is: the brighter, the more agents hold that much at that time. Each line is the path "
     "of one agent, who stands for a tenth of the crowd.",
     Dimension::Density, densityChart, Form::FieldMap},
    {View::Value, "Value u(x, t), a cost",
     "The least that an agent who holds x at the time t must still pay until the end. It is a cost, so lower "
     "is better. Lines join places of equal cost.",
     Dimension::Money, valueChart, Form::FieldMap},
    {View::Rate, "Trading rate a(x, t)",
     "How fast an agent who holds x at the time t does best to buy (red) or sell (blue).", Dimension::Flow,
     rateChart, Form::FieldMap},
    {View::DensityProfile, "Density at the cursor",
     "How the crowd is spread over holdings at one time. Hover over another plot to choose the time.",
     Dimension::Density, densityProfileChart, Form::AtCursor},
    {View::ValueProfile, "Value at the cursor",
     "The cost still to pay at one time, by holdings. Where it falls steeply, one more unit is worth much.",
     Dimension::Money, valueProfileChart, Form::AtCursor},
    {View::RateProfile, "Trading rate at the cursor",
     "How fast agents buy at one time, by holdings. Below zero they sell.", Dimension::Flow, rateProfileChart,
     Form::AtCursor},
    {View::PriceByIteration, "Price by iteration",
     "Each row is a price that the search tried, from the first at the bottom to the answer at the top.",
     Dimension::Price, priceByIterationChart},
    {View::Convergence, "Convergence",
     "How the gap between demand and supply, and the moves of the price, shrink as the search goes on.",
     Dimension::None, convergenceChart},
    {View::Split, "Price = impact + worth",
     "The price pays for two things: what one more unit is worth to hold, less the market impact of buying "
     "it.",
     Dimension::Price, splitChart},
    {View::PriceAgainstSupply, "Price against supply",
     "Each moment's price against that moment's supply. The dot is at the cursor's time.", Dimension::Price,
     priceAgainstSupplyChart, Form::AtCursor},
    {View::Response, "Response of the price to supply",
     "How the price at the time t changes if one more unit is supplied at the time s.", Dimension::Price,
     responseChart},
    {View::ErrorByStep, "Error against step",
     "How far each method's price is from the true one, as the grid gets finer toward the left.",
     Dimension::Share, errorByStepChart},
    {View::ErrorByTime, "Error against time taken", "What accuracy each method buys with a given wait.",
     Dimension::Share, errorByTimeChart},
    {View::AgentHistogram, "N agents over the density",
     "What a few single agents hold, beside the endless crowd that they were drawn from.", Dimension::Density,
     agentHistogramChart, Form::AtCursor, Experiment::FiniteAgents},
    {View::AgentDemand, "Demand of N agents",
     "What a few single agents buy on average, at the price that clears the endless crowd.", Dimension::Flow,
     agentDemandChart, Form::Plain, Experiment::FiniteAgents},
    {View::AgentMiss, "Miss against N", "By how much the demand of N agents misses the supply, as N grows.",
     Dimension::Flow, agentMissChart, Form::Plain, Experiment::FiniteAgents},
    {View::PriceFan, "Fan of prices", "This path's price among those that other luck would have brought.",
     Dimension::Price, priceFanChart, Form::Plain, Experiment::RandomSupply},
    {View::SupplyFan, "Fan of supplies", "This path's supply among those that other luck would have brought.",
     Dimension::Flow, supplyFanChart, Form::Plain, Experiment::RandomSupply},
});

static_assert(viewTable.size() == viewNames.size());

/// A plot makes one point, so by default it has at most four kinds of line.
void leaveOutOptionalLines(Chart& chart, bool allLines) {
    constexpr std::ptrdiff_t mostKinds = 4;
    std::ptrdiff_t excess =
        std::ranges::count_if(chart.curves, &Curve::isListed) + std::ssize(chart.notes) - mostKinds;
    chart.hasMoreLines = excess > 0 && chart.curve(Role::Optional) != nullptr;
    for (auto curve = chart.curves.end(); !allLines && excess > 0 && curve != chart.curves.begin();) {
        if ((--curve)->role == Role::Optional) {
            curve = chart.curves.erase(curve);
            --excess;
        }
    }
}

/// Whatever keeps the picture from being the plain answer to the scenario, the gravest first.
Badge badgeOf(View view, const Picture& picture) {
    const Frame& frame = *picture.frame;
    if (picture.outOfDate)
        return {QObject::tr("Out of date"), true};
    if (needOf(view) == Need::Study)
        return {};
    if (!frame.isAnswer())
        return {.text = QObject::tr("Iteration %1").arg(frame.position.iteration + 1),
                .givesIteration = true};
    const bool preview = frame.fidelity == Fidelity::Preview;
    if (frame.report->solution.summary.failed())
        return {preview ? QObject::tr("Preview, not converged") : QObject::tr("Not converged"), true};
    return {preview ? QObject::tr("Preview") : QString()};
}

} // namespace

std::span<const ViewInfo> allViews() {
    return viewTable;
}

const ViewInfo& viewInfo(View view) {
    return viewTable.at(static_cast<std::size_t>(view));
}

QString titleOf(View view) {
    return QObject::tr(viewInfo(view).title);
}

QString titleOf(View view, const Units& units) {
    if (view != View::Price || units.good.empty())
        return titleOf(view);
    return QObject::tr("Price of %1").arg(QString::fromStdString(excerpt(units.good)).simplified());
}

QString explanationOf(View view, const Units& units) {
    return explanationOf(titleOf(view, units), QObject::tr(viewInfo(view).meaning),
                         units.describe(viewInfo(view).dimension));
}

QString titleOf(Experiment experiment) {
    return QObject::tr(infoOf(experiment).title);
}

QString fileNameOf(View view) {
    return QString::fromStdString(std::string(nameOf(view)));
}

bool showsOneGroup(View view) {
    return (view >= View::Density && view <= View::RateProfile) || view == View::Split ||
           view == View::AgentHistogram;
}

bool applies(View view, const Scenario& scenario) {
    const std::optional<Experiment> experiment = viewInfo(view).experiment;
    if (experiment == Experiment::RandomSupply && isSetUp(scenario, Experiment::Auction))
        return false; // A posted price has no fan.
    return !experiment || isSetUp(scenario, *experiment);
}

std::array<View, 4> overviewOf(const Scenario& scenario) {
    return scenario.hasCrowd() ? overviewViews
                               : std::array{View::Price, View::Cross, View::Trades, View::Gains};
}

std::array<View, 4> viewsFor(Experiment experiment, const Scenario& scenario) {
    std::array<View, 4> views = infoOf(experiment).views;
    if (isSetUp(scenario, Experiment::Auction))
        views[1] = View::Market;
    return views;
}

std::optional<std::array<View, 4>> viewsWantedBy(const Scenario& scenario) {
    const std::vector<Experiment> experiments = experimentsIn(scenario);
    if (experiments.empty() && scenario.lesson.views.empty() && scenario.hasCrowd())
        return std::nullopt;
    std::array<View, 4> views =
        experiments.empty() ? overviewOf(scenario) : viewsFor(experiments.back(), scenario);
    std::ranges::copy(scenario.lesson.views, views.begin());
    return views;
}

Chart buildChart(View view, const Picture& picture) {
    if (!picture.frame)
        return {titleOf(view), {}, {}};
    if (showsOneGroup(view) && !picture.frame->scenario.hasCrowd()) {
        Chart empty{titleOf(view), picture.timeAxis(), {{}, {}, AxisKind::Rows}};
        empty.placeholder = QObject::tr("Nobody stores in this market. Add ▸ Batteries brings a crowd.");
        return empty;
    }
    Chart chart = viewInfo(view).build(picture);
    chart.title = titleOf(view, picture.units());
    if (showsOneGroup(view) && picture.frame->scenario.hasNamedGroups())
        chart.title += ": " + nameOfGroup(picture.frame->scenario, picture.group());
    if (const auto experiment = viewInfo(view).experiment;
        experiment && !isSetUp(picture.frame->scenario, *experiment)) {
        chart.curves.clear();
        chart.placeholder = picture.outOfDate
                                ? QObject::tr("Nothing to show yet.")
                                : QObject::tr("Choose Lessons ▸ %1 to see this.").arg(titleOf(*experiment));
    }
    if (view == View::Measure)
        chart.title = QObject::tr("%1 against %2")
                          .arg(chart.y.symbol, chart.x.label.left(1).toLower() + chart.x.label.mid(1));
    leaveOutOptionalLines(chart, picture.allLines);
    applyCoverAndGuess(chart, picture);
    chart.faded = chart.faded || picture.outOfDate;
    if (const Badge badge = badgeOf(view, picture); !badge.text.isEmpty())
        chart.badge = {chart.badge.text.isEmpty() ? badge.text : badge.text + " · " + chart.badge.text,
                       badge.alarming || chart.badge.alarming, false,
                       badge.givesIteration && chart.badge.text.isEmpty()};
    return chart;
}

} // namespace mfg::ui

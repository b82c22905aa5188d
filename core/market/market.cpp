#include "core/market/market.h"

#include "core/market/feasibility.h"
#include "core/market/initial_mass.h"
#include "core/market/quadrature.h"
#include "core/scenario/limits.h"

namespace mfg {
namespace {

std::span<const TimeCut> cutsOf(const Model& model, Stepping stepping) {
    return stepping == Stepping::OnEvents ? std::span(model.events.cuts) : std::span<const TimeCut>();
}

Series priceOnSteps(const Market& market, Key key) {
    return market.steps->spreadByDepth(
        valuesOnSpans(Evaluator(Formula(key, market.scenario)), market.steps->spans(), market.centred));
}

Series postedPriceOnSteps(const Market& market) {
    if (market.scenario.uses(Key::PostedFormula))
        return priceOnSteps(market, Key::PostedFormula);
    const Polyline samples{market.scenario.postedPrice.times.get(), market.scenario.postedPrice.values.get()};
    return market.steps->spreadByDepth(samples.onSpans(market.steps->spans(), market.centred));
}

void followSupply(const Market& market, Group& group) {
    const StepTree& steps = *market.steps;
    group.unavoidableRate.resize(steps.size());
    Series inflow(steps.size());
    for (int k = 0; k < steps.size(); ++k) {
        const Interval others = market.offers.range(k);
        const TradeConstraints& constraints = group.constraintsOn(k);
        group.unavoidableRate[k] = constraints.allowed(
            std::clamp(constraints.rateFor(0), group.share * (market.supplyOnSteps[k] + others.min),
                       group.share * (market.supplyOnSteps[k] + others.max)));
        inflow[k] = constraints.inflowAt(group.unavoidableRate[k]);
    }
    group.meanHoldings = accumulateHoldings(group.grid, group.initialMass, steps.expectedOnRows(inflow));
}

/// All but its costs.
Group discretiseGroup(const Market& market, GroupModel model, const std::stop_token& stop) {
    model.grid.spaceSteps = market.gridSize.spaceSteps;
    Series mass = sampleInitialMass(model.density, model.grid, market.centred, stop);
    std::vector<TradeConstraints> constraints =
        model.frictions.onSpans(market.steps->spans(), market.centred);
    Group group{std::move(model), market.steps, market.centred, std::move(mass), std::move(constraints)};
    followSupply(market, group);
    return group;
}

} // namespace

double Market::nodes() const {
    double sum = 0;
    for (const Group& each : groups)
        sum += each.size > 0 ? static_cast<double>(each.nodes(each.padding())) : 0;
    return sum;
}

double nodesOn(const Model& model, GridSize size, Stepping stepping) {
    return model.groupCount() * (size.spaceSteps + 1.0) *
           StepTree::sizeFor(model.timeline, model.news, size.timeSteps, cutsOf(model, stepping));
}

Market discretise(Model model, GridSize size, Stepping stepping, const std::stop_token& stop) {
    Market market{std::move(model), size, stepping, {}, {}, {}, {}, {}, {}};
    market.steps = std::make_shared<const StepTree>(market.timeline, market.news, size.timeSteps,
                                                    cutsOf(market, stepping));
    const StepTree& steps = *market.steps;
    market.supplyOnSteps =
        steps.spreadByDepth(SupplyCurve(*market.supplyCurve).onSpans(steps.spans(), market.centred, stop)) +
        steps.spread(market.supply.surprises) + market.shocksOn(steps, !market.centred, stop);
    market.offers = OfferSchedule(market.outside, market.steps, market.centred, stop);
    std::int64_t nodes = 0;
    for (const GroupModel& own : market.groupModels) {
        Group& group = market.groups.emplace_back(discretiseGroup(market, own, stop));
        const Padding padding = group.isOpen() ? startingPadding(market.scenario, group) : Padding{};
        if (nodes += group.nodes(padding); nodes > limits::gridNodes)
            throw oversizedGrid(own.grid, "at least " + roughly(static_cast<double>(nodes) / 1e6, 5) +
                                              " million nodes in all groups and histories together; the "
                                              "limit is 20 million grid nodes.");
        group.costs = sampleCostsOf(group, padding, stop);
    }
    if (!trimmed(market.scenario.solver.initialPrice).empty())
        market.initialPrice = priceOnSteps(market, Key::InitialPrice);
    if (market.postedPrice)
        market.postedOnSteps = market.outside.withinBand(postedPriceOnSteps(market));
    return market;
}

Market buildMarket(const Scenario& scenario, const std::stop_token& stop, Stepping stepping) {
    Model model = buildModel(scenario, stop);
    const GridSize size = model.resultGrid();
    // A grid near the limit keeps its even steps, and the estimate of its error says what they miss.
    if (!model.centred ||
        2 * nodesOn(model, size, stepping) > limits::gridNodes + nodesOn(model, size, Stepping::Even))
        stepping = Stepping::Even;
    Market market = discretise(std::move(model), size, stepping, stop);
    if (const std::optional<InputError> refusal = whyCannotClear(market))
        throw InputError(*refusal);
    return market;
}

Market withExtraSupply(Market market, const Series& atRows, const Series& overRows) {
    market.supply.total += atRows;
    market.supply.atStarts += market.rows->spread(atRows);
    market.supplyOnSteps += market.steps->spread(overRows);
    for (Group& group : market.groups)
        followSupply(market, group);
    return market;
}

Market withRegularisedImpacts(Market market, double share) {
    for (Group& group : market.groups)
        if (group.regularisation > 0)
            group.impact = Impact(Formula({Key::Impact, group.index}, market.scenario), group.rates,
                                  group.reach, share * group.regularisation);
    return market;
}

// These two change the model too, so that other grids start from what this one has learnt.

Market withCosts(Market market, int group, std::shared_ptr<const SampledCosts> costs) {
    const auto index = static_cast<std::size_t>(group);
    const double cells = market.gridSize.spaceSteps;
    market.groupModels.at(index).followed = {-costs->padding.left / cells, costs->padding.right / cells};
    market.groups[index].costs = std::move(costs);
    return market;
}

Market withViolationPenalty(Market market, int group, double penalty) {
    const auto index = static_cast<std::size_t>(group);
    market.groups.at(index).violationPenalty = market.groupModels[index].violationPenalty = penalty;
    return market;
}

} // namespace mfg

#include "core/solve/semi_lagrangian/replay.h"

#include "core/market/cancellation.h"
#include "core/market/large_field.h"
#include "core/solve/each_group.h"
#include "core/solve/response/best_response.h"
#include "core/solve/semi_lagrangian/rows.h"

#include <algorithm>

namespace mfg {
namespace {

/// Adds up the shares' densities. The control is their running mean, weighted by mass, so it keeps the
/// first share's rate wherever nobody is.
void addShare(Fields& fields, BestResponse& response, double weight, const Group& group) {
    const Grid& grid = group.grid;
    const int offset = fields.padding.left - response.padding().left;
    Series allRates(response.nodes());
    response.moveForward([&](const Moment& moment) {
        const Population& agents = moment.population;
        auto density =
            fields.density.row(moment.step).segment(offset + agents.first(), agents.count()).transpose();
        const auto added = agents.mass() * (weight / grid.dx());
        density += added;
        if (!moment.move || (weight == 1 && fields.inflow.size() == 0))
            return;
        const TradeConstraints terms = group.constraintsOn(moment.step);
        auto rates = allRates.head(agents.count());
        ratesOfMoves(terms, group.ratePerCell(moment.step), moment.move + agents.first(), rates.data(),
                     agents.count());
        if (fields.inflow.size() > 0)
            fields.inflow[moment.step] +=
                weight *
                (((rates.max(0) * terms.efficiency + rates.min(0) * (1 / terms.efficiency)) * agents.mass())
                     .sum() -
                 terms.usage);
        auto control =
            fields.control.row(moment.step).segment(offset + agents.first(), agents.count()).transpose();
        if (weight < 1)
            control += (rates - control) * (added / density.max(1e-300));
    });
}

Fields replayMixture(const Market& market, int index, const IterationLog& log, int valueFrom,
                     std::vector<Share> shares, const std::stop_token& stop) {
    const Group& group = market.group(index);
    const Grid& grid = group.grid;
    const Padding padding = log[valueFrom].paddingOf(index);
    const int columns = grid.columns(padding);
    const StepTree& steps = *market.steps;
    Fields fields{padding,
                  allocateField(steps.sizeWithEnds(), columns),
                  allocateField(steps.sizeWithEnds(), columns),
                  allocateField(steps.size(), columns),
                  false,
                  index,
                  Series::Zero(market.plain ? 0 : steps.size())};

    auto response = std::make_optional<BestResponse>(group, log.costs(index), padding, stop);
    response->planBackward(log[valueFrom].trialPrice, &fields.value);
    fields.meanCost = response->meanCost();
    for (int k = 0; k < steps.sizeWithEnds(); ++k) {
        throwIfStopped(stop);
        fields.density.row(k).setZero();
        if (k < steps.size())
            ratesOfMoves(group.constraintsOn(k), group.ratePerCell(k), response->moves().row(k).data(),
                         fields.control.row(k).data(), columns);
    }

    // The plan just made is used first, if it has a share.
    std::ranges::stable_sort(shares, {}, [&](const Share& share) { return share.iteration != valueFrom; });
    for (const Share& share : shares) {
        const Iteration& source = log[share.iteration];
        if (source.paddingOf(index) != response->padding())
            response.emplace(group, log.costs(index), source.paddingOf(index), stop);
        if (share.iteration != valueFrom)
            response->planBackward(source.trialPrice);
        addShare(fields, *response, share.weight, group);
    }
    return fields;
}

} // namespace

Fields replay(const IterationLog& log, int iteration, const std::stop_token& stop, int group) {
    if (log.working)
        return fieldsOnRows(log, replay(*log.working, iteration, stop, group), log[iteration].demandOf(group),
                            stop);
    if (const auto& snapshot = log[iteration].snapshot)
        return snapshot->fields(*log.market, stop);
    return replayMixture(*log.market, group, log, log[iteration].valueFrom, log[iteration].shares, stop);
}

Fields replayTrial(const IterationLog& log, int iteration, const std::stop_token& stop, int group) {
    if (log.working)
        return fieldsOnRows(log, replayTrial(*log.working, iteration, stop, group),
                            log[iteration].trialDemandOf(group), stop);
    if (log[iteration].snapshot)
        return replay(log, iteration, stop);
    return replayMixture(*log.market, group, log, iteration, {{iteration, 1}}, stop);
}

FieldSet replayAll(const IterationLog& log, int iteration, const std::stop_token& stop,
                   decltype(&replay) passes) {
    std::vector<std::shared_ptr<const Fields>> fields(log.market->groups.size());
    forEachGroup(*log.market, [&](int group) {
        fields[static_cast<std::size_t>(group)] =
            std::make_shared<const Fields>(passes(log, iteration, stop, group));
    });
    return FieldSet(std::move(fields));
}

Fields answerPrice(const Market& market, const Series& price, const std::stop_token& stop) {
    auto pass = std::make_shared<Iteration>();
    pass->trialPrice = price;
    pass->paddings = {market.agents().costs->padding};
    return replayMixture(market, 0, {{}, latticesOf(market), {pass}}, 0, {{0, 1}}, stop);
}

} // namespace mfg

#include "core/solve/semi_lagrangian/replay.h"

#include "core/market/cancellation.h"
#include "core/market/large_field.h"
#include "core/market/parallel.h"
#include "core/solve/response/best_response.h"
#include "core/solve/response/open_boundary.h"
#include "core/solve/response/refill.h"
#include "core/solve/semi_lagrangian/resampled_fields.h"

namespace mfg {
namespace {

/// Adds a share's density. The control is the shares' running mean, weighted by mass, so it keeps the first
/// share's rate wherever nobody is.
void addShare(Fields& fields, BestResponse& response, double weight) {
    const Group& group = response.group();
    const int offset = fields.padding.left - group.padding().left;
    Series allRates(group.columns());
    const Series holdings = group.grid.holdings(group.padding());
    response.moveForward([&](const CrowdAtStep& crowd) {
        const Population& agents = crowd.population;
        auto density =
            fields.density.row(crowd.step).segment(offset + agents.first(), agents.count()).transpose();
        const auto added = agents.mass() * (weight / group.grid.dx());
        density += added;
        if (!crowd.move)
            return;
        const TradeConstraints& constraints = group.constraintsOn(crowd.step);
        auto rates = allRates.head(agents.count());
        ratesOfMoves(group, crowd.step, crowd.move, agents.first(), agents.count(), rates.data());
        const double traded =
            ((rates.max(0) * constraints.heldPerTraded(1) + rates.min(0) * constraints.heldPerTraded(-1)) *
             agents.mass())
                .sum();
        const double held = constraints.decay == 0 ? 0 : agents.mean(holdings.data());
        fields.inflow[crowd.step] += weight * (traded - constraints.at(held).usage) *
                                     group.keptTimeOf(crowd.step) / group.steps->dtOf(crowd.step);
        auto control =
            fields.control.row(crowd.step).segment(offset + agents.first(), agents.count()).transpose();
        if (weight < 1)
            control += (rates - control) * (added / density.max(1e-300));
    });
}

/// The value and the control at a price, with no agents yet.
Fields plannedFields(BestResponse& response, const GroupPrices& price, const std::stop_token& stop) {
    const Group& group = response.group();
    const StepTree& steps = *group.steps;
    const int columns = group.columns();
    Fields fields{group.padding(),
                  allocateField(steps.sizeWithEnds(), columns),
                  allocateField(steps.sizeWithEnds(), columns),
                  allocateField(steps.size(), columns),
                  false,
                  group.index,
                  Series::Zero(steps.size()),
                  price.leftoverWorth};
    response.planBackward(price, &fields.value);
    for (int k = 0; k < steps.sizeWithEnds(); ++k) {
        throwIfStopped(stop);
        fields.density.row(k).setZero();
        if (k < steps.size())
            ratesOfMoves(group, k, response.moves().row(k).data(), 0, columns, fields.control.row(k).data());
    }
    return fields;
}

Fields replayOnRows(const IterationLog& log, const SchemeSolution& solution, const Trades& onRows, int group,
                    const std::stop_token& stop) {
    return resampledFields(replay(solution, group, stop), solution, *log.market, onRows.demandOf(group),
                           stop);
}

} // namespace

Fields answerPrice(const Group& group, const GroupPrices& price, const std::stop_token& stop) {
    BestResponse response(group, stop);
    Fields fields = plannedFields(response, price, stop);
    addShare(fields, response, 1);
    return fields;
}

Fields replay(const SchemeSolution& solution, int group, const std::stop_token& stop) {
    const Strategy& best = *solution.best;
    if (best.market->group(group).size == 0) { // It took no part in the search, and only answers its price.
        Group empty = best.market->group(group);
        const GroupPrices prices = withRefill(empty, best.trades.price, stop);
        widenToHold(empty, prices, stop);
        return answerPrice(empty, prices, stop);
    }
    auto response = std::make_optional<BestResponse>(best.market->group(group), stop);
    Fields fields = plannedFields(*response, best.pricesFor(group), stop);
    // The plan just made is used first, if it has a share.
    std::vector<Share> shares = solution.shares;
    std::ranges::stable_sort(shares, {}, [&](const Share& share) { return share.strategy != solution.best; });
    for (const Share& share : shares) {
        if (const Group& own = share.strategy->market->group(group); &own != &response->group())
            response.emplace(own, stop);
        if (share.strategy != solution.best)
            response->planBackward(share.strategy->pricesFor(group));
        addShare(fields, *response, share.weight);
    }
    return fields;
}

Fields replay(const IterationLog& log, int iteration, const std::stop_token& stop, int group) {
    const Iteration& own = log[iteration];
    return own.scheme ? replayOnRows(log, *own.scheme, own, group, stop)
                      : own.snapshot->fields(*log.market, stop);
}

Fields replayTrial(const IterationLog& log, int iteration, const std::stop_token& stop, int group) {
    const Iteration& own = log[iteration];
    return own.scheme ? replayOnRows(log, SchemeSolution::of(own.scheme->tried), own.trial, group, stop)
                      : own.snapshot->fields(*log.market, stop);
}

FieldSet replayAll(const IterationLog& log, int iteration, const std::stop_token& stop,
                   decltype(&replayTrial) passes) {
    std::vector<std::shared_ptr<const Fields>> fields(log.market->groups.size());
    parallelFor(log.market->groupCount(), [&](int group) {
        fields[static_cast<std::size_t>(group)] =
            std::make_shared<const Fields>(passes(log, iteration, stop, group));
    });
    return FieldSet(std::move(fields));
}

} // namespace mfg

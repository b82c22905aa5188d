#include "core/solve/semi_lagrangian/replay.h"

#include "core/market/cancellation.h"
#include "core/market/large_field.h"
#include "core/solve/response/best_response.h"
#include "core/solve/semi_lagrangian/rows.h"

#include <algorithm>

namespace mfg {
namespace {

/// Adds up the shares' densities. The control is their running mean, weighted by mass, so it keeps the
/// first share's rate wherever nobody is.
void addShare(Fields& fields, BestResponse& response, double weight, const Grid& grid) {
    const int offset = fields.padding.left - response.padding().left;
    const double ratePerCell = grid.dx() / grid.dt();
    response.moveForward([&](const Moment& moment) {
        const Population& agents = moment.population;
        auto density =
            fields.density.row(moment.step).segment(offset + agents.first(), agents.count()).transpose();
        const auto added = agents.mass() * (weight / grid.dx());
        density += added;
        if (moment.move && weight < 1) {
            auto control =
                fields.control.row(moment.step).segment(offset + agents.first(), agents.count()).transpose();
            control += (agents.occupied(moment.move) * ratePerCell - control) * (added / density.max(1e-300));
        }
    });
}

Fields replayMixture(const Market& market, const History& history, int valueFrom, std::vector<Share> shares,
                     const std::stop_token& stop) {
    const Grid& grid = market.agents().grid;
    const Padding padding = history[valueFrom].padding;
    const int columns = grid.columns(padding);
    Fields fields{padding, allocateField(grid.timeSteps + 1, columns),
                  allocateField(grid.timeSteps + 1, columns), allocateField(grid.timeSteps, columns)};

    auto response = std::make_optional<BestResponse>(market.agents(), history.lattice, padding, stop);
    response->planBackward(history[valueFrom].trialPrice, &fields.value);
    for (int k = 0; k <= grid.timeSteps; ++k) {
        throwIfStopped(stop);
        fields.density.row(k).setZero();
        if (k < grid.timeSteps)
            fields.control.row(k) = response->moves().row(k) * (grid.dx() / grid.dt());
    }

    // The plan just made is used first, if it has a share.
    std::ranges::stable_sort(shares, {}, [&](const Share& share) { return share.iteration != valueFrom; });
    for (const Share& share : shares) {
        const Iteration& source = history[share.iteration];
        if (source.padding != response->padding())
            response.emplace(market.agents(), history.lattice, source.padding, stop);
        if (share.iteration != valueFrom)
            response->planBackward(source.trialPrice);
        addShare(fields, *response, share.weight, grid);
    }
    return fields;
}

} // namespace

Fields replay(const History& history, int iteration, const std::stop_token& stop) {
    if (history.working)
        return fieldsOnRows(history, replay(*history.working, iteration, stop), history[iteration].demand,
                            stop);
    if (const auto& snapshot = history[iteration].snapshot)
        return snapshot->fields(*history.market, stop);
    return replayMixture(*history.market, history, history[iteration].valueFrom, history[iteration].shares,
                         stop);
}

Fields replayTrial(const History& history, int iteration, const std::stop_token& stop) {
    if (history.working)
        return fieldsOnRows(history, replayTrial(*history.working, iteration, stop),
                            history[iteration].trialDemand, stop);
    if (history[iteration].snapshot)
        return replay(history, iteration, stop);
    return replayMixture(*history.market, history, iteration, {{iteration, 1}}, stop);
}

Fields answerPrice(const Market& market, const Series& price, const std::stop_token& stop) {
    auto pass = std::make_shared<Iteration>();
    pass->trialPrice = price;
    pass->padding = market.agents().lattice->padding;
    return replayMixture(market, {{}, market.agents().lattice, {pass}}, 0, {{0, 1}}, stop);
}

} // namespace mfg

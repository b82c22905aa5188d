#include "core/solve/network/network_fields.h"

#include "core/market/cancellation.h"
#include "core/market/large_field.h"
#include "core/solve/response/backward_step.h"
#include "core/solve/response/forward_step.h"

namespace mfg::network {
namespace {

/// The wishes are smooth, so this many places across the lattice give them all.
constexpr int probeCount = 257;

Field leastCosts(const Group& group, const Series& price, const std::stop_token& stop) {
    const Grid& grid = group.grid;
    const Lattice& lattice = *group.lattice;
    const int nodes = grid.columns(lattice.padding);
    Field value = allocateField(grid.timeSteps + 1, nodes);
    value.row(grid.timeSteps) = lattice.terminal;
    BackwardStep step(group.impact, grid.dx(), grid.dt(), nodes);
    Series move(nodes);
    for (int k = grid.timeSteps - 1; k >= 0; --k) { // The holding cost by the trapezoid rule.
        throwIfStopped(stop);
        const Series next =
            value.row(k + 1) + grid.dt() / 2 * lattice.potentialAt(std::min(k + 1, grid.timeSteps - 1));
        const Series half = lattice.potentialAt(k) / 2;
        step(price[k], {next.data(), half.data(), value.row(k).data(), move.data()});
    }
    return value;
}

} // namespace

Series meanHoldingsOf(const Stage& stage, const Market& market) {
    return accumulateHoldings(market.agents().grid, market.agents().initialMass,
                              stage.pathsOf(market.supply.stray()).supply.col(0));
}

Fields fieldsOf(const Pricer& pricer, const Market& market, const std::stop_token& stop) {
    const Stage& stage = pricer.stage();
    const Group& group = market.agents();
    const Grid& grid = group.grid;
    const Padding padding = group.lattice->padding;
    const int nodes = grid.columns(padding);
    const SupplyPaths path = stage.pathsOf(market.supply.stray());
    const Series mean = meanHoldingsOf(stage, market);
    Fields fields{padding, leastCosts(group, pricer.along(market.supply.stray()).stepPrice, stop),
                  allocateField(grid.timeSteps + 1, nodes), allocateField(grid.timeSteps, nodes)};

    Policy policy(pricer.weights(), grid.timeSteps, 1, probeCount);
    policy.read(stage.signalsOf(path));
    const Series probes =
        Series::LinSpaced(probeCount, grid.x(-padding.left), grid.x(grid.spaceSteps + padding.right));
    Population agents(group, padding);
    for (int k = 0;; ++k) {
        throwIfStopped(stop);
        fields.density.row(k).setZero();
        fields.density.row(k).segment(agents.first(), agents.count()) = agents.mass() / grid.dx();
        if (k == grid.timeSteps)
            return fields;
        const Columns<1> wishes =
            policy.wishes(k, ((probes - mean[k]) / stage.spread).cast<float>().transpose());
        const Series rates = Series::NullaryExpr(nodes, [&](Eigen::Index i) {
            const double place = static_cast<double>(i) * (probeCount - 1) / (nodes - 1);
            const int below = std::min(static_cast<int>(place), probeCount - 2);
            return stage.wishSize *
                   std::lerp(double{wishes[below]}, double{wishes[below + 1]}, place - below);
        });
        const Series besides = rates - agents.mean(rates.data());
        fields.control.row(k) = besides + market.supply.total[k];
        Series move = (besides + path.supply(k, 0)) / group.ratePerCell(k);
        agents.steer(move, path.supply(k, 0) / group.ratePerCell(k));
        agents.advance(move.data());
    }
}

} // namespace mfg::network

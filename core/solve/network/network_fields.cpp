#include "core/solve/network/network_fields.h"

#include "core/market/between_nodes.h"
#include "core/market/cancellation.h"
#include "core/market/large_field.h"
#include "core/solve/response/backward_step.h"

namespace mfg::network {
namespace {

/// The wishes are smooth, so this many places across the padded grid give them all.
constexpr int probeCount = 257;

Field leastCosts(const Group& group, const Series& price, const std::stop_token& stop) {
    const Grid& grid = group.grid;
    const SampledCosts& costs = *group.costs;
    const int nodes = grid.columns(costs.padding);
    Field value = allocateField(grid.timeSteps + 1, nodes);
    value.row(grid.timeSteps) = costs.terminal;
    BackwardStep step(group.impact, grid.dx(), grid.dt(), nodes);
    Series move(nodes);
    for (int k = grid.timeSteps - 1; k >= 0; --k) { // The holding cost by the trapezoid rule.
        throwIfStopped(stop);
        const Series next =
            value.row(k + 1) + grid.dt() / 2 * costs.potentialAt(std::min(k + 1, grid.timeSteps - 1));
        const Series half = costs.potentialAt(k) / 2;
        step(price[k], {next.data(), half.data(), value.row(k).data(), move.data()});
    }
    return value;
}

/// The initial cells as parcels whose edges follow the rates. Sharing mass among nodes at each step instead
/// would blur it, and gather a needle wherever agents rest. Places count cells from the padded grid's first
/// node.
class Parcels {
public:
    Parcels(const Series& mass, int firstNode, int nodes)
        : mass_(mass), last_(nodes - 1),
          edges_(Series::LinSpaced(mass.size() + 1, 0, static_cast<double>(mass.size())) +
                 (firstNode - 0.5)) {}

    /// `move` is given at the nodes, and is shifted to have this mean.
    void advance(const Series& move, double meanMove) {
        const Series moves =
            edges_.unaryExpr([&](double edge) { return BetweenNodes(edge, move.size()).in(move); });
        const Eigen::Index count = mass_.size();
        edges_ += moves + (meanMove - (mass_ * (moves.head(count) + moves.tail(count))).sum() / 2);
    }

    /// With the same total and mean.
    Series massAtNodes() const {
        Series shares = Series::Zero(static_cast<int>(last_) + 1);
        for (Eigen::Index n = 0; n < mass_.size(); ++n) {
            const double from = std::clamp(std::min(edges_[n], edges_[n + 1]), 0.0, last_);
            const double to = std::clamp(std::max(edges_[n], edges_[n + 1]), 0.0, last_);
            for (int cell = cellOf(from); mass_[n] > 0 && cell <= cellOf(to); ++cell) {
                const Interval piece{std::max<double>(from, cell), std::min<double>(to, cell + 1)};
                const double mass = mass_[n] * (to > from ? piece.width() / (to - from) : 1);
                BetweenNodes(piece.centre(), shares.size()).deposit(mass, shares);
            }
        }
        return shares;
    }

private:
    int cellOf(double place) const { return static_cast<int>(std::min(place, last_ - 1)); }

    const Series& mass_;
    double last_;
    Series edges_;
};

} // namespace

Series meanHoldingsOf(const TrainingMarket& stage, const Market& market) {
    return accumulateHoldings(market.agents().grid, market.agents().initialMass,
                              stage.pathsOf(market.supply.deviation()).supply.col(0));
}

Fields fieldsOf(const Pricer& pricer, const Market& market, const std::stop_token& stop) {
    const TrainingMarket& stage = pricer.stage();
    const Group& group = market.agents();
    const Grid& grid = group.grid;
    const Padding padding = group.padding();
    const int nodes = grid.columns(padding);
    const SupplyPaths path = stage.pathsOf(market.supply.deviation());
    const Series mean = meanHoldingsOf(stage, market);
    Fields fields{padding, leastCosts(group, pricer.along(market.supply.deviation()).stepPrice, stop),
                  allocateField(grid.timeSteps + 1, nodes), allocateField(grid.timeSteps, nodes)};

    Policy policy(pricer.weights(), grid.timeSteps, 1, probeCount);
    policy.read(stage.signalsOf(path));
    const Series probes =
        Series::LinSpaced(probeCount, grid.x(-padding.left), grid.x(grid.spaceSteps + padding.right));
    Parcels agents(group.initialMass, padding.left, nodes);
    Series mass = Series::Zero(nodes);
    mass.segment(padding.left, group.initialMass.size()) = group.initialMass;
    for (int k = 0;; ++k) {
        throwIfStopped(stop);
        fields.density.row(k) = mass / grid.dx();
        if (k == grid.timeSteps)
            return fields;
        const Columns<1> wishes =
            policy.wishes(k, ((probes - mean[k]) / stage.spread).cast<float>().transpose());
        const Series rates = stage.wishSize * resampledEvenly(wishes.transpose().cast<double>(), nodes);
        const Series besides = rates - (mass * rates).sum();
        fields.control.row(k) = besides + market.supply.total[k];
        agents.advance((besides + path.supply(k, 0)) / group.ratePerCell(k),
                       path.supply(k, 0) / group.ratePerCell(k));
        mass = agents.massAtNodes();
    }
}

} // namespace mfg::network

#include "core/solve/variational/problem.h"

#include "core/scenario/limits.h"

#include <numeric>

namespace mfg::variational {
namespace {

Field potentialOf(const Market& market, const SampledCosts& costs) {
    const Grid& grid = market.agents().grid;
    Field potential(grid.timeSteps + 1, grid.columns(costs.padding));
    for (int k = 0; k <= grid.timeSteps; ++k)
        potential.row(k) = costs.potentialAt(std::min(k, grid.timeSteps - 1));
    if (!market.agents().potential.dependsOnTime())
        return potential;
    // The market has not been checked at the horizon; where V fails there, the step before stands in.
    Evaluator cost(market.agents().potential);
    const Series atHorizon =
        grid.holdings(costs.padding).unaryExpr([&](double x) { return cost.unchecked(x, grid.horizon); });
    if ((atHorizon.abs() <= limits::magnitude).all())
        potential.row(grid.timeSteps) = atHorizon;
    return potential;
}

} // namespace

Problem::Problem(const Market& market, const SampledCosts& costs, const std::stop_token& stop)
    : grid(market.agents().grid), padding(costs.padding), initialMass(Series::Zero(cells())),
      meanSupply(
          SupplyCurve(*market.supplyCurve).meansOver(grid, 1e-8 * market.agents().typicalRate(), 16, stop)),
      potential(potentialOf(market, costs)), terminal(costs.terminal), holdingCost(potential * grid.dt()) {
    initialMass.segment(padding.left, grid.columns()) = market.agents().initialMass;
    holdingCost.row(0).setZero();
    holdingCost.row(steps()) = holdingCost.row(steps()) / 2 + terminal.transpose();
    holdingCost.colwise() -= Series(holdingCost.rowwise().minCoeff());

    const Impact& impact = market.agents().impact;
    const double rate = market.agents().typicalRate();
    const double tradingCost = grid.horizon * ((impact.cost(rate) + impact.cost(-rate)) / 2 - impact.cost(0));
    costScale = tradingCost + (holdingCost.matrix() * initialMass.matrix()).sum();
}

MoveCost::MoveCost(const Market& market)
    : impact_(market.agents().impact), dx_(market.agents().grid.dx()), dt_(market.timeline.dt()),
      atRest_(impact_.cost(0)), briskMove_(market.agents().typicalRate() * dt_ / dx_),
      briskCurvature_((slope(briskMove_) - slope(-briskMove_)) / (2 * briskMove_)) {}

double MoveCost::curvature(double move, double marginalValue, double best, double blur) const {
    if (impact_.quadratic())
        return briskCurvature_;
    const double nearby = blur * briskMove_ + 1e-9 * (briskMove_ + std::abs(best));
    const double chord = std::abs(move - best) > nearby
                             ? (slope(move) - marginalValue) / (move - best)
                             : (slope(best + nearby) - slope(best - nearby)) / (2 * nearby);
    return std::clamp(chord, 1e-10 * briskCurvature_, 1e7 * briskCurvature_);
}

double MoveCost::restrained(double marginalValue, double from, double furthest) const {
    if (impact_.quadratic())
        return marginalValue;
    const double reach = std::abs(furthest - from) + 1e-3 * briskMove_;
    const double best = bestMove(marginalValue).rate;
    return std::abs(best - from) > reach ? slope(from + std::copysign(reach, best - from)) : marginalValue;
}

Field edgeMassOf(const Field& mass) {
    const Eigen::Index steps = mass.rows() - 1;
    const Eigen::Index edges = mass.cols() - 1;
    return (mass.topLeftCorner(steps, edges) + mass.topRightCorner(steps, edges) +
            mass.bottomLeftCorner(steps, edges) + mass.bottomRightCorner(steps, edges)) /
           4;
}

Field spreadToCells(const Field& onEdges) {
    Field framed = Field::Zero(onEdges.rows() + 2, onEdges.cols() + 2);
    framed.block(1, 1, onEdges.rows(), onEdges.cols()) = onEdges;
    return edgeMassOf(framed);
}

Field cumulativeOf(const Field& mass) {
    Field cumulative(mass.rows(), mass.cols() - 1);
    for (Eigen::Index k = 0; k < mass.rows(); ++k)
        std::partial_sum(&mass(k, 0), &mass(k, 0) + cumulative.cols(), &cumulative(k, 0));
    return cumulative;
}

} // namespace mfg::variational

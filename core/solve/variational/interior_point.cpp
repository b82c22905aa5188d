#include "core/solve/variational/interior_point.h"

#include "core/market/cancellation.h"

namespace mfg::variational {
namespace {

constexpr int mostCorrectors = 2;
constexpr double shareOfWayToBound = 0.9;

auto afterStart(const Field& field) {
    return field.bottomRows(field.rows() - 1);
}

bool isFinite(const Point& point) {
    return std::isfinite(point.mass.sum() + point.flux.sum() + point.marginalValue.sum() + point.slack.sum() +
                         point.price.sum());
}

} // namespace

InteriorPoint::InteriorPoint(const Market& market, const Problem& problem, const std::stop_token& stop)
    : problem_(problem), moveCost_(market), stop_(stop), system_(problem.steps(), problem.edges(), stop) {
    const int steps = problem.steps();
    const double worthAtRest = moveCost_.slope(0);
    const double slack = 10 * (problem.costScale + problem.holdingCost.rowwise().mean().sum()) / steps;
    point_ = {Field::Constant(steps + 1, problem.cells(), 1.0 / problem.cells()),
              Field::Zero(steps, problem.edges()), Field::Constant(steps, problem.edges(), worthAtRest),
              Field::Constant(steps, problem.cells(), slack), Series::Constant(steps, -worthAtRest)};
    point_.slack += afterStart(problem.holdingCost);
    findBestMoves();
}

void InteriorPoint::findBestMoves() {
    edgeMass_ = edgeMassOf(point_.mass);
    gain_.resizeLike(edgeMass_);
    stiffness_.move.resizeLike(edgeMass_);
    for (Eigen::Index e = 0; e < edgeMass_.size(); ++e) {
        if (e % 4096 == 0)
            throwIfStopped(stop_);
        const Trade best = moveCost_.bestMove(point_.marginalValue(e));
        stiffness_.move(e) = best.rate;
        gain_(e) = best.gain;
    }
}

void InteriorPoint::linearise() {
    // Early steps are long, so they see the impact blurred.
    curvature_.resizeLike(edgeMass_);
    for (int k = 0; k < problem_.steps(); ++k) {
        throwIfStopped(stop_);
        for (int j = 0; j < problem_.edges(); ++j)
            curvature_(k, j) =
                moveCost_.curvature(point_.flux(k, j) / edgeMass_(k, j), point_.marginalValue(k, j),
                                    stiffness_.move(k, j), infeasibility_);
    }
    stiffness_.edge = curvature_ / edgeMass_;
    stiffness_.cell = point_.slack / afterStart(point_.mass);
}

// The Lagrangian's derivative in the potential, at every time but the first.
Field InteriorPoint::imbalance(const Field& marginalValue, const Series& price, const Field& gain,
                               const Field& slack) const {
    const Field perMass = afterStart(problem_.holdingCost) - afterStart(spreadToCells(gain)) - slack;
    const Field perFlux = marginalValue.colwise() + price;
    Field result = perMass.leftCols(problem_.edges()) - perMass.rightCols(problem_.edges()) - perFlux;
    result.topRows(problem_.steps() - 1) += afterStart(perFlux);
    return result;
}

Point InteriorPoint::changeFor(const Field& potentialChange, const Series& priceChange,
                               const Aim& aim) const {
    Point change;
    change.mass = Field::Zero(problem_.steps() + 1, problem_.cells());
    change.mass.leftCols(problem_.edges()) = potentialChange;
    change.mass.rightCols(problem_.edges()) -= potentialChange;
    change.mass.row(0) = aim.feasibleShare * (problem_.initialMass.transpose() - point_.mass.row(0));
    change.flux = potentialChange.topRows(problem_.steps()) - afterStart(potentialChange);
    change.marginalValue = stiffness_.edge * (point_.flux + change.flux - aim.extraFlux -
                                              stiffness_.move * (edgeMass_ + edgeMassOf(change.mass)));
    change.slack =
        aim.product / afterStart(point_.mass) - point_.slack - stiffness_.cell * afterStart(change.mass);
    change.price = priceChange;
    return change;
}

Point InteriorPoint::direction(const Aim& aim, int rounds) const {
    const int steps = problem_.steps();
    const Series unmet = problem_.meanSupply / problem_.ratePerMove() - point_.flux.rowwise().sum();
    Field potentialChange = Field::Zero(steps + 1, problem_.edges());
    potentialChange.row(0) =
        aim.feasibleShare * cumulativeOf(problem_.initialMass.transpose() - point_.mass.row(0));
    Point change = changeFor(potentialChange, Series::Zero(steps), aim);
    // A second round removes the rounding error of the first.
    for (int round = 0; round < rounds; ++round) {
        throwIfStopped(stop_);
        Unknowns rightSide{-imbalance(point_.marginalValue + change.marginalValue,
                                      point_.price + change.price,
                                      gain_ + stiffness_.move * change.marginalValue + aim.extraGain,
                                      point_.slack + change.slack),
                           change.flux.rowwise().sum() - aim.feasibleShare * unmet};
        for (int k = 1; k < steps; ++k)
            rightSide.sums[k] += rightSide.sums[k - 1];
        const Unknowns solved = system_.solve(rightSide);
        potentialChange.bottomRows(steps) += solved.edges;
        // The multiplier of a sum is the rise in the price across its time.
        double rise = 0;
        for (int k = steps - 1; k >= 0; --k) {
            rise += solved.sums[k];
            change.price[k] -= rise;
        }
        change = changeFor(potentialChange, change.price, aim);
    }
    return change;
}

double InteriorPoint::longestStep(const Point& change) const {
    return 1 / std::max({1e-3, (-afterStart(change.mass) / afterStart(point_.mass)).maxCoeff(),
                         (-change.slack / point_.slack).maxCoeff()});
}

Field InteriorPoint::productAfter(const Point& change, double step) const {
    return (afterStart(point_.mass) + step * afterStart(change.mass)) * (point_.slack + step * change.slack);
}

InteriorPoint::Aim InteriorPoint::chooseAim(double aimedGap) const {
    const Field none = Field::Zero(problem_.steps(), problem_.edges());
    const Point predictor = direction({1, Field::Zero(problem_.steps(), problem_.cells()), none, none}, 1);
    const double reach = std::min(1.0, longestStep(predictor));
    const double hoped =
        std::clamp(std::pow(productAfter(predictor, reach).mean() / barrier(), 3), 0.05, 0.8);

    // The barrier stops falling a little below the aim. Steps at a fixed barrier then settle the worths in
    // empty cells, on which the lower bound depends.
    const double lowest = aimedGap / 4;
    const double kept =
        std::clamp(lowest / (barrier() * static_cast<double>(point_.slack.size())), hoped, 1.0);
    const double keptInfeasibility = std::clamp(lowest / problem_.costScale / infeasibility_, hoped, kept);

    const double fall = 1 - kept;
    const Field moveChange = fall * predictor.marginalValue / curvature_;
    return {1 - keptInfeasibility, kept * barrier() - fall * afterStart(predictor.mass) * predictor.slack,
            edgeMassOf(predictor.mass) * moveChange, predictor.marginalValue * moveChange / 2};
}

// Gondzio's correctors: further solves with the same factors lift the products that cut the step short.
Point InteriorPoint::centredDirection(Aim aim) const {
    Point change = direction(aim, 2);
    double longest = longestStep(change);
    for (int n = 0; n < mostCorrectors && longest < 0.9; ++n) {
        const double hoped = std::min(1.0, 1.5 * longest + 0.1);
        const Field product = productAfter(change, hoped);
        const double target = (1 - hoped * aim.feasibleShare) * barrier();
        aim.product += (product.max(target / 10).min(10 * target) - product).max(-10 * target) / hoped;
        Point centred = direction(aim, 2);
        const double further = longestStep(centred);
        if (!(further > 1.02 * longest))
            break;
        change = std::move(centred);
        longest = further;
    }
    return change;
}

bool InteriorPoint::advance(double aimedGap) {
    linearise();
    if (!system_.factorise(stiffness_))
        return false;
    const Aim aim = chooseAim(aimedGap);
    const Point change = centredDirection(aim);
    if (!isFinite(change))
        return false;
    const double step = std::min(1.0, shareOfWayToBound * longestStep(change));
    point_.mass += step * change.mass;
    point_.flux += step * change.flux;
    point_.slack += step * change.slack;
    point_.price += step * change.price;
    // Where l′ flattens, a small change of marginal value would send the move far beyond what the step
    // foresaw.
    for (Eigen::Index e = 0; e < edgeMass_.size(); ++e) {
        const double rise = step * change.marginalValue(e);
        const double from = stiffness_.move(e);
        point_.marginalValue(e) =
            moveCost_.restrained(point_.marginalValue(e) + rise, from, from + 2 * rise / curvature_(e));
    }
    infeasibility_ *= 1 - step * aim.feasibleShare;
    findBestMoves();
    return true;
}

double InteriorPoint::barrier() const {
    return (afterStart(point_.mass) * point_.slack).mean();
}

// Any worths bound the impact from below by a cost that is linear in the mass, and that is least when all
// the mass sits in the cheapest cell at each time.
double InteriorPoint::dualityGap() const {
    const Field leftOver = imbalance(point_.marginalValue, point_.price, gain_, point_.slack);
    Series excess(problem_.cells());
    double gap = 0;
    for (int k = 0; k < problem_.steps(); ++k) {
        throwIfStopped(stop_);
        excess[0] = 0;
        for (int j = 0; j < problem_.edges(); ++j) {
            excess[j + 1] = excess[j] - leftOver(k, j);
            const double flux = point_.flux(k, j);
            const double mass = edgeMass_(k, j);
            // A mass that is lost in the rounding of the total has no meaningful rate.
            if (mass > 1e-15)
                gap += mass * (moveCost_.cost(flux / mass) + gain_(k, j)) - point_.marginalValue(k, j) * flux;
        }
        excess += point_.slack.row(k).transpose();
        gap += ((excess - excess.minCoeff()) * point_.mass.row(k + 1).transpose()).sum();
    }
    return std::isfinite(gap) ? std::max(gap, 0.0) : std::numeric_limits<double>::max();
}

} // namespace mfg::variational

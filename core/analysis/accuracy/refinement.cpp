#include "core/analysis/accuracy/refinement.h"

#include "core/analysis/accuracy/needles.h"
#include "core/analysis/accuracy/reference.h"

#include <utility>

namespace mfg {
namespace {

/// Rounding and the solver's tolerance leave at least this much in doubt, as a share of the price.
constexpr double leastError = 1e-9;

constexpr double tallestNeedleAllowed = 0.04;

/// Only the picture gains from a grid that is finer than the price needs, so the wait must stay short.
constexpr double mostWorkAgainstNeedles = 5e7;

/// Refines in space alone for as long as that is cheap and lowers the density's needles.
void lowerNeedles(const Ladder& ladder, double allowed, Rung& rung, Solution& solution) {
    for (double needle = tallestNeedle(solution); needle > tallestNeedleAllowed;) {
        const double work = rung.nodes() * std::max(rung.working.size(), 10);
        const int factor = needle > 2 * tallestNeedleAllowed && 4 * work <= mostWorkAgainstNeedles ? 4 : 2;
        std::optional<Rung> finer =
            factor * work <= mostWorkAgainstNeedles ? ladder.refined(rung, factor, 1) : std::nullopt;
        if (finer)
            finer = ladder.cleared(ladder.climb(std::move(*finer), allowed));
        if (!finer || finer->grid().spaceSteps <= rung.grid().spaceSteps)
            return;
        rung = std::move(*finer);
        solution = ladder.solutionOf(rung);
        if (const double before = std::exchange(needle, tallestNeedle(solution)); needle > 0.8 * before)
            return; // It is real.
    }
}

PriceGap refineTheScheme(Solution& solution, const std::stop_token& stop) {
    const double accuracy = solution.log.market->accuracy;
    const double scale = scaleOfPrice(solution);
    const Ladder ladder(solution, stop);
    // The grids that are compared are solved loosely, so they cannot vouch for less than this.
    const PriceGap unseen = PriceGap{1, 1} * (scale * (accuracy > 0 ? std::min(2e-5, accuracy / 50) : 2e-5));
    if (accuracy == 0)
        return ladder.first().error() + unseen;
    const double allowed = 0.97 * accuracy * scale - unseen.mean;
    Rung rung = ladder.cleared(ladder.climb(ladder.first(), allowed)).value_or(ladder.first());
    // A finer grid may clear only with a bent impact, which can cost more than the grid gains.
    const auto doubtOf = [](const Rung& each) {
        return each.error().mean + each.result.summary.priceMovedByBend;
    };
    if (rung.result.summary.priceMovedByBend > solution.summary.priceMovedByBend &&
        doubtOf(rung) > doubtOf(ladder.first()))
        rung = ladder.first();
    if (rung.grid() != ladder.first().grid())
        solution = ladder.solutionOf(rung);
    // With news the grid must not depend on which history is on show.
    if (rung.error().mean <= allowed && !solution.log.market->news)
        lowerNeedles(ladder, allowed, rung, solution);
    return rung.error() + unseen;
}

/// For the methods that cannot judge themselves by another grid.
PriceGap errorAgainstAnotherMethod(const Solution& solution, const std::stop_token& stop) {
    if (const std::optional<Resolution>& resolution = solution.summary.resolution)
        return PriceGap{1, 1} * (3 * resolution->priceChange * maxNorm(solution.log.last().price));
    if (solution.log.last()
            .training) { // A network may well be better than the scheme. Its crowd keeps off any walls.
        Scenario open = solution.log.market->scenario;
        open.group(0).boundary = GroupBoundary::Open;
        if (const std::optional<Solution> best = bestByCharacteristics(open, stop))
            return PriceGap::between(solution.log.last().price, best->log.last().price) +
                   errorAgainstAnotherMethod(*best, stop);
    }
    const Ladder ladder(solution.log.market, stop);
    const Rung reference =
        ladder.climb(ladder.first(), SolverSettings::usualAccuracy * scaleOfPrice(solution));
    return PriceGap::between(solution.log.last().price, reference.price) + reference.error();
}

} // namespace

double scaleOfPrice(const Solution& solution) {
    const StepPrice onSteps = solution.log.stepPrice();
    const double size = (solution.log.market->news ? onSteps.steps->expectedOnRows(onSteps.price.abs())
                                                   : solution.log.last().price)
                            .abs()
                            .mean();
    if (const Market& market = *solution.log.market; !market.plain)
        return size > 1e-3 * market.priceLevel ? size : market.priceLevel;
    const Group& agents = solution.log.market->agents();
    const Fields& fields = *solution.fields;
    const auto marginalImpact = [&](double rate) { return std::abs(agents.impact.slope(rate)); };
    const double borne =
        (fields.control.row(0).unaryExpr(marginalImpact) * fields.density.row(0)).sum() * agents.grid.dx() +
        1e-4 * marginalImpact(agents.typicalRate);
    return size > 1e-3 * borne ? size : borne;
}

PriceGap detailLostIn(const Market& market) {
    double ease = 0;
    for (const Group& group : market.groups)
        ease += group.size / group.curvature;
    const auto slope = [&](double rate) {
        return market.plain ? market.agents().impact.slope(rate) : rate / ease;
    };
    const Series& supply = market.supply.expected;
    return PriceGap::between(supply.unaryExpr(slope), (supply + market.supply.averagedOut).unaryExpr(slope));
}

std::optional<Accuracy> refine(Solution& solution, const std::stop_token& stop) {
    const std::shared_ptr<const Market> market = solution.log.market;
    if (!solution.summary.converged() || market->risk)
        return std::nullopt;
    const bool judgesItself =
        market->isSearched() && (!market->scenario.solver.usesPaperUpdate() || market->accuracy > 0);
    PriceGap error;
    try {
        error = judgesItself ? refineTheScheme(solution, stop) : errorAgainstAnotherMethod(solution, stop);
    } catch (const InputError&) {
        return std::nullopt; // No other grid can be solved, so there is nothing to measure against.
    }
    const double scale = scaleOfPrice(solution);
    const double lost = (detailLostIn(*market).mean + solution.summary.priceMovedByBend) / scale;
    return Accuracy{std::max(error.mean / scale + lost, leastError), lost};
}

std::string asPercentage(double error) {
    // Rounded up, so that it promises no more than was measured.
    const double percent = std::max(100 * error, 1e-3);
    const double unit = std::pow(10, std::floor(std::log10(percent)) - (percent >= 1 ? 1 : 0));
    return roughly(std::ceil(percent / unit - 1e-9) * unit, 6) + '%';
}

} // namespace mfg

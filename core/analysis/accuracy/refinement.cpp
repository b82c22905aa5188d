#include "core/analysis/accuracy/refinement.h"

#include "core/analysis/accuracy/needles.h"
#include "core/analysis/accuracy/reference.h"

#include <utility>

namespace mfg {
namespace {

/// Rounding and the solver's tolerance leave at least this much in doubt, as a share of the price.
constexpr double leastError = 1e-9;

constexpr double tallestNeedleAllowed = 0.04;

constexpr double largestInMeanErrors = 10;

/// The accuracy that was asked for has been met by then, so the further wait must stay short.
constexpr double mostWorkOnFlaws = 5e7;

/// The mean error hides two flaws: needles on the density, and a price that is far off for a short while.
/// This refines in space alone for as long as that is cheap and lowers them.
void refineLocalFlaws(GridRefiner& refiner, double allowed, GridLevel& level, Solution& solution) {
    const auto flawOf = [&] { // As a multiple of what is allowed.
        return std::max(tallestNeedle(solution) / tallestNeedleAllowed,
                        level.spaceError.largest / (largestInMeanErrors * allowed));
    };
    for (double flaw = flawOf(); flaw > 1;) {
        const double work = level.market().nodes() * std::max(solution.log.size(), 10);
        const int factor = flaw > 2 && 4 * work <= mostWorkOnFlaws ? 4 : 2;
        std::optional<GridLevel> finer =
            factor * work <= mostWorkOnFlaws ? refiner.refined(level, factor, 1) : std::nullopt;
        if (!finer || !finer->run.summary.converged())
            return;
        finer = refiner.refine(std::move(*finer), allowed);
        if (finer->error().mean > allowed)
            return;
        level = std::move(*finer);
        solution = refiner.solutionOf(level);
        if (const double before = std::exchange(flaw, flawOf()); flaw > 0.8 * before)
            return; // It is real.
    }
}

/// The mean error that is left.
std::optional<double> refineTheScheme(Solution& solution, GridRefiner& refiner) {
    const double accuracy = solution.log.market->accuracy;
    const double scale = scaleOfPrice(solution);
    const std::optional<GridLevel>& first = refiner.first();
    if (!first)
        return std::nullopt;
    // The grids that are compared are solved loosely, so they cannot vouch for less than this.
    const double unseen = scale * (accuracy > 0 ? std::min(2e-5, accuracy / 50) : 2e-5);
    if (accuracy == 0)
        return first->error().mean + unseen;
    const double allowed = 0.97 * accuracy * scale - unseen;
    // A step has one price, so where the price jumps within it, the parties' gains err though the price's
    // mean does not.
    std::optional<GridLevel> start =
        solution.log.market->outside.parties.empty() ? std::nullopt : refiner.followingPriceJumps(*first);
    GridLevel level = refiner.refine(start && start->run.summary.converged() ? *start : *first, allowed);
    if (level.discretisation != first->discretisation)
        solution = refiner.solutionOf(level);
    // With news the grid must not depend on which history is on show.
    if (level.error().mean <= allowed && !solution.log.market->news)
        refineLocalFlaws(refiner, allowed, level, solution);
    return level.error().mean + unseen;
}

/// The same for the methods that cannot judge themselves by another grid.
std::optional<double> errorAgainstAnotherMethod(const Solution& solution, const RefinerOptions& options,
                                                int& iterations) {
    const Series& price = solution.log.last().price;
    if (solution.summary.diagnostic<CrowdResolution>() && !averagesSamples(*solution.log.market))
        return 3 * lastChangeOf(solution) * maxNorm(price);
    if (solution.log.last()
            .training) { // A network may well be better than the scheme. Its crowd keeps off any walls.
        Scenario open = solution.log.market->scenario;
        open.group(0).boundary = GroupBoundary::Open;
        if (const std::optional<Solution> best = bestByCharacteristics(open, options.stop)) {
            iterations += best->log.size();
            return PriceGap::between(price, best->log.last().price).mean +
                   3 * lastChangeOf(*best) * maxNorm(price);
        }
    }
    std::optional<GridRefiner> refiner;
    try {
        refiner.emplace(*solution.log.market, RefinerOptions{options.stop, usualBudget});
    } catch (const InputError&) {
        return std::nullopt; // Between the rows the market has a fault that this method does not meet.
    }
    if (!refiner->first())
        return std::nullopt;
    const GridLevel reference =
        refiner->refine(*refiner->first(), SolverSettings::usualAccuracy * scaleOfPrice(solution));
    iterations += refiner->iterations();
    return (refiner->gapBetween(rowPricesOf(solution.log), reference.price) + reference.error()).mean;
}

} // namespace

double impactBorneIn(const Solution& solution) {
    double borne = 0;
    double everyone = 0;
    for (const Group& group : solution.log.market->groups) {
        const Fields& fields = *solution.fields[group.index];
        const auto marginalImpact = [&](double rate) { return std::abs(group.impact.slope(rate)); };
        borne +=
            group.size *
            ((fields.control.row(0).unaryExpr(marginalImpact) * fields.density.row(0)).sum() *
                 group.grid.dx() +
             1e-4 * std::max(marginalImpact(group.typicalRate()), group.curvature * group.typicalRate()));
        everyone += group.size;
    }
    return everyone > 0 ? borne / everyone : 1e-4 * solution.log.market->priceLevel;
}

double scaleOfPrice(const Solution& solution) {
    const StepPrice onSteps = solution.log.stepPrice();
    const double size = (solution.log.market->news ? onSteps.steps->expectedOnRows(onSteps.price.abs())
                                                   : solution.log.last().price)
                            .abs()
                            .mean();
    const double borne = impactBorneIn(solution);
    return size > 1e-3 * borne ? size : borne;
}

std::optional<Accuracy> refine(Solution& solution, RefinerOptions options, int& iterations) {
    const std::shared_ptr<const Market> market = solution.log.market;
    if (!solution.summary.converged() || market->risk)
        return std::nullopt;
    if (!trimmed(market->scenario.solver.accuracy).empty())
        options.budget = RefinerOptions{}.budget;
    std::optional<double> error;
    bool heldBack = false;
    if (market->isSearched() &&
        (market->accuracy > 0 || (!market->scenario.solver.usesPaperUpdate() && !averagesSamples(*market)))) {
        GridRefiner refiner(solution, std::move(options));
        error = refineTheScheme(solution, refiner);
        heldBack = refiner.wasHeldBack();
        iterations += refiner.iterations();
    } else {
        error = errorAgainstAnotherMethod(solution, options, iterations);
    }
    return error ? std::optional(Accuracy{std::max(*error / scaleOfPrice(solution), leastError), heldBack})
                 : std::nullopt;
}

std::string asPercentage(double error) {
    // Rounded up, so that it promises no more than was measured.
    const double percent = std::max(100 * error, 1e-3);
    const double unit = std::pow(10, std::floor(std::log10(percent)) - (percent >= 1 ? 1 : 0));
    return roughly(std::ceil(percent / unit - 1e-9) * unit, 6) + '%';
}

} // namespace mfg

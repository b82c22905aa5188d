#include "core/analysis/accuracy/grid_refiner.h"

#include "core/market/cancellation.h"
#include "core/market/parallel.h"
#include "core/market/stopwatch.h"
#include "core/scenario/limits.h"
#include "core/solve/semi_lagrangian/resampler.h"
#include "core/solve/semi_lagrangian/scheme_buyers.h"
#include "core/solve/semi_lagrangian/semi_lagrangian.h"
#include "core/solve/step_means.h"

#include <bit>
#include <map>
#include <tuple>

namespace mfg {
namespace {

/// More nodes than this are not solved side by side, for the memory's sake.
constexpr double mostNodesSideBySide = 4e6;

// An error of order p is 1/(2^p − 1) times the distance to a grid of half the steps.
constexpr double halfOrder = 2.4;
constexpr double firstOrder = 1;
constexpr double usualOrder =
    0.7; ///< Most lie between the first and the second, so this is at worst 30% low.
constexpr double fromFinerGrid = 2; ///< At first order, a grid of twice the steps keeps half of the error.

RowPrices rowPricesOf(const SchemeSolution& solution, const Model& shown) {
    const Resampler resampler(solution.market(), shown, Resampler::Rows::All);
    return {resampler.atInstants(solution).price,
            solution.market().centred ? std::optional(meanPriceOf(solution)) : std::nullopt,
            solution.nonUnique.size() > 0
                ? std::optional(StepPrice{solution.nonUnique, solution.market().steps})
                : std::nullopt};
}

/// A level's price as it would be with another added impact, since it moves in proportion to that.
StepPrice priceToStartFrom(const GridLevel& near, double regularisation) {
    StepPrice start = near.run.answer().stepPrice();
    if (const auto* added = near.run.summary.diagnostic<Regularisation>())
        start.price += regularisation / added->share * (near.run.answer().best->trades.price - start.price);
    return start;
}

/// Cuts that divide the steps on either side of each jump of the price. Its mean over such a step is only of
/// first order, as a step does not know when within it the jump came.
std::vector<TimeCut> cutsAtPriceJumps(const SchemeSolution& solution) {
    constexpr int parts = 16;
    constexpr double noticeableJump = 0.1; // Of the mean price.
    const StepTree& steps = *solution.market().steps;
    const Series& price = solution.trades.price;
    const double large = noticeableJump * price.abs().mean();
    std::map<int, int> sharp; // A step for each depth.
    for (const Branch& branch : steps.branches()) {
        const auto change = [&](int k) {
            return k > branch.first && k < branch.end && steps[k].join == Join::Continuous
                       ? std::abs(price[k] - price[k - 1])
                       : 0;
        };
        for (int k = branch.first + 1; k < branch.end; ++k)
            if (change(k) > large + tolerance::jumpOverTrend * std::min(change(k - 1), change(k + 1)))
                sharp.insert({{steps[k].depth - 1, k - 1}, {steps[k].depth, k}});
    }
    std::vector<TimeCut> cuts;
    for (const auto& entry : sharp)
        for (int part = 1; part < parts; ++part)
            cuts.push_back(
                {steps[entry.second].place + steps[entry.second].length * part / parts, Join::Continuous});
    return cuts;
}

/// The power of two that brings an error down to its share, if it is of order one and a half.
int factorToReach(double error, double share) {
    return error <= share ? 1 : 1 << std::min(4, static_cast<int>(std::ceil(std::log2(error / share) / 1.5)));
}

} // namespace

RowPrices rowPricesOf(const IterationLog& log) {
    return log.last().scheme
               ? rowPricesOf(*log.last().scheme, *log.market)
               : RowPrices{log.last().price, StepPrice{stepMeansOf(log).price, log.market->rows}};
}

GridRefiner::GridRefiner(const Solution& first, RefinerOptions options)
    : shown_(first.log.market), settings_(shown_->scenario.solver), options_(std::move(options)),
      mustClear_(true) {
    patience_ = std::clamp(first.log.size() / 2, 20, 60);
    GridLevel level{{shown_->gridSize,
                     shown_->stepping == Stepping::OnEvents ? shown_->events.cuts : std::vector<TimeCut>()},
                    {{}, first.summary},
                    rowPricesOf(first.log)};
    for (const auto& iteration : first.log.iterations)
        level.run.iterations.push_back(iteration->scheme);
    known_.emplace_back(level.discretisation, level.price);
    level.run.work = spent_ = workOfAPass(*shown_) * first.log.size();
    first_ = measured(std::move(level), {Axis::Space, Axis::Time, Axis::OtherSpace, Axis::Impact});
}

GridRefiner::GridRefiner(const Market& market, RefinerOptions options) : options_(std::move(options)) {
    Scenario scenario = market.scenario;
    scenario.solver = {
        .spaceSteps = std::clamp(scenario.solver.spaceSteps, settings_.spaceSteps, 4 * settings_.spaceSteps),
        .timeSteps = scenario.solver.timeSteps};
    const int rows = scenario.solver.timeSteps;
    shown_ = std::make_shared<const Market>(buildMarket(scenario, options_.stop));
    const GridSize grid{
        scenario.solver.spaceSteps,
        rows * static_cast<int>(std::bit_ceil(static_cast<unsigned>((settings_.timeSteps - 1) / rows + 1)))};
    std::optional<GridLevel> level =
        solveOn({grid, shown_->events.cuts}, nullptr, settings_, 150, remaining() / 3);
    if (!level)
        return;
    patience_ = std::clamp(static_cast<int>(level->run.iterations.size()) / 2, 20, 60);
    first_ = measured(std::move(*level), {Axis::Space, Axis::Time, Axis::OtherSpace, Axis::Impact});
}

/// Whatever the first grid did, those with other steps in time follow the events.
Discretisation GridRefiner::onGrid(Discretisation other, GridSize grid) const {
    other.grid = grid;
    if (other.cuts.empty())
        other.cuts = shown_->events.cuts;
    return other;
}

std::optional<GridLevel> GridRefiner::solveOn(const Discretisation& discretisation, const GridLevel* near,
                                              const SolverSettings& settings, int mostIterations,
                                              double mostWork) {
    const Stopwatch watch;
    Model model = near ? near->market() : *shown_;
    model.events.cuts = discretisation.cuts;
    if (nodesOn(model, discretisation.grid, Stepping::OnEvents) > limits::gridNodes)
        return std::nullopt;
    model.scenario.solver = settings;
    model.pace.reset();
    std::shared_ptr<const Market> market;
    try {
        market = std::make_shared<const Market>(
            discretise(std::move(model), discretisation.grid, Stepping::OnEvents, options_.stop));
    } catch (const InputError&) {
        return std::nullopt; // A formula fails at this grid's points, it misses the density, or its padding
                             // is too large.
    }
    SchemeRun run = searchOnSteps(
        market, {.stop = options_.stop,
                 .warmStart = near ? std::optional(priceToStartFrom(*near, discretisation.regularisation))
                                   : std::nullopt,
                 .mostIterations = mostIterations,
                 .mostWork = mostWork,
                 .regularisation = discretisation.regularisation});
    run.summary.seconds = watch.seconds();
    const std::optional<RowPrices> price =
        run.summary.refusal ? std::nullopt : std::optional(rowPricesOf(run.answer(), *shown_));
    const std::scoped_lock lock(mutex_);
    spent_ += run.work;
    iterations_ += static_cast<int>(run.iterations.size());
    if (!price)
        return std::nullopt;
    known_.emplace_back(discretisation, *price);
    return GridLevel{discretisation, std::move(run), *price};
}

PriceGap GridRefiner::gapBetween(const RowPrices& a, const RowPrices& b) const {
    const StepTree& rows = *shown_->rows;
    const double usual = std::max(rows.expectedOnRows(a.atRows.abs()).mean(), 1e-3 * shown_->priceLevel);
    const Series sizes =
        shown_->news ? Series((rows.meansAlongPaths(a.atRows.abs()) / usual).max(0.1)) : Series::Ones(1);
    const auto gapOver = [&](const StepTree& steps, Series gaps) {
        if (a.nonUnique)
            gaps *= 1 - meansOnSteps(*a.nonUnique, steps);
        return PriceGap{(steps.meansAlongPaths(gaps.abs()) / sizes).maxCoeff(), maxNorm(gaps)};
    };
    PriceGap gap = gapOver(rows, a.atRows - b.atRows);
    if (a.means && b.means) {
        // Over the rows or, where one of the two has longer steps than those, over its steps.
        const StepTree* common = &rows;
        for (const StepTree* own : {a.means->steps.get(), b.means->steps.get()})
            common = own->longestStep() > common->longestStep() ? own : common;
        gap.mean = std::max(
            gap.mean,
            gapOver(*common, meansOnSteps(*a.means, *common) - meansOnSteps(*b.means, *common)).mean);
    }
    return gap;
}

// The first probe that can be solved counts.
std::vector<GridRefiner::Probe> GridRefiner::probesOf(const Discretisation& discretisation, Axis axis) const {
    const int space = discretisation.grid.spaceSteps;
    const int time = discretisation.grid.timeSteps;
    if (axis == Axis::Impact)
        return {{{discretisation.grid, discretisation.cuts, 2 * discretisation.regularisation}, firstOrder}};
    if (axis != Axis::Time) {
        // A grid moves a kink in the costs onto its nearest node, and the grid of half the steps may share
        // that node. One step more puts its nodes in between.
        const auto on = [&](int steps) {
            return Discretisation{{steps + (axis == Axis::OtherSpace ? 1 : 0), time},
                                  discretisation.cuts,
                                  discretisation.regularisation};
        };
        // Agents who could run empty keep a reserve against the grid's blur, which shrinks only as the root
        // of a cell.
        const bool keepsReserve = std::ranges::any_of(
            shown_->groups, [](const Group& group) { return group.size > 0 && group.canGoWithout(); });
        const Probe finer{on(4 * space), fromFinerGrid};
        return space < 8 ? std::vector{finer}
                         : std::vector{{on(space / 2), keepsReserve ? 2 * firstOrder : usualOrder}, finer};
    }
    const auto on = [&](int steps) { return onGrid(discretisation, {space, steps}); };
    const Probe coarser{on(std::max(time / 2, 1)), shown_->centred ? usualOrder : firstOrder};
    // Noise reflects at a wall with an error of order one half, which a coarser grid hardly shows.
    if (std::ranges::any_of(shown_->groups, [](const Group& group) {
            return group.size > 0 && group.noise && !group.isOpen();
        })) {
        const std::vector<Probe> both{{on(4 * time), halfOrder}, {coarser.discretisation, halfOrder}};
        return {both.begin() + (time > shown_->timeline.timeSteps ? 1 : 0), both.end()};
    }
    // Between events that are close together no steps are coarser than the rows', and half of a few steps are
    // too few. Then only finer ones can tell.
    const bool canCoarsen =
        time > shown_->timeline.timeSteps || (time >= 32 && discretisation.cuts == shown_->events.cuts &&
                                              !shown_->events.areDense(shown_->timeline));
    const Probe finer{on((time < 8 ? 4 : 2) * time), fromFinerGrid};
    return canCoarsen ? std::vector{coarser, finer} : std::vector{finer, coarser};
}

std::optional<RowPrices> GridRefiner::loosePriceOn(const Discretisation& discretisation,
                                                   const GridLevel& near) {
    {
        const std::scoped_lock lock(mutex_);
        if (const auto known =
                std::ranges::find(known_, discretisation, &std::pair<Discretisation, RowPrices>::first);
            known != known_.end())
            return known->second;
    }
    const double tolerance = shown_->accuracy > 0 ? std::min(1e-5, shown_->accuracy / 100) : 1e-5;
    const std::optional<GridLevel> level = solveOn(discretisation, &near, {.tolerance = tolerance}, patience_,
                                                   std::numeric_limits<double>::infinity());
    return level ? std::optional(level->price) : std::nullopt;
}

std::optional<GridLevel> GridRefiner::measured(GridLevel level, std::vector<Axis> axes) {
    if (!level.run.summary.diagnostic<Regularisation>())
        std::erase(axes, Axis::Impact);

    std::vector<std::optional<PriceGap>> errors(axes.size());
    const auto measure = [&](int index) {
        const auto n = static_cast<std::size_t>(index);
        for (const Probe& probe : probesOf(level.discretisation, axes[n]))
            if (const auto other = errors[n] ? std::nullopt : loosePriceOn(probe.discretisation, level))
                errors[n] = gapBetween(level.price, *other) * probe.weight;
    };
    parallelFor(static_cast<int>(axes.size()), measure,
                level.market().nodes() > mostNodesSideBySide ? 1 : coreCount());
    for (std::size_t n = 0; n < axes.size(); ++n) {
        if (!errors[n])
            return std::nullopt;
        PriceGap& error = axes[n] == Axis::Time     ? level.timeError
                          : axes[n] == Axis::Impact ? level.impactError
                                                    : level.spaceError;
        error = error.atLeast(*errors[n]);
    }
    return level;
}

/// A level costs its own search, replaying its strategies, and probes that are together half as large again.
bool GridRefiner::canAfford(const GridLevel& level, double timesAsLarge) {
    const auto iterations = static_cast<double>(level.run.iterations.size());
    const double passes = 1.2 * iterations + static_cast<double>(level.run.answer().shares.size()) +
                          1.5 * std::min<double>(iterations, patience_);
    const bool can = timesAsLarge * level.run.work / iterations * passes <= remaining();
    heldBack_ = heldBack_ || !can;
    return can;
}

std::optional<GridLevel> GridRefiner::solveLevel(const Discretisation& discretisation,
                                                 const GridLevel& near) {
    if (options_.onGrid)
        options_.onGrid(discretisation.grid);
    return solveOn(discretisation, &near, settings_, mustClear_ ? settings_.maxIterations : patience_,
                   remaining());
}

std::optional<GridLevel> GridRefiner::refined(const GridLevel& level, int inSpace, int inTime) {
    if (level.market().nodes() * inSpace * inTime > limits::gridNodes || !canAfford(level, inSpace * inTime))
        return std::nullopt;
    const GridSize grid{level.discretisation.grid.spaceSteps * inSpace,
                        level.discretisation.grid.timeSteps * inTime};
    std::optional<GridLevel> finer = solveLevel(onGrid(level.discretisation, grid), level);
    if (!finer)
        return std::nullopt;
    // Searches that stall where they started agree all too well. No error falls faster than the square of the
    // step.
    finer->spaceError = level.spaceError * (inSpace > 1 ? 0.5 / (inSpace * inSpace) : 0);
    finer->timeError = level.timeError * (inTime > 1 ? 0.5 / (inTime * inTime) : 0);
    finer->impactError = level.impactError;
    if (remaining() < 0) {
        // Nothing is left for probes, so the level before is the only one. A search that was cut short proves
        // nothing.
        heldBack_ = true;
        if (!finer->run.summary.converged())
            return std::nullopt;
        const PriceGap gap = gapBetween(finer->price, level.price);
        const auto errorAlong = [&](Axis axis) {
            return gap * probesOf(finer->discretisation, axis).front().weight;
        };
        finer->spaceError =
            inSpace > 1 ? finer->spaceError.atLeast(errorAlong(Axis::Space)) : level.spaceError;
        finer->timeError = inTime > 1 ? finer->timeError.atLeast(errorAlong(Axis::Time)) : level.timeError;
        return finer;
    }
    if (inTime == 1 && level.timeError.mean < level.spaceError.mean / 30) {
        finer->timeError = level.timeError;
        return measured(std::move(*finer), {Axis::Space, Axis::OtherSpace});
    }
    return measured(std::move(*finer), {Axis::Space, Axis::Time, Axis::OtherSpace});
}

std::optional<GridLevel> GridRefiner::withLessImpact(const GridLevel& level) {
    Discretisation discretisation = level.discretisation;
    discretisation.regularisation /= 2;
    std::optional<GridLevel> finer = canAfford(level, 0.5) ? solveLevel(discretisation, level) : std::nullopt;
    if (!finer)
        return std::nullopt;
    finer->spaceError = level.spaceError;
    finer->timeError = level.timeError;
    return measured(std::move(*finer), {Axis::Impact});
}

std::optional<GridLevel> GridRefiner::followingPriceJumps(const GridLevel& level) {
    Discretisation discretisation = onGrid(level.discretisation, level.discretisation.grid);
    if (discretisation.cuts != shown_->events.cuts ||
        discretisation.grid.timeSteps != shown_->timeline.timeSteps || !shown_->centred)
        return std::nullopt;
    const std::vector<TimeCut> more = cutsAtPriceJumps(level.run.answer());
    discretisation.cuts.insert(discretisation.cuts.end(), more.begin(), more.end());
    std::ranges::stable_sort(discretisation.cuts, {}, &TimeCut::place);
    const double growth =
        1 + static_cast<double>(more.size()) / static_cast<double>(level.market().steps->spans().size());
    std::optional<GridLevel> finer = growth > 1 && growth < 4 && canAfford(level, growth)
                                         ? solveLevel(discretisation, level)
                                         : std::nullopt;
    if (!finer)
        return std::nullopt;
    finer->impactError = level.impactError;
    return measured(std::move(*finer), {Axis::Time, Axis::Space, Axis::OtherSpace});
}

/// Refines whichever error is largest.
std::optional<GridLevel> GridRefiner::next(const GridLevel& level, double allowed) {
    const double space = level.spaceError.mean;
    const double time = level.timeError.mean;
    if (level.impactError.mean > std::max(space, time))
        return withLessImpact(level);
    if (std::optional<GridLevel> finer = time > space ? followingPriceJumps(level) : std::nullopt)
        return finer;
    allowed = std::max(allowed - level.impactError.mean, allowed / 2);
    // The number of steps in time changes the blur too, so a large error in space shows in both.
    int inTime =
        time > space / 2 ? std::min(4, factorToReach(time, std::max(allowed - space, 0.45 * allowed))) : 1;
    int inSpace = factorToReach(space, std::max(allowed - time, 0.55 * allowed));
    // More steps in time add blur and more in space add nothing, so those come first where they may suffice.
    if (inSpace * inTime == 1 || (inSpace == 1 && time + space / 3 < allowed))
        std::tie(inSpace, inTime) =
            time + space / 3 < allowed || space > time ? std::pair(2, 1) : std::pair(1, 2);
    for (; inSpace * inTime > 1;
         (inTime == 1 || (inSpace > 1 && space / inSpace < time / inTime) ? inSpace : inTime) /= 2)
        if (std::optional<GridLevel> finer = refined(level, inSpace, inTime))
            return finer;
    return std::nullopt;
}

GridLevel GridRefiner::refine(GridLevel level, double allowed) {
    // Two grids can agree by chance. So while that is cheap, one that seems good enough meets a finer one.
    if (level.error().mean <= allowed && level.discretisation == first_.value().discretisation &&
        level.spaceError.mean > allowed / 10) {
        Discretisation finer = level.discretisation;
        finer.grid.spaceSteps = 2 * finer.grid.spaceSteps + 1;
        if (const std::optional<RowPrices> other = loosePriceOn(finer, level))
            level.spaceError = level.spaceError.atLeast(gapBetween(level.price, *other));
    }
    GridLevel cleared = level;
    for (int idle = 0; idle < 2 && level.error().mean > allowed;) {
        std::optional<GridLevel> finer = next(level, allowed);
        if (!finer)
            break;
        idle = finer->error().mean > 0.9 * level.error().mean ? idle + 1 : 0;
        level = std::move(*finer);
        if (level.run.summary.converged() || !mustClear_)
            cleared = level;
    }
    // A finer level that did not clear has still found the price, and may vouch for more than the probes did.
    if (const PriceGap vouched = gapBetween(cleared.price, level.price) + level.error();
        cleared.discretisation != level.discretisation && level.error().mean < cleared.error().mean)
        std::tie(cleared.spaceError, cleared.timeError, cleared.impactError) =
            std::tuple(vouched, PriceGap{}, PriceGap{});
    return cleared;
}

Solution GridRefiner::solutionOf(const GridLevel& level) const {
    const auto adopt = [&](IterationLog& log, const SolveOptions&) {
        extendLog(log, level.run.iterations, Progress::Finished);
        return SearchResult{level.run.summary};
    };
    Solution solution = solveBy(adopt, shown_, {options_.stop});
    throwIfStopped(options_.stop);
    solution.summary.seconds += level.run.summary.seconds;
    return solution;
}

} // namespace mfg

#pragma once

#include "core/solve/semi_lagrangian/price_search.h"

#include <mutex>

namespace mfg {

/// A distance between two prices, in the price's units.
struct PriceGap {
    double mean = 0;
    double largest = 0;

    static PriceGap between(const Series& a, const Series& b) {
        return {(a - b).abs().mean(), maxNorm(a - b)};
    }

    PriceGap operator+(PriceGap other) const { return {mean + other.mean, largest + other.largest}; }
    PriceGap atLeast(PriceGap other) const {
        return {std::max(mean, other.mean), std::max(largest, other.largest)};
    }
    PriceGap operator*(double factor) const { return {mean * factor, largest * factor}; }
};

/// A price in both the forms that results give.
struct RowPrices {
    Series atRows; ///< At each step of the rows' tree.

    /// Its means over some steps. Nothing with the paper's timing, where a step's price belongs to its start.
    std::optional<StepPrice> means;

    /// 1 on the steps at which a range of prices clears the market, so that none is in error. Nothing if
    /// there are none.
    std::optional<StepPrice> nonUnique = {};
};

/// How near the scheme's market comes to the model.
struct Discretisation {
    GridSize grid;
    std::vector<TimeCut> cuts; ///< None, those of the data's events, or those and more where the price jumps.
    double regularisation = 1; ///< As in SolveOptions.

    bool operator==(const Discretisation&) const = default;
};

/// The scheme's answer at one discretisation.
struct GridLevel {
    Discretisation discretisation;
    SchemeRun run;
    RowPrices price;
    PriceGap spaceError = {};
    PriceGap timeError = {};
    PriceGap impactError = {}; ///< What the extrapolation to no added impact leaves.

    const Market& market() const { return run.answer().market(); }
    PriceGap error() const { return spaceError + timeError + impactError; }
};

struct RefinerOptions {
    std::stop_token stop = {};

    /// For all solves together, in the units of workOfAPass(). Counting work, not time, makes results repeat.
    double budget = std::numeric_limits<double>::infinity();

    /// Called before each finer grid is solved.
    std::function<void(GridSize)> onGrid = {};
};

/// Solves one market by the scheme on finer and finer grids. The errors due to the steps in space, the steps
/// in time and an added impact are estimated apart, each from solves that differ in that way alone. All its
/// calls may throw Cancelled.
class GridRefiner {
public:
    /// From a converged solve of the scheme, whose settings it keeps to.
    GridRefiner(const Solution& first, RefinerOptions options);

    /// From a solve of its own, with the usual settings, on about the market's grid. Throws InputError.
    GridRefiner(const Market& market, RefinerOptions options);

    /// With its error. Nothing if no other grid can be solved, so that there is nothing to measure against.
    const std::optional<GridLevel>& first() const { return first_; }

    /// Refines until the mean error is at most `allowed`, the budget or the limit on nodes allows no finer
    /// grid, or finer grids do not help. Where it began from a solution, the market clears on the level that
    /// it returns.
    GridLevel refine(GridLevel level, double allowed);

    /// Nothing if it is too large, or cannot be solved.
    std::optional<GridLevel> refined(const GridLevel& level, int inSpace, int inTime);

    /// With the steps beside each jump of the price divided. Nothing unless it has a few, so that this is
    /// cheaper than dividing every step.
    std::optional<GridLevel> followingPriceJumps(const GridLevel& level);
    /// Of a cleared level: with the fields, on the market's own grid.
    Solution solutionOf(const GridLevel& level) const;

    /// With news, the mean is that of the history that is worst off, for the size of its price.
    PriceGap gapBetween(const RowPrices& a, const RowPrices& b) const;

    /// Whether the budget has kept it from some solve.
    bool wasHeldBack() const { return heldBack_; }

    int iterations() const { return iterations_; }

private:
    enum class Axis { Space, OtherSpace, Time, Impact };

    /// Another discretisation, and how far a level's distance from its price overstates or understates that
    /// level's error.
    struct Probe {
        Discretisation discretisation;
        double weight;
    };

    Discretisation onGrid(Discretisation other, GridSize grid) const;
    std::optional<GridLevel> solveOn(const Discretisation& discretisation, const GridLevel* near,
                                     const SolverSettings& settings, int mostIterations, double mostWork);
    std::vector<Probe> probesOf(const Discretisation& discretisation, Axis axis) const;
    std::optional<RowPrices> loosePriceOn(const Discretisation& discretisation, const GridLevel& near);
    std::optional<GridLevel> measured(GridLevel level, std::vector<Axis> axes);
    std::optional<GridLevel> solveLevel(const Discretisation& discretisation, const GridLevel& near);
    std::optional<GridLevel> withLessImpact(const GridLevel& level);

    std::optional<GridLevel> next(const GridLevel& level, double allowed);
    bool canAfford(const GridLevel& level, double timesAsLarge);
    double remaining() const { return options_.budget - spent_; }

    std::shared_ptr<const Market> shown_;
    SolverSettings settings_;
    RefinerOptions options_;
    int patience_ =
        0; ///< So many iterations find the price, if not yet the mixture of strategies that clears.
    bool mustClear_ = false; ///< Otherwise only the price is wanted.
    std::optional<GridLevel> first_;

    std::mutex mutex_; ///< For all below, since probes are solved side by side.
    std::vector<std::pair<Discretisation, RowPrices>> known_;
    double spent_ = 0;
    int iterations_ = 0;
    bool heldBack_ = false;
};

/// A solution's price, by any method.
RowPrices rowPricesOf(const IterationLog& log);

} // namespace mfg

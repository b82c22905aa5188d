#include "core/solve/semi_lagrangian/semi_lagrangian.h"

#include "core/solve/clearing/bundle_method.h"
#include "core/solve/clearing/paper_update.h"
#include "core/solve/response/open_boundary.h"
#include "core/solve/semi_lagrangian/rows.h"
#include "core/solve/semi_lagrangian/scheme_buyers.h"

namespace mfg {
namespace {

double paceOf(const Market& market, const SolveOptions& options) {
    return market.pace.value_or(options.watched ? Pace::usual : 1);
}

std::unique_ptr<PriceRule> makePriceRule(const Market& market, const SolveOptions& options) {
    const Pace pace(paceOf(market, options));
    if (market.scenario.solver.update == PriceUpdate::Paper)
        return std::make_unique<PaperUpdate>(clearingGoalOf(market), pace);
    return std::make_unique<BundleMethod>(clearingGoalOf(market), pace, options.stop);
}

/// The price at which an agent who kept the mean initial holdings would trade exactly the supply. Adding a
/// linear cost moves it just as it moves the equilibrium, so the level of prices costs no iterations.
Series firstGuess(const Group& group, const Series& supply) {
    const Grid& grid = group.grid;
    const Lattice& lattice = *group.lattice;
    const int node =
        lattice.padding.left +
        std::clamp(static_cast<int>(std::lround((group.meanHoldings[0] - grid.domain.min) / grid.dx())), 1,
                   grid.spaceSteps - 1);
    const auto slopeAtMean = [&](const auto& cost) {
        return (cost[node + 1] - cost[node - 1]) / (2 * grid.dx());
    };
    Series price(grid.timeSteps);
    double marginalCost = slopeAtMean(lattice.closing);
    for (int k = grid.timeSteps - 1; k >= 0; --k) {
        price[k] = -group.impact.slope(supply[k]) - marginalCost;
        marginalCost += grid.dt() * slopeAtMean(lattice.potentialAt(k));
    }
    return price;
}

/// At the guess's mean, or above it if the guess is itself nearly flat and would leave nothing to find.
Series flatPrice(const Market& market, const Series& guess) {
    const double brisk = (market.agents().impact.slope(market.agents().typicalRate) -
                          market.agents().impact.slope(-market.agents().typicalRate)) /
                         2;
    const double swing = guess.maxCoeff() - guess.minCoeff();
    return Series::Constant(guess.size(), guess.mean() + std::max(0.0, brisk / 8 - swing));
}

class PriceSearch {
public:
    PriceSearch(History& history, const SolveOptions& options)
        : history_(history), market_(*history.market), options_(options),
          rule_(makePriceRule(market_, options)) {
        useLattice(history.lattice);
    }

    Summary run() {
        Summary summary{.reason = StopReason::IterationLimit};

        const Series& supply = market_.supply.onSteps;
        Series trial =
            market_.scenario.solver.usesPaperUpdate() ? -supply : firstGuess(market_.agents(), supply);
        if (options_.watched || paceOf(market_, options_) < 1)
            trial = flatPrice(market_, trial);
        trial = options_.warmStart
                    ? onOtherSteps(*options_.warmStart, market_.timeline.timeSteps, market_.agents().centred)
                    : market_.initialPrice.value_or(trial);
        bool widened = false;
        while (history_.size() < std::min(market_.scenario.solver.maxIterations, options_.mostIterations)) {
            iterate(trial, widened);
            widened = widenIfPathsEscape();
            if (!widened && rule_->cleared()) {
                summary.reason = StopReason::Converged;
                break;
            }
            trial = widened ? history_.last().price : rule_->nextTrial();
        }
        summary.exploitability = rule_->exploitability(*buyers_);
        summary.pathsEscape = escapes_.any() && !canWiden_;
        return summary;
    }

private:
    void useLattice(std::shared_ptr<const Lattice> lattice) {
        history_.lattice = std::move(lattice);
        buyers_.emplace(market_, history_.lattice, options_.stop);
    }

    void iterate(const Series& trial, bool widened) {
        Iteration iteration = rule_->iterate(*buyers_, trial, widened);
        iteration.padding = history_.lattice->padding;
        if (iteration.valueFrom == history_.size())
            escapes_ = buyers_->response().escapes();
        record(history_, std::move(iteration), options_);
    }

    bool widenIfPathsEscape() {
        // A price that is far from clearing sends everyone to the walls, however far out they are.
        const bool nearlyCleared =
            rule_->cleared() || history_.last().clearingResidual < 0.1 * market_.agents().typicalRate;
        if (!market_.agents().isOpen() || !nearlyCleared)
            return false;
        if (rule_->cleared() && !escapes_.any())
            escapes_ = scoutBeyond(market_.agents(), history_.lattice->padding, history_.last().price,
                                   options_.stop);
        if (!escapes_.any() || !canWiden_)
            return false;
        auto wider = widenLattice(market_.agents(), history_.lattice->padding, escapes_, options_.stop);
        canWiden_ = wider != nullptr;
        if (canWiden_)
            useLattice(std::move(wider));
        return canWiden_;
    }

    History& history_;
    const Market& market_;
    const SolveOptions& options_;
    std::unique_ptr<PriceRule> rule_;
    std::optional<SchemeBuyers> buyers_;
    Sides escapes_; ///< At the best price so far.
    bool canWiden_ = true;
};

} // namespace

SearchResult searchBySemiLagrangian(History& history, const SolveOptions& options) {
    if (!history.market->agents().centred)
        return searchOnSteps(history, options);
    History working = history;
    SolveOptions onSteps = options;
    if (options.onIteration)
        onSteps.onIteration = [&](const History& soFar) {
            showOnRows(history, soFar);
            options.onIteration(history);
        };
    SearchResult result = searchOnSteps(working, onSteps);
    showOnRows(history, working);
    return result;
}

SearchResult searchOnSteps(History& history, const SolveOptions& options) {
    return {PriceSearch(history, options).run(), history.market->agents().meanHoldings};
}

} // namespace mfg

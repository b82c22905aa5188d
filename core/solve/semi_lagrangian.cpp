#include "core/solve/semi_lagrangian.h"

#include "core/solve/accelerated_update.h"
#include "core/solve/open_boundary.h"
#include "core/solve/paper_update.h"

namespace mfg {
namespace {

double paceOf(const Market& market, const SolveOptions& options) {
    return market.pace.value_or(options.watched ? Pace::usual : 1);
}

std::unique_ptr<PriceRule> makePriceRule(const Market& market, const SolveOptions& options) {
    const Pace pace(paceOf(market, options));
    if (market.scenario.solver.update == PriceUpdate::Paper)
        return std::make_unique<PaperUpdate>(market, pace);
    return std::make_unique<AcceleratedUpdate>(market, pace, options.stop);
}

/// At the guess's mean, or above it if the guess is itself nearly flat and would leave nothing to find.
Series flatPrice(const Market& market, const Series& guess) {
    const double brisk =
        (market.impact.slope(market.typicalRate) - market.impact.slope(-market.typicalRate)) / 2;
    const double swing = guess.maxCoeff() - guess.minCoeff();
    return Series::Constant(guess.size(), guess.mean() + std::max(0.0, brisk / 8 - swing));
}

class PriceSearch {
public:
    PriceSearch(History& history, const SolveOptions& options)
        : history_(history), market_(*history.market), options_(options),
          rule_(makePriceRule(market_, options)) {
        useLattice(market_.lattice);
    }

    Summary run() {
        Summary summary{.reason = StopReason::IterationLimit};

        Series trial = rule_->firstGuess();
        if (options_.watched || paceOf(market_, options_) < 1)
            trial = flatPrice(market_, trial);
        trial = options_.warmStart.value_or(market_.initialPrice.value_or(trial));
        bool widened = false;
        while (history_.size() < market_.scenario.solver.maxIterations) {
            iterate(trial, widened);
            widened = widenIfPathsEscape();
            if (!widened && rule_->cleared()) {
                summary.reason = StopReason::Converged;
                break;
            }
            trial = widened ? history_.last().price : rule_->nextTrial();
        }
        summary.exploitability = rule_->exploitability(*response_);
        summary.pathsEscape = escapes_.any() && !canWiden_;
        return summary;
    }

private:
    void useLattice(std::shared_ptr<const Lattice> lattice) {
        history_.lattice = std::move(lattice);
        response_.emplace(market_, history_.lattice, history_.lattice->padding, options_.stop);
    }

    void iterate(const Series& trial, bool widened) {
        Iteration iteration = rule_->iterate(*response_, trial, widened);
        iteration.padding = response_->padding();
        if (iteration.valueFrom == history_.size())
            escapes_ = response_->escapes();
        record(history_, std::move(iteration), options_);
    }

    bool widenIfPathsEscape() {
        // A price that is far from clearing sends everyone to the walls, however far out they are.
        const bool nearlyCleared =
            rule_->cleared() || history_.last().clearingResidual < 0.1 * market_.typicalRate;
        if (!market_.isOpen() || !nearlyCleared)
            return false;
        if (rule_->cleared() && !escapes_.any())
            escapes_ = scoutBeyond(market_, response_->padding(), history_.last().price, options_.stop);
        if (!escapes_.any() || !canWiden_)
            return false;
        auto wider = widenLattice(market_, response_->padding(), escapes_, options_.stop);
        canWiden_ = wider != nullptr;
        if (canWiden_)
            useLattice(std::move(wider));
        return canWiden_;
    }

    History& history_;
    const Market& market_;
    const SolveOptions& options_;
    std::unique_ptr<PriceRule> rule_;
    std::optional<BestResponse> response_;
    Sides escapes_; ///< At the best price so far.
    bool canWiden_ = true;
};

} // namespace

SearchResult searchBySemiLagrangian(History& history, const SolveOptions& options) {
    return {PriceSearch(history, options).run(), history.market->meanHoldings};
}

} // namespace mfg

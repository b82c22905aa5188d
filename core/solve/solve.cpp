#include "core/solve/solve.h"

#include "core/model/cancellation.h"
#include "core/solve/accelerated_update.h"
#include "core/solve/open_boundary.h"
#include "core/solve/paper_update.h"
#include "core/solve/replay.h"

#include <chrono>

namespace mfg {
namespace {

std::unique_ptr<PriceRule> makePriceRule(const Market& market, const std::stop_token& stop) {
    if (market.scenario.solver.update == PriceUpdate::Paper)
        return std::make_unique<PaperUpdate>(market);
    return std::make_unique<AcceleratedUpdate>(market, stop);
}

class PriceSearch {
public:
    PriceSearch(History& history, const SolveOptions& options)
        : history_(history), market_(*history.market), options_(options),
          rule_(makePriceRule(market_, options.stop)) {
        useLattice(market_.lattice);
    }

    Summary run() {
        Summary summary{.reason = StopReason::IterationLimit};
        Series trial = options_.warmStart.value_or(market_.initialPrice.value_or(rule_->firstGuess()));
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
        summary.clearingResidual = history_.last().clearingResidual;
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
        iteration.clearingResidual = (iteration.demand - market_.supply.total).abs().maxCoeff();
        iteration.priceChange =
            (iteration.price - (history_.size() > 0 ? history_.last().price : trial)).abs().maxCoeff();
        if (iteration.valueFrom == history_.size())
            escapes_ = response_->escapes();
        history_.iterations.push_back(std::make_shared<const Iteration>(std::move(iteration)));
        if (options_.onIteration)
            options_.onIteration(history_);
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

/// Measures mass and storage on the returned density itself.
void auditDensity(const Market& market, const Fields& fields, Summary& summary, const std::stop_token& stop) {
    const Grid& grid = market.grid;
    const Series holdings = grid.holdings(fields.padding);
    const Interval safe = safeStretch(grid, fields.padding);
    double massAtWalls = 0;
    for (int k = 0; k <= grid.timeSteps; ++k) {
        throwIfStopped(stop);
        const auto mass = fields.density.row(k).transpose() * grid.dx();
        summary.massError = std::max(summary.massError, std::abs(mass.sum() - 1));
        summary.storageError =
            std::max(summary.storageError, std::abs((mass * holdings).sum() - market.meanHoldings[k]));
        const auto massAtEnds = [&](int left, int right) {
            return mass.head(left).sum() + mass.tail(right).sum();
        };
        summary.massOutsideWindow =
            std::max(summary.massOutsideWindow, massAtEnds(fields.padding.left, fields.padding.right));
        if (summary.pathsEscape) {
            const int margin = fields.padding.left + static_cast<int>(safe.min);
            massAtWalls = std::max(massAtWalls, massAtEnds(margin, margin));
        }
    }
    // Walls that hold agents back make this the answer to another market.
    if (massAtWalls > 1e-9)
        summary.reason = StopReason::AgentsEscape;
}

} // namespace

Solution solve(std::shared_ptr<const Market> market, const SolveOptions& options) {
    const auto start = std::chrono::steady_clock::now();
    Solution solution;
    solution.history.market = std::move(market);
    try {
        Summary summary = PriceSearch(solution.history, options).run();
        auto fields = std::make_shared<const Fields>(
            replay(solution.history, solution.history.size() - 1, options.stop));
        auditDensity(*solution.history.market, *fields, summary, options.stop);
        solution.fields = std::move(fields);
        solution.summary = summary;
    } catch (const Cancelled&) {
        solution.summary.reason = StopReason::Cancelled;
    }
    solution.summary.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return solution;
}

} // namespace mfg

#include "core/solve/variational/variational.h"

#include "core/solve/response/open_boundary.h"
#include "core/solve/variational/grid_limit.h"
#include "core/solve/variational/read_out.h"

namespace mfg {
namespace variational {
namespace {

// Errors as shares of the market's own scales. A loose tolerance does not stop the search early, because the
// barrier biases the price until it is almost gone.
constexpr double aimedError = 1e-7;
constexpr double acceptedError = 1e-6;
constexpr double errorFitForScouting = 1e-4;

/// So many steps without progress are a stall; a few suffice once the answer is acceptable.
constexpr int patience = 30;
constexpr int patienceOnceAccepted = 3;

constexpr int mostHopefulWidenings = 2;

/// Counts the steps since the last real progress. The gap may rise for a while as the infeasibility falls,
/// so their product is watched.
class ProgressWatch {
public:
    void note(double error, double infeasibility) {
        const double product = error * std::max(infeasibility, 1e-16);
        ++idleSteps_;
        if (product < 0.8 * least_) {
            least_ = product;
            idleSteps_ = 0;
        }
    }

    int idleSteps() const { return idleSteps_; }

private:
    double least_ = std::numeric_limits<double>::infinity();
    int idleSteps_ = 0;
};

class Search {
public:
    Search(IterationLog& log, const SolveOptions& options)
        : log_(log), market_(*log.market), options_(options), agents_(market_.agents()) {}

    SearchResult run() {
        std::optional<StopReason> reason;
        while (!reason)
            reason = solveOnLattice();
        summary_.reason = *reason;
        return {summary_, accumulateHoldings(market_.agents().grid, market_.agents().initialMass,
                                             problem_->meanSupply)};
    }

private:
    /// Nothing if the padding has grown, and the search must start again.
    std::optional<StopReason> solveOnLattice() {
        problem_ = std::make_shared<const Problem>(market_, *agents_.costs, options_.stop);
        InteriorPoint method(market_, *problem_, options_.stop);
        ProgressWatch progress;
        bool scouted = false;
        for (;;) {
            const bool moved = method.advance(aimedGap());
            const double error = report(method);
            progress.note(error, method.infeasibility());
            const std::optional<StopReason> reason = verdict(error, moved, progress.idleSteps());
            if (market_.agents().isOpen() && error < errorFitForScouting && (reason || !scouted)) {
                scouted = true;
                if (auto wider = widerLattice()) {
                    if (iterationsSpent())
                        return StopReason::IterationLimit;
                    agents_.costs = std::move(wider);
                    return std::nullopt;
                }
            }
            if (reason)
                return reason;
        }
    }

    bool iterationsSpent() const { return log_.size() >= market_.scenario.solver.maxIterations; }

    /// Nothing if the search should go on.
    std::optional<StopReason> verdict(double error, bool moved, int idleSteps) const {
        const double tolerance = market_.scenario.solver.tolerance.value();
        if (error < acceptedError && summary_.exploitability < tolerance &&
            log_.last().clearingResidual < tolerance &&
            (error < aimedError || !moved || idleSteps >= patienceOnceAccepted || iterationsSpent()))
            return StopReason::Converged;
        if (iterationsSpent())
            return StopReason::IterationLimit;
        if (!moved || idleSteps >= patience)
            return StopReason::Stalled;
        return std::nullopt;
    }

    /// The clearing residual falls in step with the gap, so the tolerance bounds the gap twice.
    double aimedGap() const {
        const double tolerance = market_.scenario.solver.tolerance.value();
        const double scale = problem_->costScale;
        return scale *
               std::clamp(tolerance / std::max(scale, market_.agents().typicalRate()), 1e-15, aimedError);
    }

    /// Records the iterate and returns its relative error.
    double report(const InteriorPoint& method) {
        summary_.exploitability = method.dualityGap();
        reading_ = readOutOf(market_, *problem_, method.point(), options_.stop);
        recordSnapshot(log_, reading_.price, reading_.demand, snapshotOf(problem_, method.point(), reading_),
                       options_);
        return std::max({summary_.exploitability / problem_->costScale, method.infeasibility(),
                         log_.last().clearingResidual / market_.agents().typicalRate()});
    }

    /// The costs to start again on; null if this one will do or none would. Solves are dear, so it grows
    /// at once until it holds every path at the present price.
    std::shared_ptr<const SampledCosts> widerLattice() {
        Group wider = agents_;
        std::shared_ptr<const SampledCosts>& costs = wider.costs;
        std::shared_ptr<const SampledCosts> doubled;
        const auto escaping = [&] { return escapesAt(wider, reading_.stepPrice, options_.stop); };
        for (Sides escapes = escaping(); escapes.any(); escapes = escaping()) {
            costs = widenedCosts(wider, escapes, options_.stop);
            if (!costs || !fitsWithPadding(market_.agents().grid, costs->padding)) {
                // The walls may have distorted the price, so a little more room is worth a try.
                summary_.pathsEscape = !doubled || ++hopefulWidenings_ > mostHopefulWidenings;
                return summary_.pathsEscape ? nullptr : doubled;
            }
            if (!doubled)
                doubled = costs;
        }
        summary_.pathsEscape = false;
        return doubled ? costs : nullptr;
    }

    IterationLog& log_;
    const Market& market_;
    const SolveOptions& options_;
    Group agents_; ///< With the padding that they have needed so far.
    std::shared_ptr<const Problem> problem_;
    PriceReadOut reading_;
    Summary summary_;
    int hopefulWidenings_ = 0;
};

} // namespace
} // namespace variational

SearchResult searchByVariational(IterationLog& log, const SolveOptions& options) {
    return variational::Search(log, options).run();
}

} // namespace mfg

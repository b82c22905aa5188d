#include "core/solve/characteristics/characteristics.h"

#include "core/market/cancellation.h"
#include "core/solve/characteristics/crowd_fields.h"
#include "core/solve/characteristics/newton_step.h"

namespace mfg {
namespace characteristics {
namespace {

/// Fewer could all miss a cost that only the tails of the population feel, and agree on a wrong price.
constexpr std::array agentCounts{12, 24, 36, 54, 80, 120, 180};

/// Bounds one Newton step to about a second and 200 MB.
bool isAffordable(double agents, double panels) {
    return panels * agents * (agents + 100) < 3.2e7 && panels * agents * agents * agents < 3e8;
}

class CrowdSearch {
public:
    CrowdSearch(IterationLog& log, const SolveOptions& options)
        : log_(log), options_(options), market_(*log.market),
          tolerance_(market_.scenario.solver.tolerance.value()), goal_(std::clamp(tolerance_, 1e-12, 1e-6)),
          costs_(market_), supply_(*market_.supplyCurve),
          density_(std::make_shared<const DensityPoints>(measureDensity(market_))) {}

    SearchResult run() {
        if (density_->shares.size() == 0)
            throw methodRefusal(market_,
                                "The initial density is too narrow for this method to find its agents.");
        crowd_ = evenCrowd(gaussRuleFor(*density_, agentCounts[0]),
                           meshForData(market_, supply_, meshAccuracy(), options_.stop), supply_);
        std::optional<StopReason> reason = settle();
        while (!reason)
            reason = refine();
        const double change = std::max(changeByAgents_, changeByNodes_);
        if (reason == StopReason::ResolutionLimit && change < tolerance_)
            reason = StopReason::Converged;
        if (reason == StopReason::Converged &&
            !(regret_ < tolerance_ && log_.last().clearingResidual < tolerance_))
            reason = StopReason::Stalled;
        return {{.reason = *reason,
                 .exploitability = regret_,
                 .diagnostics = CrowdResolution{crowd_.agents(), crowd_.mesh().nodes(), change}},
                meanHoldings()};
    }

private:
    double meshAccuracy() const { return std::max(1e-3 * goal_, 1e-14); }

    /// One refinement: in time while that still moves the price, otherwise among the agents.
    std::optional<StopReason> refine() {
        const std::vector<int> rough = roughPanels();
        changeByNodes_ = rough.empty() ? 0 : changeByNodes_;
        if (changeByAgents_ < goal_ && changeByNodes_ < goal_)
            return StopReason::Converged;
        const int panels = crowd_.mesh().panels();
        const bool timeFirst = changeByNodes_ > std::max(goal_, level_ == 0 ? 1e-4 : changeByAgents_) / 10;
        if (timeFirst && isAffordable(crowd_.agents(), panels + static_cast<double>(rough.size()))) {
            crowd_ = onMesh(crowd_, crowd_.mesh().split(rough), supply_);
            return settleAndMeasure(changeByNodes_);
        }
        if (level_ + 1 == agentCounts.size() || !isAffordable(agentCounts[level_ + 1], panels))
            return StopReason::ResolutionLimit;
        crowd_ = amongAgents(crowd_, gaussRuleFor(*density_, agentCounts[++level_]));
        return settleAndMeasure(changeByAgents_);
    }

    std::optional<StopReason> settleAndMeasure(double& change) {
        const Series before = checkedPrices_;
        const std::optional<StopReason> failure = settle();
        change = (checkedPrices_ - before).abs().maxCoeff() / priceScale_;
        return failure;
    }

    /// Newton's method on the present agents and nodes. Nothing if it arrives.
    std::optional<StopReason> settle() {
        crowd_.follow(costs_, options_.stop);
        if (!std::isfinite(crowd_.cost) && log_.size() == 0)
            throw methodRefusal(market_, "A cost has no finite slope where the supply takes the agents.");
        if (!std::isfinite(crowd_.cost))
            return StopReason::Stalled;
        Eigen::VectorXd price = -(crowd_.impactSlopes + crowd_.nodeMarginals) * crowd_.shares().matrix();
        const int before = log_.size();
        std::optional<StopReason> failure;
        for (int steps = 0, idle = 0; !failure; ++steps) {
            const Linearisation linear = linearise(crowd_, price, costs_, options_.stop);
            priceScale_ = std::max(
                {price.cwiseAbs().maxCoeff(),
                 1e-3 * (crowd_.nodeMarginals.cwiseAbs() * crowd_.shares().matrix()).maxCoeff(), 1e-100});
            idle = steps > 0 && linear.regret > regret_ / 2 ? idle + 1 : 0;
            regret_ = linear.regret;
            if (regret_ <= regretFor(goal_ / 100) ||
                (idle >= 2 && regret_ <= regretFor(std::max(goal_, 1e-9))))
                break;
            if (log_.size() >= market_.scenario.solver.maxIterations)
                failure = StopReason::IterationLimit;
            else if (steps == 100 || !advance(linear, price))
                failure = StopReason::Stalled;
            else
                report();
        }
        if (log_.size() == before && before < market_.scenario.solver.maxIterations)
            report();
        else if (log_.size() == before)
            failure = StopReason::IterationLimit;
        return failure;
    }

    /// The regret that goes with a relative error in the price.
    double regretFor(double error) const {
        return std::min(market_.timeline.horizon * std::pow(error * priceScale_, 2) /
                            costs_.typicalCurvature(),
                        tolerance_ / 2);
    }

    /// The step keeps the market cleared, and the cost is convex, so backtracking on it always makes
    /// progress.
    bool advance(const Linearisation& linear, Eigen::VectorXd& price) {
        const NewtonStep step = newtonStep(crowd_, linear, options_.stop);
        const Eigen::VectorXd slopes = linear.residuals.cwiseProduct(step.rates) * crowd_.shares().matrix();
        double slope = 0;
        for (int panel = 0; panel < crowd_.mesh().panels(); ++panel)
            slope += crowd_.mesh().panel(panel).width() * collocation().weights.dot(rowsOf(slopes, panel));
        Crowd trial = crowd_;
        for (int halvings = 0; halvings < 40 && step.rates.allFinite(); ++halvings) {
            const double length = std::exp2(-halvings);
            trial.rates = crowd_.rates + length * step.rates;
            trial.follow(costs_, options_.stop);
            const double rounding = 1e-12 * (crowd_.costSize + market_.timeline.horizon * priceScale_ *
                                                                   market_.agents().typicalRate());
            if (trial.cost <= crowd_.cost + 0.1 * length * slope + rounding) {
                crowd_ = std::move(trial);
                price += step.price;
                return true;
            }
        }
        return false;
    }

    /// Reads the price off the clearing condition at each time, so it keeps the cusps that l′(Q) may have.
    void report() {
        const Grid& grid = market_.agents().grid;
        const Marginals& marginals = crowd_.marginals;
        constexpr int extraChecks = 16; // A coarse grid alone could miss a change.
        Series demand(grid.timeSteps);
        checkedPrices_.resize(grid.timeSteps + extraChecks);
        for (int k = 0; k < checkedPrices_.size(); ++k) {
            throwIfStopped(options_.stop);
            const bool onGrid = k < grid.timeSteps;
            const double time =
                onGrid ? grid.t(k) : grid.horizon * (k - grid.timeSteps + 0.618) / extraChecks;
            const Series atTime = marginals.at(time);
            const double price = costs_.clearingPrice(atTime, marginals.shares,
                                                      onGrid ? market_.supply.total[k] : supply_(time));
            checkedPrices_[k] = price;
            if (onGrid)
                demand[k] = (atTime.unaryExpr([&](double p) { return costs_.bestTrade(-price - p).rate; }) *
                             marginals.shares)
                                .sum();
        }
        recordSnapshot(log_, checkedPrices_.head(grid.timeSteps), demand,
                       snapshotOf(marginals, checkedPrices_.head(grid.timeSteps), density_), options_);
    }

    /// The panels on which the agents' rates or the potential's pull are not yet polynomials.
    std::vector<int> roughPanels() const {
        std::vector<int> rough;
        for (int panel = 0; panel < crowd_.mesh().panels(); ++panel) {
            double error = 0;
            for (int j = 0; j < crowd_.agents(); ++j) {
                const StageVector extra = rowsOf(crowd_.rates, panel).col(j) - rowsOf(crowd_.supply, panel);
                error += crowd_.shares()[j] *
                         (collocation().tailOf(extra) / market_.agents().grid.domain.width() +
                          collocation().tailOf(rowsOf(crowd_.marginals.potentialSlopes, panel).col(j)) /
                              priceScale_);
            }
            if (error * crowd_.mesh().panel(panel).width() > goal_ / 10)
                rough.push_back(panel);
        }
        return rough;
    }

    Series meanHoldings() const {
        const TimeMesh& mesh = crowd_.mesh();
        const auto boughtIn = [&](int panel, double share) {
            return mesh.panel(panel).width() *
                   collocation().integralTo(share).dot(rowsOf(crowd_.supply, panel));
        };
        Series mean(market_.timeline.timeSteps + 1);
        double atEdge = density_->mean();
        for (int k = 0, passed = 0; k < mean.size(); ++k) {
            const TimeMesh::Place place = mesh.locate(market_.timeline.t(k));
            for (; passed < place.panel; ++passed)
                atEdge += boughtIn(passed, 1);
            mean[k] = atEdge + boughtIn(place.panel, place.share);
        }
        return mean;
    }

    IterationLog& log_;
    const SolveOptions& options_;
    const Market& market_;
    double tolerance_;
    double goal_; ///< For the price, relative to its size. Digits are cheap here, so it is never loose.
    SmoothCosts costs_;
    SupplyCurve supply_;
    std::shared_ptr<const DensityPoints> density_;
    Crowd crowd_;
    std::size_t level_ = 0;
    Series checkedPrices_;
    double priceScale_ = 1;
    double regret_ = 0;
    double changeByAgents_ = 1;
    double changeByNodes_ = 1;
};

} // namespace
} // namespace characteristics

SearchResult searchByCharacteristics(IterationLog& log, const SolveOptions& options) {
    return characteristics::CrowdSearch(log, options).run();
}

} // namespace mfg

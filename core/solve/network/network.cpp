#include "core/solve/network/network.h"

#include "core/market/cancellation.h"
#include "core/solve/characteristics/characteristics.h"
#include "core/solve/network/network_fields.h"

#include <numbers>

namespace mfg {
namespace network {
namespace {

constexpr int updatesInARound = 40;
constexpr int mostTimeSteps = 1000;

struct Plan {
    int agents;
    int paths; ///< Fresh for each update.
    /// The rounds in each run of the learning rate. A run follows only if the one before missed the
    /// tolerance.
    std::vector<int> runs;
};

Plan planFor(const Market& market) {
    return market.risk ? Plan{5, 8, {30}} : Plan{10, 1, {20, 50}};
}

/// Kingma and Ba's method.
class Adam {
public:
    explicit Adam(Eigen::Index size) : mean_(Numbers::Zero(size)), square_(mean_) {}

    void update(Numbers& weights, const Numbers& gradient, double rate) {
        constexpr float meanKept = 0.9F;
        constexpr float squareKept = 0.99F;
        ++updates_;
        mean_ += (1 - meanKept) * (gradient - mean_);
        square_ += (1 - squareKept) * (gradient.cwiseAbs2() - square_);
        const auto size = static_cast<float>(rate * std::sqrt(1 - std::pow(squareKept, updates_)) /
                                             (1 - std::pow(meanKept, updates_)));
        weights.array() -= size * mean_.array() / (square_.array().sqrt() + 1e-7F);
    }

private:
    Numbers mean_;
    Numbers square_;
    int updates_ = 0;
};

struct NetworkSnapshot : Snapshot {
    explicit NetworkSnapshot(Pricer trained) : pricer(std::move(trained)) {}
    Fields fields(const Market& market, const std::stop_token& stop) const override {
        return fieldsOf(pricer, market, stop);
    }

    Series meanPrice(const Market& market) const override {
        return pricer.along(market.supply.deviation()).stepPrice;
    }

    Pricer pricer;
};

const Pricer& pricerOf(const Iteration& iteration) {
    return dynamic_cast<const NetworkSnapshot&>(*iteration.snapshot).pricer;
}

void recordAlongOwnPath(IterationLog& log, const std::shared_ptr<const Snapshot>& snapshot,
                        std::optional<Training> training, const SolveOptions& options) {
    const PathAnswer answer =
        dynamic_cast<const NetworkSnapshot&>(*snapshot).pricer.along(log.market->supply.deviation());
    recordSnapshot(log, answer.price, answer.demand, snapshot, options, training);
}

class Trainer {
public:
    Trainer(IterationLog& log, const SolveOptions& options)
        : log_(log), market_(*log.market), options_(options), plan_(planFor(market_)),
          stage_(std::make_shared<const TrainingMarket>(log.market, options.stop)),
          pupils_(characteristics::gaussRuleFor(stage_->density, plan_.agents)),
          examined_(characteristics::gaussRuleFor(stage_->density, 3 * plan_.agents / 2)),
          weights_(Policy::firstWeights(rng_)) {}

    SearchResult run() {
        const int mostRounds = std::min(market_.scenario.solver.maxIterations, options_.mostIterations);
        const Impact& impact = market_.agents().impact;
        const double cost = market_.timeline.horizon * market_.volume *
                            (impact.slope(market_.volume) - impact.slope(-market_.volume));
        const double tolerance = market_.scenario.solver.tolerance.value() * std::min(1.0, 100 * cost);

        examine(mostRounds == 1);
        bool cutShort = false;
        for (const int rounds : plan_.runs) {
            if (exploitability() < (log_.size() == 1 ? 1e-6 : 1) * tolerance &&
                (log_.size() > 1 || !market_.risk))
                break;
            cutShort = rounds > mostRounds - log_.size();
            train(std::min(rounds, mostRounds - log_.size()));
        }
        // With convex costs, a best plan that happens to keep within walls is the best between them too.
        const Interval reach = pricerOf(log_.last()).reach();
        if (const Interval walls = market_.agents().grid.domain;
            !market_.agents().isOpen() && !(walls.contains(reach.min) && walls.contains(reach.max)))
            throw methodRefusal(market_,
                                "This method ignores walls, but its agents would pass the one at x = " +
                                    roughly(reach.min < walls.min ? walls.min : walls.max) + '.');
        // Below this, rates are off by about a hundredth of a brisk trade.
        const bool close = exploitability() < 2.5e-5 * cost;
        const StopReason reason =
            exploitability() < tolerance &&
                    log_.last().clearingResidual < std::max(tolerance, 1e-14 * market_.volume)
                ? StopReason::Converged
            : close    ? StopReason::Trained
            : cutShort ? StopReason::IterationLimit
                       : StopReason::Stalled;
        return {{.reason = reason, .exploitability = exploitability()}, meanHoldingsOf(*stage_, market_)};
    }

private:
    double exploitability() const { return log_.last().shortfall(); }

    void train(int rounds) {
        constexpr double fastest = 1e-2;
        constexpr double warmUp = 30;
        Adam adam(weights_.size());
        const int updates = rounds * updatesInARound;
        for (int n = 1; n <= updates; ++n) {
            throwIfStopped(options_.stop);
            const SupplyPaths paths =
                stage_->draw(plan_.paths, rng_.branch(std::int64_t{log_.size()} * updatesInARound + n));
            const Numbers gradient = Rollout(*stage_, pupils_, weights_, paths).gradient();
            const double rate =
                fastest * std::min(n / warmUp, (1 + std::cos(std::numbers::pi * n / (updates + 1))) / 2);
            if (gradient.allFinite())
                adam.update(weights_, gradient, rate);
            else // Some agent has run to where a cost overflows. Smaller weights bring it back.
                weights_ *= 0.9F;
            if (n % updatesInARound == 0)
                examine(n == updates);
        }
    }

    /// On agents, and on paths, that it was not trained on.
    void examine(bool thoroughly) {
        const auto snapshot = std::make_shared<const NetworkSnapshot>(
            Pricer(stage_, examined_, weights_, thoroughly ? 512 : 64, options_.stop));
        const SupplyPaths unseen = stage_->draw(thoroughly ? 32 : 4, {CounterRng::Use::Training, -2});
        Training training{snapshot->pricer.loss(), 0};
        for (int path = 0; path < unseen.count(); ++path)
            training.exploitability +=
                snapshot->pricer.along(unseen.deviation.col(path)).exploitability / unseen.count();
        if (!std::isfinite(training.loss + training.exploitability))
            throw methodRefusal(market_, "The network's agents ran to where a cost is not finite.");
        recordAlongOwnPath(log_, snapshot, training, options_);
    }

    IterationLog& log_;
    const Market& market_;
    const SolveOptions& options_;
    Plan plan_;
    CounterRng rng_{CounterRng::Use::Training, 1};
    std::shared_ptr<const TrainingMarket> stage_;
    GaussRule pupils_;
    GaussRule examined_;
    Numbers weights_;
};

} // namespace
} // namespace network

void checkNetworkFits(const Market& market, const std::stop_token& stop) {
    if (const std::optional<std::string> reason = whyNotSmooth(market, stop))
        throw methodRefusal(market, "This method " + *reason);
    if (market.timeline.timeSteps > network::mostTimeSteps)
        throw InputError(Key::TimeSteps, std::to_string(market.timeline.timeSteps),
                         "The network takes at most 1,000 time steps, and 100 serve it well.");
}

SolverSettings gridSuitingNetwork(SolverSettings settings) {
    settings.timeSteps = settings.timeSteps > 200 ? 100 : settings.timeSteps;
    return settings;
}

SearchResult searchByNetwork(IterationLog& log, const SolveOptions& options) {
    return network::Trainer(log, options).run();
}

SearchResult retraceNetwork(const Solution& trained, IterationLog& log) {
    for (const auto& iteration : trained.log.iterations)
        network::recordAlongOwnPath(log, iteration->snapshot, iteration->training, {});
    return {{.reason = trained.summary.reason, .exploitability = trained.summary.exploitability},
            network::meanHoldingsOf(network::pricerOf(log.last()).stage(), *log.market)};
}

Series networkPriceAlong(const Solution& trained, const Series& deviation) {
    return network::pricerOf(trained.log.last()).along(deviation).price;
}

} // namespace mfg

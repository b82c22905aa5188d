#include "core/solve/semi_lagrangian/semi_lagrangian.h"

#include "core/solve/clearing/bundle_method.h"
#include "core/solve/clearing/paper_update.h"
#include "core/solve/response/open_boundary.h"
#include "core/solve/semi_lagrangian/first_guess.h"
#include "core/solve/semi_lagrangian/neighbours.h"
#include "core/solve/semi_lagrangian/open_price.h"
#include "core/solve/semi_lagrangian/rows.h"
#include "core/solve/semi_lagrangian/runaway.h"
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

class PriceSearch {
public:
    PriceSearch(IterationLog& log, const SolveOptions& options)
        : log_(log), market_(*log.market), options_(options), rule_(makePriceRule(market_, options)),
          rooms_(market_.groups.size()) {
        buyers_.emplace(market_, log_.lattices, options_.stop);
    }

    Summary run() {
        Summary summary{.reason = StopReason::IterationLimit};
        Series trial = firstTrial();
        const double ordinary = std::max(market_.highestPrice, maxNorm(trial));
        bool widened = false;
        while (log_.size() < std::min(market_.scenario.solver.maxIterations, options_.mostIterations)) {
            keep(rule_->iterate(*buyers_, trial, widened));
            widened = widenIfPathsEscape();
            if (!widened && rule_->cleared()) {
                summary.reason = StopReason::Converged;
                break;
            }
            if (!widened && !market_.plain)
                checkPriceIsBelow(log_, 1e5 * ordinary);
            trial = widened ? log_.last().price : rule_->nextTrial();
        }
        if (!market_.plain && summary.converged())
            summary.nonUniqueInterval = settleOpenPrice();
        else if (!market_.plain)
            checkPriceIsBelow(log_, 20 * ordinary);
        summary.exploitability = rule_->exploitability(*buyers_);
        summary.pathsEscape = std::ranges::any_of(
            rooms_, [](const Room& room) { return room.escapes.any() && !room.canWiden; });
        return summary;
    }

private:
    /// Of one group's open boundary.
    struct Room {
        Sides escapes; ///< At the best price so far.
        bool canWiden = true;
    };

    Series firstTrial() const {
        if (options_.warmStart)
            return market_.outside.withinBand(
                onOtherSteps(*options_.warmStart, *market_.steps, market_.agents().centred));
        Series guess =
            market_.scenario.solver.usesPaperUpdate() ? Series(-market_.supply.onSteps) : firstGuess(market_);
        if (options_.watched || paceOf(market_, options_) < 1)
            guess = flatPrice(market_, guess);
        return market_.outside.withinBand(market_.initialPrice.value_or(guess));
    }

    void keep(Iteration iteration) {
        iteration.paddings = buyers_->paddings();
        for (int group = 0; group < market_.groupCount() && iteration.valueFrom == log_.size(); ++group)
            rooms_[static_cast<std::size_t>(group)].escapes = buyers_->response(group).escapes();
        if (!market_.plain)
            addTrades(iteration);
        record(log_, std::move(iteration), options_);
    }

    void addTrades(Iteration& iteration) const {
        const Series zeros = Series::Zero(iteration.price.size());
        iteration.trialTrades.outside = market_.outside.offeredAt(
            *market_.steps, iteration.trialPrice, iteration.trialDemand - market_.supply.onSteps);
        if (!market_.outside)
            iteration.trades.outside = zeros;
        iteration.trialTrades.free = buyers_->sharesFree();
        iteration.trades.groups.assign(market_.groups.size(), zeros);
        iteration.trades.free = iteration.trades.groups;
        for (const Share& share : iteration.shares) {
            const Iteration& source = share.iteration == log_.size() ? iteration : log_[share.iteration];
            for (std::size_t group = 0; group < market_.groups.size(); ++group) {
                iteration.trades.groups[group] += share.weight * source.trialTrades.groups[group];
                iteration.trades.free[group] += share.weight * source.trialTrades.free[group];
            }
        }
    }

    bool widenIfPathsEscape() {
        // A price that is far from clearing sends everyone to the walls, however far out they are. But where
        // the supply does not say how far a group must go, those walls may be what keeps it from clearing.
        const bool due = rule_->cleared() || log_.last().clearingResidual < 0.1 * market_.volume ||
                         (!market_.plain && log_.size() % 8 == 0);
        bool widened = false;
        for (const Group& group : market_.groups) {
            if (!due || !group.isOpen())
                continue;
            Room& room = rooms_[static_cast<std::size_t>(group.index)];
            auto& costs = log_.lattices[static_cast<std::size_t>(group.index)];
            if (rule_->cleared() && !room.escapes.any())
                room.escapes = scoutBeyond(group, costs->padding, log_.last().price, options_.stop);
            if (!room.escapes.any() || !room.canWiden)
                continue;
            auto wider = widenedCosts(group, costs->padding, room.escapes, options_.stop);
            room.canWiden = wider != nullptr;
            widened = widened || room.canWiden;
            if (room.canWiden)
                costs = std::move(wider);
        }
        if (widened)
            buyers_.emplace(market_, log_.lattices, options_.stop);
        return widened;
    }

    std::optional<Interval> settleOpenPrice() {
        const std::optional<OpenPrice> open = findOpenPrice(log_, options_.stop);
        if (!open)
            return std::nullopt;
        for (const Series& price : open->choices) {
            if (std::optional<Iteration> iteration = rule_->tryEquivalent(*buyers_, price)) {
                keep(std::move(*iteration));
                break;
            }
        }
        return open->times;
    }

    IterationLog& log_;
    const Market& market_;
    const SolveOptions& options_;
    std::unique_ptr<PriceRule> rule_;
    std::optional<SchemeBuyers> buyers_;
    std::vector<Room> rooms_;
};

/// With no impact each pass buys all or nothing, and a mixture that clears may need thousands of them.
/// One group alone mostly finds it; beside others it seldom does.
int patienceWithStraightImpacts(const Market& market) {
    return market.groupCount() == 1 ? 150 : 60;
}

struct BentMarket {
    std::shared_ptr<const Market> market;
    double priceMoved = 0;
};

/// The market with a slight curve in every impact that is straight; nothing if none is.
std::optional<BentMarket> withBentImpacts(const Market& market) {
    if (std::ranges::none_of(market.groups,
                             [](const Group& group) { return group.impact.twoSided() != nullptr; }))
        return std::nullopt;
    auto bent = std::make_shared<Market>(market);
    double priceMoved = 0;
    for (Group& group : bent->groups) {
        const Interval reach = group.frictions.reach();
        if (const double curvature = group.curvature / 25;
            std::isfinite(reach.width()) && group.impact.bendTo(curvature))
            priceMoved = std::max(priceMoved, curvature * std::max(-reach.min, reach.max) / 2);
    }
    return priceMoved > 0 ? std::optional(BentMarket{bent, priceMoved}) : std::nullopt;
}

Summary searchAndBendIfNeeded(IterationLog& log, SolveOptions options) {
    const std::optional<BentMarket> bent = withBentImpacts(*log.market);
    if (!bent ||
        (!options.bent && std::min(options.mostIterations, log.market->scenario.solver.maxIterations) <=
                              patienceWithStraightImpacts(*log.market)))
        return PriceSearch(log, options).run();
    if (!options.bent) {
        SolveOptions brief = options;
        brief.mostIterations = patienceWithStraightImpacts(*log.market);
        if (Summary summary = PriceSearch(log, brief).run(); summary.converged())
            return summary;
        options = {
            .stop = options.stop, .warmStart = log.stepPrice(), .mostIterations = options.mostIterations};
        log.iterations.clear();
    }
    log.market = bent->market;
    Summary summary = PriceSearch(log, options).run();
    summary.priceMovedByBend = bent->priceMoved;
    return summary;
}

} // namespace

void checkSchemeFits(const Market& market, const std::stop_token& /*stop*/) {
    if (!market.plain && market.scenario.solver.usesPaperUpdate())
        throw InputError(Key::Update, inQuotes("paper"),
                         "The paper's update knows only the paper's kind of market, but this one has " +
                             market.firstExtra() + ". Use \"accelerated\".");
}

SearchResult searchBySemiLagrangian(IterationLog& log, const SolveOptions& options) {
    if (!log.market->agents().centred && log.market->plain)
        return searchOnSteps(log, options);
    IterationLog working = log;
    SolveOptions onSteps = options;
    if (options.onIteration)
        onSteps.onIteration = [&](const IterationLog& soFar) {
            showOnRows(log, soFar, Stage::Searching);
            options.onIteration(log);
        };
    SearchResult result = searchOnSteps(working, onSteps);
    if (result.summary.priceMovedByBend > 0) // The search began again.
        log.iterations.clear();
    showOnRows(log, working);
    return result;
}

SearchResult searchOnSteps(IterationLog& log, const SolveOptions& options) {
    return {searchAndBendIfNeeded(log, options), log.market->agents().meanHoldings};
}

} // namespace mfg

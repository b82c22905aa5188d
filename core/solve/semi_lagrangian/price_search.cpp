#include "core/solve/semi_lagrangian/price_search.h"

#include "core/market/feasibility.h"
#include "core/market/scales.h"
#include "core/solve/clearing/bundle_method.h"
#include "core/solve/clearing/paper_update.h"
#include "core/solve/response/open_boundary.h"
#include "core/solve/semi_lagrangian/first_guess.h"
#include "core/solve/semi_lagrangian/infeasibility.h"
#include "core/solve/semi_lagrangian/non_unique_price.h"
#include "core/solve/semi_lagrangian/resampler.h"
#include "core/solve/semi_lagrangian/scheme_buyers.h"

#include <utility>

namespace mfg {
namespace {

/// A node of a pass takes about as long as so many of the price rule's multiplications.
constexpr double multiplicationsPerNode = 6;

Series firstPrice(const Market& market, const SolveOptions& options, double pace) {
    if (options.warmStart)
        return market.outside.withinBand(onOtherSteps(*options.warmStart, *market.steps, market.centred));
    if (market.initialPrice)
        return market.outside.withinBand(*market.initialPrice);
    // The paper starts from −Q, which suits only units in which prices and flows are alike.
    const double slope = slopeOfDemand(market);
    const Series guess = market.scenario.solver.usesPaperUpdate()
                             ? Series(-slope / std::clamp(slope, 0.05, 20.0) * market.supplyOnSteps)
                             : firstGuess(market);
    return market.outside.withinBand(options.watched || pace < 1 ? flatPrice(market, guess) : guess);
}

Series firstTrial(const Market& market, const SolveOptions& options, double pace) {
    const Series price = firstPrice(market, options, pace);
    const bool known = options.warmStart && options.warmStart->leftoverWorths.size() == market.groupCount();
    return allPrices(market, price,
                     known ? options.warmStart->leftoverWorths : guessLeftoverWorths(market, price));
}

/// Clears one market. On the way it gives open boundaries the room that they need, and raises any penalty
/// that is too low to be idle.
class PriceSearch {
public:
    PriceSearch(const std::shared_ptr<const Market>& market, SchemeRun& run, const SolveOptions& options,
                const std::function<void(const SchemeIterations&)>& onPass)
        : start_(market), run_(run), options_(options), onPass_(onPass), buyers_(market, options.stop),
          rooms_(market->groups.size()) {}

    /// It adds to the run, and sets its summary.
    void clear(Series trial, double pace) {
        startRule(pace);
        priceWhenWidened_ = std::max(market().highestPrice, maxNorm(trial));
        suspicious_ = 20 * priceWhenWidened_;
        Summary& summary = run_.summary = {.reason = StopReason::IterationLimit};
        const auto most = static_cast<std::size_t>(market().scenario.solver.maxIterations);
        bool changed = false;
        for (int count = 0; run_.iterations.size() < most && count < options_.mostIterations &&
                            (count == 0 || run_.work < options_.mostWork);
             ++count) {
            if (!keep(rule_->iterate(buyers_, trial, changed)) ||
                (maxNorm(withWorths(price())) > suspicious_ && isProvedInfeasible()))
                return;
            changed = widenIfPathsEscape() || (rule_->cleared() && raisePenalties());
            if (!changed && rule_->cleared()) {
                summary.reason = StopReason::Converged;
                settleNonUniquePrice();
                break;
            }
            trial = changed ? withWorths(price()) : rule_->nextTrial();
        }
        if (!summary.converged() && run_.iterations.size() >= most)
            summary.refusal = whyOnlyWasteClears(market());
        if (summary.refusal)
            summary.reason = StopReason::Infeasible;
        summary.exploitability = rule_->exploitability(buyers_);
        summary.pathsEscape = std::ranges::any_of(
            rooms_, [](const Room& room) { return room.escapes.any() && !room.canWiden; });
    }

private:
    /// Of one group's open boundary.
    struct Room {
        Sides escapes; ///< At the best price so far.
        bool canWiden = true;
    };

    const Market& market() const { return buyers_.market(); }
    const Series& price() const { return run_.answer().trades.price; }
    Series withWorths(const Series& onSteps) const {
        return allPrices(market(), onSteps, run_.answer().best->leftoverWorths);
    }
    void turnTo(Market other) { buyers_.turnTo(std::make_shared<const Market>(std::move(other))); }

    void startRule(double pace) {
        if (start_->scenario.solver.update == PriceUpdate::Paper)
            rule_ = std::make_unique<PaperUpdate>(clearingGoalOf(*start_), Pace(pace));
        else
            rule_ = std::make_unique<BundleMethod>(clearingGoalOf(*start_), Pace(pace), options_.stop);
        ruleWork_ = 0;
    }

    /// False if the search has diverged.
    bool keep(Proposal proposal) {
        auto solution = std::make_shared<const SchemeSolution>(buyers_.solutionOf(std::move(proposal)));
        if (!std::isfinite(maxNorm(solution->trades.price) + maxNorm(solution->trades.demand) +
                           maxNorm(solution->tried->trades.demand))) {
            run_.summary = {.reason = StopReason::Diverged, .refusal = divergence()};
            return false;
        }
        for (int group = 0; group < market().groupCount() && solution->best == solution->tried; ++group)
            rooms_[static_cast<std::size_t>(group)].escapes = buyers_.escapesOf(group);
        run_.work += workOfAPass(market()) +
                     (rule_->work() - std::exchange(ruleWork_, rule_->work())) / multiplicationsPerNode;
        run_.iterations.push_back(std::move(solution));
        if (onPass_)
            onPass_(run_.iterations);
        return true;
    }

    /// A large price only says when a proof is worth its two passes.
    bool isProvedInfeasible() {
        suspicious_ = 2 * maxNorm(withWorths(price()));
        if (std::optional<InputError> refusal =
                proofOfInfeasibility(market(), price(), run_.answer().best->leftoverWorths, options_.stop))
            run_.summary = {.reason = StopReason::Infeasible, .refusal = std::move(refusal)};
        return run_.summary.refusal.has_value();
    }

    bool widenIfPathsEscape() {
        // A price that is far from clearing sends everyone to the walls, however far out they are. But those
        // walls may also be what keeps it from clearing.
        const bool due = rule_->cleared() || run_.iterations.size() % 8 == 0 ||
                         maxNorm(price()) > 4 * priceWhenWidened_ ||
                         maxNorm(run_.answer().imbalance()) < 0.1 * market().volume;
        bool widened = false;
        for (int index = 0; due && index < market().groupCount(); ++index) {
            const Group& group = market().group(index);
            Room& room = rooms_[static_cast<std::size_t>(index)];
            if (group.isOpen() && group.size > 0 && rule_->cleared() && !room.escapes.any())
                room.escapes =
                    scoutBeyond(group, {price(), run_.answer().best->leftoverWorths[index]}, options_.stop);
            if (!room.escapes.any() || !room.canWiden)
                continue;
            auto wider = widenedCosts(group, room.escapes, options_.stop);
            room.canWiden = wider != nullptr;
            if (room.canWiden)
                turnTo(withCosts(market(), index, std::move(wider)));
            widened = widened || room.canWiden;
        }
        if (widened)
            priceWhenWidened_ = std::max(priceWhenWidened_, maxNorm(price()) / 3);
        return widened;
    }

    /// A penalty is idle once it is well above any price: then nobody goes without who could have bought.
    bool raisePenalties() {
        bool raised = false;
        for (int index = 0; index < market().groupCount(); ++index) {
            const Group& group = market().group(index);
            const double dearest =
                (maxNorm(withWorths(price())) + group.largestTax) / group.frictions.efficiency();
            if (group.size == 0 || !group.canGoWithout() || group.violationPenalty > 4 * dearest)
                continue;
            // In whole powers, so that it does not depend on the way there.
            const double factor =
                std::pow(4, std::floor(std::log(penaltyInHighestPrices * dearest / group.violationPenalty) /
                                       std::log(4)));
            turnTo(withViolationPenalty(market(), index, factor * group.violationPenalty));
            raised = true;
        }
        if (raised) // What it has learnt belongs to the old penalty.
            startRule(1);
        return raised;
    }

    void settleNonUniquePrice() {
        const std::optional<NonUniquePrice> found = findNonUniquePrice(run_.answer(), options_.stop);
        if (!found)
            return;
        run_.summary.nonUniqueInterval = found->times;
        for (const Series& choice : found->choices)
            if (std::optional<Proposal> proposal = rule_->tryEquivalent(buyers_, withWorths(choice));
                proposal && keep(std::move(*proposal)))
                break;
        SchemeSolution marked = run_.answer();
        marked.nonUnique = found->steps;
        run_.iterations.back() = std::make_shared<const SchemeSolution>(std::move(marked));
    }

    std::shared_ptr<const Market> start_; ///< The rule points into it.
    SchemeRun& run_;
    const SolveOptions& options_;
    const std::function<void(const SchemeIterations&)>& onPass_;
    SchemeBuyers buyers_;
    std::unique_ptr<PriceRule> rule_;
    std::vector<Room> rooms_;
    double suspicious_ = 0; ///< A price larger than this is tried as a proof that none clears.
    double priceWhenWidened_ = 0;
    double ruleWork_ = 0;
};

/// The answer for an added impact of c/2, with its price and costs moved on to 2·f(c/2) − f(c). Their error
/// is linear in c, so that removes it.
SchemeSolution extrapolated(SchemeSolution finer, const std::shared_ptr<const SchemeSolution>& coarser) {
    finer.coarser = coarser;
    const Market& market = finer.market();
    Series price = market.outside.withinBand(2 * finer.trades.price - coarser->trades.price);
    for (int k = 0; k < price.size(); ++k) {
        // On a stair of the offer, the price must stay on that stair.
        const OfferCurve& offer = market.offers.offerOn(k);
        const Interval stair = offer.pricesAt(finer.trades.outside[k]);
        if ((stair.width() > 0 || offer.slopeBeside(finer.trades.outside[k], true) == 0) &&
            stair.contains(finer.trades.price[k]))
            price[k] = std::clamp(price[k], stair.min, stair.max);
    }
    finer.trades.price = price;
    for (std::size_t group = 0; group < finer.costs.size(); ++group)
        finer.costs[group] += finer.costs[group] - coarser->costs[group];
    return finer;
}

} // namespace

SchemeRun searchOnSteps(std::shared_ptr<const Market> market, const SolveOptions& options,
                        const std::function<void(const SchemeIterations&)>& onPass) {
    // With no impact each pass buys all or nothing, and a mixture that clears may need thousands of them.
    const bool straight =
        std::ranges::any_of(market->groups, [](const Group& group) { return group.regularisation > 0; });
    if (straight)
        market = std::make_shared<const Market>(withRegularisedImpacts(*market, options.regularisation));
    SchemeRun run;
    const double pace = market->pace.value_or(options.watched ? Pace::usual : 1);
    PriceSearch(market, run, options, onPass).clear(firstTrial(*market, options, pace), pace);
    if (!straight || run.summary.refusal)
        return run;

    const std::shared_ptr<const SchemeSolution> coarser = run.iterations.back();
    if (std::ssize(run.iterations) >= market->scenario.solver.maxIterations) {
        run.summary.reason = StopReason::IterationLimit;
        return run;
    }
    const bool firstConverged = run.summary.converged();
    const double share = options.regularisation / 2;
    PriceSearch(std::make_shared<const Market>(withRegularisedImpacts(coarser->market(), share)), run,
                options, onPass)
        .clear(allPrices(*market, coarser->trades.price, coarser->best->leftoverWorths), 1);
    if (run.summary.refusal)
        return run;
    run.iterations.back() = std::make_shared<const SchemeSolution>(extrapolated(run.answer(), coarser));
    run.summary.diagnostics = Regularisation{share};
    if (!firstConverged)
        run.summary.reason = StopReason::IterationLimit;
    return run;
}

} // namespace mfg

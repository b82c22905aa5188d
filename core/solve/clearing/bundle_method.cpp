#include "core/solve/clearing/bundle_method.h"

namespace mfg {
namespace {

constexpr std::size_t mostCuts = 500;

/// A trial becomes the centre if Φ rises by this share of what was predicted.
constexpr double acceptableShare = 0.01;

/// Above this share, Φ has hardly bent along the step.
constexpr double linearShare = 0.9;

} // namespace

// With an outside supply each small programme costs the square of the metric's memory.
BundleMethod::BundleMethod(ClearingGoal goal, Pace pace, std::stop_token stop)
    : goal_(std::move(goal)), pace_(pace), stop_(std::move(stop)),
      metric_(*goal_.steps, goal_.outside ? 60 : 500,
              static_cast<int>(goal_.supply.size()) - goal_.steps->size()) {
    if (goal_.outside)
        offers_.emplace(goal_);
}

BundleMethod::Pass BundleMethod::passOf(const Series& price, const Reply& reply) const {
    const Series discounted = goal_.weights * price;
    return {reply.pass, price, discounted, reply.cost / goal_.dt - (discounted * goal_.supply).sum()};
}

Proposal BundleMethod::iterate(Buyers& buyers, const Series& trial, bool restart) {
    const Reply reply = buyers.replyTo(trial, Buyers::Detail::Stiffness);
    const Series imbalance = reply.demand - goal_.supply;
    const Pass pass = passOf(trial, reply);
    ++iterations_;

    bool accepted = true;
    if (restart) // Φ was linear only because agents stood at the walls.
        stride_ = 1;
    if (!cuts_.empty() && !restart) {
        const Achieved share = achievedShare(pass, imbalance);
        accepted = share.inAll >= acceptableShare;
        // A shorter step bends less, in proportion.
        const bool linear = accepted && share.byAgents > linearShare + (1 - stepTaken_) * (1 - linearShare);
        stride_ = linear ? std::min(std::pow(4, stepTaken_) * stride_, 1e12) : 1;
        if (!linear)
            metric_.learn(pass.discounted - centre_.discounted, centreImbalance_ - imbalance);
    }
    if (accepted) {
        centre_ = pass;
        centreImbalance_ = imbalance;
        rounding_ = 1e-14 * (std::abs(reply.cost) / goal_.dt + pass.discounted.abs().sum() * goal_.volume);
        metric_.setStiffness(reply.stiffness, goal_.dt);
    }

    if (cuts_.size() == mostCuts)
        forgetOldestIdleCut();
    cuts_.push_back({imbalance, 0, cuts_.empty() ? 1.0 : 0.0});
    passes_.push_back(pass);
    mixCuts();
    return proposal();
}

Proposal BundleMethod::proposal() const {
    const Series outside = offers_ ? offers_->quantity() : Series::Zero(goal_.supply.size());
    Proposal best{centre_.price, goal_.supply + mixture_.imbalance + outside, outside, centre_.number, {}};
    for (std::size_t j = 0; j < cuts_.size(); ++j)
        if (cuts_[j].weight > 0)
            best.mixture.push_back({passes_[j].number, cuts_[j].weight});
    return best;
}

Series BundleMethod::nextTrial() {
    const Series step = mixture_.priceStep / goal_.weights;
    stepTaken_ = pace_.shareOf(centre_.price, step);
    Series trial = centre_.price + stepTaken_ * step;
    if (!offers_)
        return trial;
    if (stepTaken_ == 1)
        trial = offers_->onJumps(std::move(trial));
    auto onSteps = trial.head(goal_.steps->size());
    onSteps = clampedTo(onSteps, goal_.outside->band());
    return trial;
}

std::optional<Proposal> BundleMethod::tryEquivalent(Buyers& buyers, const Series& price) {
    const Reply reply = buyers.replyTo(price, Buyers::Detail::Stiffness);
    const Pass other = passOf(price, reply);
    double regret = offers_ ? offers_->regretAt(price) : 0;
    for (std::size_t j = 0; j < cuts_.size(); ++j)
        regret += cuts_[j].weight * (passes_[j].dual - other.dual +
                                     (cuts_[j].imbalance * (other.discounted - passes_[j].discounted)).sum());
    if (!(goal_.dt * regret < goal_.exploitability.max))
        return std::nullopt;
    exploitability_ = goal_.dt * std::max(regret, 0.0);
    centre_ = other;
    ++iterations_;
    return proposal();
}

// A long solve finds the price well before it finds a mixture that clears, and would go on chasing regrets
// far below the tolerance. So regret counts for less as iterations pass; the stopping test uses all of it.
void BundleMethod::mixCuts() {
    const double lenience = iterations_ / (iterations_ + 40.0);
    const double forgiven = 0.05 * exploitabilityGoal() / goal_.dt;
    std::vector<double> regrets(cuts_.size());
    for (std::size_t j = 0; j < cuts_.size(); ++j) {
        regrets[j] = regretOf(passes_[j], cuts_[j].imbalance);
        cuts_[j].regret = (1 - lenience) * std::max(0.0, regrets[j] - forgiven);
    }
    mixture_ =
        offers_
            ? offers_->choose(cuts_, metric_, stride_, centre_.price, stop_)
            : chooseMixture(
                  cuts_, [this](const Series& excess) -> Series { return stride_ * metric_(excess); }, stop_);
    exploitability_ = offers_ ? goal_.dt * offers_->regretAt(centre_.price) : 0;
    for (std::size_t j = 0; j < cuts_.size(); ++j)
        exploitability_ += goal_.dt * cuts_[j].weight * regrets[j];
}

BundleMethod::Achieved BundleMethod::achievedShare(const Pass& pass, const Series& imbalance) const {
    const double predicted = stepTaken_ * ((mixture_.imbalance * mixture_.priceStep).sum() + mixture_.regret);
    // Concavity brackets the rise with two slopes, which stay accurate after Φ itself has run out of digits.
    const Series step = pass.discounted - centre_.discounted;
    const Interval bracket{(imbalance * step).sum(), (centreImbalance_ * step).sum()};
    const double rise = bracket.width() < rounding_ ? bracket.centre() : pass.dual - centre_.dual;
    const auto shareOf = [](double achieved, double expected) {
        return expected > 0 ? achieved / expected : 0;
    };
    if (!offers_)
        return {shareOf(rise, predicted), shareOf(rise, predicted)};
    return {shareOf(rise - offers_->riseInSurplus(centre_.price, pass.price),
                    predicted + stepTaken_ * offers_->regretAt(centre_.price)),
            shareOf(rise - (offers_->quantity() * step).sum(), predicted)};
}

double BundleMethod::regretOf(const Pass& pass, const Series& imbalance) const {
    const double regret =
        pass.dual - centre_.dual + (imbalance * (centre_.discounted - pass.discounted)).sum();
    if (regret > rounding_)
        return regret;
    // Lost in rounding: take the middle of concavity's bracket. It must agree with achievedShare(), or a
    // rejected trial would not change the mixture and would be tried again for ever.
    const double bound = ((imbalance - centreImbalance_) * (centre_.discounted - pass.discounted)).sum();
    return std::max(0.0, bound < rounding_ ? bound / 2 : regret);
}

// Where agents mix, the price is only as good as the square root of the exploitability. So a young solve aims
// far below the tolerance, which costs it little, and a long one settles for the tolerance itself.
double BundleMethod::exploitabilityGoal() const {
    const double age = iterations_ / std::min<double>(150, goal_.maxIterations);
    const Interval goal = goal_.exploitability;
    return std::min(goal.max, std::max({goal.min, goal.max * std::pow(age, 6), 10 * rounding_ * goal_.dt}));
}

bool BundleMethod::cleared() const {
    return maxNorm(mixture_.imbalance) < goal_.tolerance && exploitability_ < exploitabilityGoal();
}

void BundleMethod::forgetOldestIdleCut() {
    const auto idle = std::ranges::min_element(cuts_, {}, &Cut::weight);
    passes_.erase(passes_.begin() + (idle - cuts_.begin()));
    cuts_.erase(idle);
}

} // namespace mfg

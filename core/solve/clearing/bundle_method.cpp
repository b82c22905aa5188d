#include "core/solve/clearing/bundle_method.h"

namespace mfg {
namespace {

constexpr std::size_t mostCuts = 500;

/// A trial becomes the centre if Φ rises by this share of what was predicted.
constexpr double acceptableShare = 0.01;

/// Above this share, Φ has hardly bent along the step.
constexpr double linearShare = 0.9;

} // namespace

Iteration BundleMethod::iterate(Buyers& buyers, const Series& trial, bool restart) {
    const Series& supply = goal_.supply;
    const Reply reply = buyers.replyTo(trial, Buyers::Detail::Stiffness);
    const Series imbalance = reply.demand - supply;
    const Pass pass{iterations_++, trial, reply.cost / goal_.dt - (trial * supply).sum()};

    bool accepted = true;
    if (!cuts_.empty() && !restart) {
        const double share = achievedShare(pass, imbalance);
        accepted = share >= acceptableShare;
        // A shorter step bends less, in proportion.
        const bool linear = share > linearShare + (1 - stepTaken_) * (1 - linearShare);
        stride_ = linear ? std::min(std::pow(4, stepTaken_) * stride_, 1e12) : 1;
        if (!linear)
            metric_.learn(trial - centre_.price, centreImbalance_ - imbalance);
    }
    if (accepted) {
        centre_ = pass;
        centreImbalance_ = imbalance;
        rounding_ = 1e-14 * (std::abs(reply.cost) / goal_.dt + trial.abs().sum() * goal_.typicalRate);
        metric_.setStiffness(reply.stiffness, goal_.dt);
    }

    if (cuts_.size() == mostCuts)
        forgetOldestIdleCut();
    cuts_.push_back({imbalance, 0, cuts_.empty() ? 1.0 : 0.0});
    passes_.push_back(pass);
    mixCuts();

    return {.trialPrice = trial,
            .trialDemand = reply.demand,
            .padding = {},
            .price = centre_.price,
            .demand = supply + mixture_.imbalance,
            .valueFrom = centre_.iteration,
            .shares = shares()};
}

Series BundleMethod::nextTrial() {
    stepTaken_ = pace_.shareOf(centre_.price, mixture_.priceStep);
    return centre_.price + stepTaken_ * mixture_.priceStep;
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
    mixture_ = chooseMixture(
        cuts_, [this](const Series& excess) -> Series { return stride_ * metric_(excess); }, stop_);
    exploitability_ = 0;
    for (std::size_t j = 0; j < cuts_.size(); ++j)
        exploitability_ += goal_.dt * cuts_[j].weight * regrets[j];
}

/// The rise in Φ from the centre to this pass, as a share of the predicted rise.
double BundleMethod::achievedShare(const Pass& pass, const Series& imbalance) const {
    const double predicted = stepTaken_ * ((mixture_.imbalance * mixture_.priceStep).sum() + mixture_.regret);
    // Concavity brackets the rise with two slopes, which stay accurate after Φ itself has run out of digits.
    const Series step = pass.price - centre_.price;
    const Interval bracket{(imbalance * step).sum(), (centreImbalance_ * step).sum()};
    const double rise = bracket.width() < rounding_ ? bracket.centre() : pass.dual - centre_.dual;
    return predicted > 0 ? rise / predicted : 0;
}

double BundleMethod::regretOf(const Pass& pass, const Series& imbalance) const {
    const double regret = pass.dual - centre_.dual + (imbalance * (centre_.price - pass.price)).sum();
    if (regret > rounding_)
        return regret;
    // Lost in rounding: take the middle of concavity's bracket. It must agree with achievedShare(), or a
    // rejected trial would not change the mixture and would be tried again for ever.
    const double bound = ((imbalance - centreImbalance_) * (centre_.price - pass.price)).sum();
    return std::max(0.0, bound < rounding_ ? bound / 2 : regret);
}

// Where agents mix, the price is only as good as the square root of the exploitability. So a young solve aims
// far below the tolerance, which costs it little, and a long one settles for the tolerance itself.
double BundleMethod::exploitabilityGoal() const {
    const double age = iterations_ / std::min<double>(150, goal_.maxIterations);
    const double tolerance = goal_.tolerance * std::min(1.0, 100 * goal_.typicalCost);
    return std::min(tolerance,
                    std::max(tolerance * std::max(1e-5, std::pow(age, 6)), 10 * rounding_ * goal_.dt));
}

// In very small units any behaviour would meet an absolute tolerance, so there both shrink with the market.
bool BundleMethod::cleared() const {
    return largestSize(mixture_.imbalance) < goal_.tolerance * std::min(1.0, 10 * goal_.typicalRate) &&
           exploitability_ < exploitabilityGoal();
}

void BundleMethod::forgetOldestIdleCut() {
    const auto idle = std::ranges::min_element(cuts_, {}, &Cut::weight);
    passes_.erase(passes_.begin() + (idle - cuts_.begin()));
    cuts_.erase(idle);
}

std::vector<Share> BundleMethod::shares() const {
    std::vector<Share> shares;
    for (std::size_t j = 0; j < cuts_.size(); ++j)
        if (cuts_[j].weight > 0)
            shares.push_back({passes_[j].iteration, cuts_[j].weight});
    return shares;
}

} // namespace mfg

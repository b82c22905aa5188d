#include "core/solve/accelerated_update.h"

namespace mfg {
namespace {

constexpr std::size_t mostCuts = 500;

/// A trial becomes the centre if Φ rises by this share of what was predicted.
constexpr double acceptableShare = 0.01;

/// Above this share, Φ has hardly bent along the step.
constexpr double linearShare = 0.9;

} // namespace

// The price at which an agent who kept the mean initial holdings would trade exactly the supply. Adding a
// linear cost moves it just as it moves the equilibrium, so the level of prices costs no iterations.
Series AcceleratedUpdate::firstGuess() const {
    const Grid& grid = market_.grid;
    const Lattice& lattice = *market_.lattice;
    const int node =
        lattice.padding.left +
        std::clamp(static_cast<int>(std::lround((market_.meanHoldings[0] - grid.domain.min) / grid.dx())), 1,
                   grid.spaceSteps - 1);
    const auto slopeAtMean = [&](const auto& cost) {
        return (cost[node + 1] - cost[node - 1]) / (2 * grid.dx());
    };
    Series price(grid.timeSteps);
    double marginalCost = slopeAtMean(lattice.terminal);
    for (int k = grid.timeSteps - 1; k >= 0; --k) {
        price[k] = -market_.impact.slope(market_.supply.total[k]) - marginalCost;
        marginalCost += grid.dt() * slopeAtMean(lattice.potentialAt(k));
    }
    return price;
}

Iteration AcceleratedUpdate::iterate(BestResponse& response, const Series& trial, bool restart) {
    const Grid& grid = market_.grid;
    const Series& supply = market_.supply.total;
    Series demand(grid.timeSteps);
    Stiffness stiffness(grid.timeSteps);
    response.planBackward(trial);
    response.moveForward([&](const Moment& moment) {
        stiffness.measure(moment, response, market_);
        if (moment.move)
            demand[moment.step] = demandAt(moment, grid);
    });
    const Series imbalance = demand - supply;
    const Pass pass{iterations_++, trial, response.meanCost() / grid.dt() - (trial * supply).sum()};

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
        rounding_ =
            1e-14 * (std::abs(response.meanCost()) / grid.dt() + trial.abs().sum() * market_.typicalRate);
        stiffness.finish(market_);
        metric_.setStiffness(stiffness, grid.dt());
    }

    if (cuts_.size() == mostCuts)
        forgetOldestIdleCut();
    cuts_.push_back({imbalance, 0, cuts_.empty() ? 1.0 : 0.0});
    passes_.push_back(pass);
    mixCuts();

    return {.trialPrice = trial,
            .trialDemand = demand,
            .padding = {},
            .price = centre_.price,
            .demand = supply + mixture_.imbalance,
            .valueFrom = centre_.iteration,
            .shares = shares()};
}

Series AcceleratedUpdate::nextTrial() {
    stepTaken_ = pace_.shareOf(centre_.price, mixture_.priceStep);
    return centre_.price + stepTaken_ * mixture_.priceStep;
}

// A long solve finds the price well before it finds a mixture that clears, and would go on chasing regrets
// far below the tolerance. So regret counts for less as iterations pass; the stopping test uses all of it.
void AcceleratedUpdate::mixCuts() {
    const double lenience = iterations_ / (iterations_ + 40.0);
    const double forgiven = 0.05 * exploitabilityGoal() / market_.grid.dt();
    std::vector<double> regrets(cuts_.size());
    for (std::size_t j = 0; j < cuts_.size(); ++j) {
        regrets[j] = regretOf(passes_[j], cuts_[j].imbalance);
        cuts_[j].regret = (1 - lenience) * std::max(0.0, regrets[j] - forgiven);
    }
    mixture_ = chooseMixture(
        cuts_, [this](const Series& excess) -> Series { return stride_ * metric_(excess); }, stop_);
    exploitability_ = 0;
    for (std::size_t j = 0; j < cuts_.size(); ++j)
        exploitability_ += market_.grid.dt() * cuts_[j].weight * regrets[j];
}

/// The rise in Φ from the centre to this pass, as a share of the predicted rise.
double AcceleratedUpdate::achievedShare(const Pass& pass, const Series& imbalance) const {
    const double predicted = stepTaken_ * ((mixture_.imbalance * mixture_.priceStep).sum() + mixture_.regret);
    // Concavity brackets the rise with two slopes, which stay accurate after Φ itself has run out of digits.
    const Series step = pass.price - centre_.price;
    const Interval bracket{(imbalance * step).sum(), (centreImbalance_ * step).sum()};
    const double rise = bracket.width() < rounding_ ? bracket.centre() : pass.dual - centre_.dual;
    return predicted > 0 ? rise / predicted : 0;
}

double AcceleratedUpdate::regretOf(const Pass& pass, const Series& imbalance) const {
    const double regret = pass.dual - centre_.dual + (imbalance * (centre_.price - pass.price)).sum();
    if (regret > rounding_)
        return regret;
    // Lost in rounding: take the middle of concavity's bracket. It must agree with achievedShare(), or a
    // rejected trial would not change the mixture and would be tried again for ever.
    const double bound = ((imbalance - centreImbalance_) * (centre_.price - pass.price)).sum();
    return std::max(0.0, bound < rounding_ ? bound / 2 : regret);
}

// In very small units any behaviour would meet an absolute tolerance, so there both shrink with the market.
double AcceleratedUpdate::rateTolerance() const {
    return market_.scenario.solver.tolerance.value() * std::min(1.0, 10 * market_.typicalRate);
}

double AcceleratedUpdate::costTolerance() const {
    const double rate = market_.typicalRate;
    const double cost =
        market_.grid.horizon * rate * (market_.impact.slope(rate) - market_.impact.slope(-rate));
    return market_.scenario.solver.tolerance.value() * std::min(1.0, 100 * cost);
}

// Where agents mix, the price is only as good as the square root of the exploitability. So a young solve aims
// far below the tolerance, which costs it little, and a long one settles for the tolerance itself.
double AcceleratedUpdate::exploitabilityGoal() const {
    const double age = iterations_ / std::min<double>(150, market_.scenario.solver.maxIterations);
    const double tolerance = costTolerance();
    return std::min(tolerance, std::max(tolerance * std::max(1e-5, std::pow(age, 6)),
                                        10 * rounding_ * market_.grid.dt()));
}

bool AcceleratedUpdate::cleared() const {
    return mixture_.imbalance.abs().maxCoeff() < rateTolerance() && exploitability_ < exploitabilityGoal();
}

void AcceleratedUpdate::forgetOldestIdleCut() {
    const auto idle = std::ranges::min_element(cuts_, {}, &Cut::weight);
    passes_.erase(passes_.begin() + (idle - cuts_.begin()));
    cuts_.erase(idle);
}

std::vector<Share> AcceleratedUpdate::shares() const {
    std::vector<Share> shares;
    for (std::size_t j = 0; j < cuts_.size(); ++j)
        if (cuts_[j].weight > 0)
            shares.push_back({passes_[j].iteration, cuts_[j].weight});
    return shares;
}

} // namespace mfg

#include "core/solve/semi_lagrangian/step_demand.h"

namespace mfg {
namespace {

/// With a subsidy, or with losses and λ < 0, buying and selling are each convex but not the two together, so
/// each keeps to its side.
double rateOfCohort(TradeCost cost, bool buys, double price, double marginalValue) {
    if ((marginalValue < 0 && cost.constraints.efficiency < 1) ||
        cost.constraints.buyTax + cost.constraints.sellTax < 0)
        (buys ? cost.constraints.maxSell : cost.constraints.maxBuy) = 0;
    return cost.bestRate(price, marginalValue);
}

} // namespace

StepDemand::StepDemand(const SchemeSolution& solution, const Group& group, int step,
                       const TradeConstraints& now)
    : impact_(&group.impact), constraints_(now), fixed_(solution.trades.demandOf(group.index)[step]) {
    const RateMix mix = solution.ratesOn(group.index, step);
    const TradeCost then = group.tradeCostOn(step);
    const double price = solution.trades.price[step];
    for (const bool buys : {true, false}) {
        if (const double share = buys ? mix.buyers : mix.sellers; share > tolerance::emptyNode) {
            const double marginalValue = then.marginalValueAt((buys ? mix.bought : mix.sold) / share, price);
            cohorts_.at(buys ? 0 : 1) = {share, marginalValue};
            fixed_ -= share * rateOfCohort(then, buys, price, marginalValue);
        }
    }
    if (mix.atMaxBuy > 0)
        fixed_ += mix.atMaxBuy * (now.maxBuy - then.constraints.maxBuy);
    if (mix.atMaxSell > 0)
        fixed_ -= mix.atMaxSell * (now.maxSell - then.constraints.maxSell);
}

// Shares and share·λ are interpolated. For a quadratic impact that interpolates the demand itself, and for
// any impact it is exact where all agents are alike.
std::optional<StepDemand> StepDemand::toward(const StepDemand& other, double weight) const {
    StepDemand between = *this;
    between.fixed_ += weight * (other.fixed_ - fixed_);
    for (std::size_t n = 0; n < cohorts_.size(); ++n) {
        const Cohort& own = cohorts_.at(n);
        const Cohort& theirs = other.cohorts_.at(n);
        const double share = own.share + weight * (theirs.share - own.share);
        if (weight < 0 && share < own.share / 2)
            return std::nullopt;
        between.cohorts_.at(n) = {share, share > 0 ? own.marginalValue +
                                                         weight * theirs.share / share *
                                                             (theirs.marginalValue - own.marginalValue)
                                                   : 0};
    }
    return between;
}

double StepDemand::operator()(double price) const {
    double demand = fixed_;
    for (const Cohort& cohort : cohorts_)
        if (cohort.share > 0)
            demand += cohort.share * rateOfCohort({*impact_, constraints_}, &cohort == cohorts_.data(), price,
                                                  cohort.marginalValue);
    return demand;
}

} // namespace mfg

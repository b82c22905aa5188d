#include "core/solve/characteristics/smooth_costs.h"

namespace mfg::characteristics {
namespace {

struct Tangent {
    double value;
    double slope;
};

/// The zero of a rising function, by Newton's method with bisection where that would leave the bracket or
/// crawl. It stops at a step below `relative`·|root| + `absolute`.
template <class Function>
double zeroOf(Function&& function, double guess, Interval bracket, double relative, double absolute) {
    double lastStep = bracket.width();
    for (int count = 0; count < 200; ++count) {
        const Tangent tangent = function(guess);
        if (tangent.value == 0)
            break;
        (tangent.value < 0 ? bracket.min : bracket.max) = guess;
        const double step = tangent.value / tangent.slope;
        const bool trusted = std::isfinite(tangent.slope) && bracket.contains(guess - step);
        if (trusted && std::abs(step) <= relative * std::abs(guess) + absolute)
            return guess - step;
        if (bracket.width() <= absolute)
            break;
        const double next = trusted && std::abs(step) < 0.6 * lastStep ? guess - step : bracket.centre();
        lastStep = std::abs(next - guess);
        guess = next;
    }
    return guess;
}

} // namespace

SmoothCosts::SmoothCosts(const Market& market)
    : impact(Formula(Key::Impact, market.scenario)), potential(market.agents().potential),
      terminal(market.agents().terminal), market_(market), quadratic_(market.agents().impact.quadratic()),
      typicalCurvature_((market.agents().impact.slope(market.agents().typicalRate()) -
                         market.agents().impact.slope(-market.agents().typicalRate())) /
                        (2 * market.agents().typicalRate())),
      fastest_{market.agents().impact.bestTrade(-1e100).rate, market.agents().impact.bestTrade(1e100).rate} {}

Trade SmoothCosts::polishedTrade(double marginalValue) {
    const double guess = market_.agents().impact.bestTrade(marginalValue).rate;
    double reach = std::abs(guess) + market_.agents().typicalRate();
    double gain = 0; // Stationary in the rate, so the last but one iterate gives it in full.
    const auto excess = [&](double rate) {
        const Jet cost = impact(rate);
        gain = marginalValue * rate - cost.value;
        lastCurvature_ = cost.curvature;
        return Tangent{cost.slope - marginalValue, cost.curvature};
    };
    // The table ends at the fastest trade that a grid can show, or where l′ levels off and no rate is enough.
    const bool beyondTable = !fastest_.contains(guess * (1 + 1e-9));
    for (int count = 0; beyondTable && excess(guess + std::copysign(reach, guess)).value * guess < 0;
         ++count) {
        if (count == 3)
            return {std::copysign(reach, guess), gain};
        reach *= 100;
    }
    const double rate =
        zeroOf(excess, guess, {guess - reach, guess + reach}, 3e-6, 1e-15 * market_.agents().typicalRate());
    return {rate, gain};
}

double SmoothCosts::clearingPrice(const Series& marginals, const Series& shares, double supply) {
    const double marginalImpact = impact(supply).slope;
    const double mean = (marginals * shares).sum();
    // At one end everyone buys at least the supply, at the other at most.
    const Interval bracket{-marginalImpact - marginals.maxCoeff(), -marginalImpact - marginals.minCoeff()};
    const double rounding = 1e-15 * (std::abs(marginalImpact) + marginals.abs().maxCoeff());
    if (quadratic_ || bracket.width() <= 10 * rounding)
        return -marginalImpact - mean;
    const auto surplus = [&](double price) {
        Tangent sum{supply, 0};
        for (Eigen::Index j = 0; j < shares.size(); ++j) {
            sum.value -= shares[j] * polishedTrade(-price - marginals[j]).rate;
            sum.slope += shares[j] / lastCurvature_;
        }
        return sum;
    };
    return zeroOf(surplus, -marginalImpact - mean, bracket, 0, rounding + 1e-11 * bracket.width());
}

} // namespace mfg::characteristics

#pragma once

#include "core/solve/mixture.h"
#include "core/solve/price_metric.h"
#include "core/solve/price_rule.h"

namespace mfg {

/// A proximal bundle method with a quasi-Newton metric. It climbs the concave dual
/// Φ(price) = mean least cost / dt − Σ price·supply, whose gradient is demand less supply, and reports a
/// mixture of past best responses, so it also clears markets in which demand jumps.
class AcceleratedUpdate final : public PriceRule {
public:
    AcceleratedUpdate(const Market& market, Pace pace, std::stop_token stop)
        : market_(market), pace_(pace), stop_(std::move(stop)) {}

    Series firstGuess() const override;
    Iteration iterate(BestResponse& response, const Series& trial, bool restart) override;
    bool cleared() const override;
    Series nextTrial() override;
    double exploitability(BestResponse& /*response*/) const override { return exploitability_; }

private:
    struct Pass {
        int iteration = 0;
        Series price;
        double dual = 0;
    };

    double achievedShare(const Pass& pass, const Series& imbalance) const;
    double regretOf(const Pass& pass, const Series& imbalance) const;
    double rateTolerance() const;
    double costTolerance() const;
    double exploitabilityGoal() const;
    void mixCuts();
    void forgetOldestIdleCut();
    std::vector<Share> shares() const;

    const Market& market_;
    Pace pace_;
    std::stop_token stop_;
    std::vector<Pass> passes_;
    std::vector<Cut> cuts_; ///< One for each of passes_.
    Pass centre_;           ///< The best price so far.
    Series centreImbalance_;
    double rounding_ = 0; ///< Differences in Φ below this are noise.
    double stride_ =
        1; ///< Grows while Φ is linear, as it is far from the answer, where all agents hit walls.
    double stepTaken_ = 1; ///< The share of the mixture's step that led to the present trial.
    PriceMetric metric_;
    Mixture mixture_;
    double exploitability_ = 0;
    int iterations_ = 0;
};

} // namespace mfg

#pragma once

#include "core/solve/clearing/offers.h"
#include "core/solve/clearing/price_rule.h"

namespace mfg {

/// The accelerated update: a proximal bundle method with a quasi-Newton metric. It climbs the concave dual
/// Φ(price) = mean least cost / dt − Σ price·supply, whose gradient is demand less supply, and reports a
/// mixture of past best responses, so it also clears markets in which demand jumps. Prices count
/// discounted in all of this, and an outside supply's surplus is taken from Φ.
class BundleMethod final : public PriceRule {
public:
    BundleMethod(ClearingGoal goal, Pace pace, std::stop_token stop);
    BundleMethod(const BundleMethod&) = delete;
    BundleMethod& operator=(const BundleMethod&) = delete;

    Proposal iterate(Buyers& buyers, const Series& trial, bool restart) override;
    bool cleared() const override;
    Series nextTrial() override;
    std::optional<Proposal> tryEquivalent(Buyers& buyers, const Series& price) override;
    double work() const override { return metric_.work(); }
    double exploitability(Buyers& /*buyers*/) const override { return exploitability_; }

private:
    struct Pass {
        int number = 0;
        Series price;
        Series discounted;
        double dual = 0; ///< Without the outside supply.
    };

    /// The rise from the centre to a pass, as a share of the predicted rise.
    struct Achieved {
        double inAll;
        double byAgents;
    };

    Pass passOf(const Series& price, const Reply& reply) const;
    Proposal proposal() const;
    Achieved achievedShare(const Pass& pass, const Series& imbalance) const;
    double regretOf(const Pass& pass, const Series& imbalance) const;

    double exploitabilityGoal() const;
    void mixCuts();
    void forgetOldestIdleCut();

    ClearingGoal goal_;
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
    std::optional<Offers> offers_;
    Mixture mixture_;
    double exploitability_ = 0;
    int iterations_ = 0;
};

} // namespace mfg

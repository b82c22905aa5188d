#pragma once

#include "core/solve/characteristics/gauss_rule.h"
#include "core/solve/network/stage.h"

namespace mfg::network {

using characteristics::GaussRule;

/// A few weighted agents follow the network along some paths of the supply. Each trades its wish, less the
/// mean wish, plus the supply, so the market clears whatever the weights are. The arrays have a row for each
/// step, and columns that count agents first and then paths.
class Rollout {
public:
    /// It refers to its first three arguments for as long as it lives.
    Rollout(const TrainingMarket& stage, const GaussRule& agents, const Numbers& weights,
            const SupplyPaths& paths);

    /// The mean cost without payments, which add up to the same whatever agents do.
    double loss() const { return loss_; }
    /// Of the loss, in units of the stage's costSize.
    Numbers gradient();

    Field holdings; ///< At each step's start, and at the horizon.
    Field rates;
    Field holdingSlopes; ///< V′ in the middle of each step.
    Series finalSlopes;  ///< g′

private:
    const TrainingMarket& stage_;
    const GaussRule& agents_;
    int paths_;
    Policy policy_;
    double loss_ = 0;
};

} // namespace mfg::network

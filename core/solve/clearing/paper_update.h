#pragma once

#include "core/solve/clearing/price_rule.h"

namespace mfg {

/// Ashrafyan and Gomes's update: at each time, shift the price by whatever would clear the market if the
/// marginal value of holdings stayed as it is.
class PaperUpdate final : public PriceRule {
public:
    PaperUpdate(ClearingGoal goal, Pace pace) : goal_(std::move(goal)), pace_(pace) {}

    Proposal iterate(Buyers& buyers, const Series& trial, bool restart) override;
    bool cleared() const override { return largestShift_ < goal_.tolerance; }
    Series nextTrial() override { return price_; }
    double exploitability(Buyers& buyers) const override;

private:
    ClearingGoal goal_;
    Pace pace_;
    Series price_;
    double largestShift_ = 0;
    double costAtNewPrice_ = 0;
};

} // namespace mfg

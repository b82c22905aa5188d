#pragma once

#include "core/solve/price_rule.h"

namespace mfg {

/// Ashrafyan and Gomes's update: at each time, shift the price by whatever would clear the market if the
/// marginal worth of holdings stayed as it is.
class PaperUpdate final : public PriceRule {
public:
    explicit PaperUpdate(const Market& market, Pace pace = Pace(1)) : market_(market), pace_(pace) {}

    Series firstGuess() const override { return -market_.supply.total; }
    Iteration iterate(BestResponse& response, const Series& trial, bool restart) override;
    bool cleared() const override { return largestShift_ < market_.scenario.solver.tolerance.value(); }
    Series nextTrial() override { return price_; }
    double exploitability(BestResponse& response) const override;

private:
    double shiftAt(const Moment& moment, double demand);

    const Market& market_;
    Pace pace_;
    Series price_;
    Series slopes_;
    double largestShift_ = 0;
    double costAtNewPrice_ = 0;
    int iterations_ = 0;
};

} // namespace mfg

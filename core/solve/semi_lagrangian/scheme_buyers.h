#pragma once

#include "core/solve/clearing/buyers.h"
#include "core/solve/response/best_response.h"
#include "core/solve/solution.h"

namespace mfg {

ClearingGoal clearingGoalOf(const Market& market);

/// The market's agents, who answer each price by a backward and a forward pass for each group.
class SchemeBuyers final : public Buyers {
public:
    SchemeBuyers(const Market& market, const Lattices& lattices, const std::stop_token& stop);

    Reply replyTo(const Series& price, Detail detail) override;

    const BestResponse& response(int group = 0) const { return responses_[static_cast<std::size_t>(group)]; }
    std::vector<Padding> paddings() const;

    /// In each step of the last reply, the share of each group that neither rested nor was at a limit.
    const std::vector<Series>& sharesFree() const { return free_; }

private:
    Reply replyOf(int index, const Series& price, Detail detail);

    const Market& market_;
    std::vector<BestResponse> responses_;
    std::vector<Series> free_;
};

} // namespace mfg

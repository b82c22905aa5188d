#pragma once

#include "core/market/market.h"
#include "core/solve/clearing/buyers.h"
#include "core/solve/response/best_response.h"

namespace mfg {

ClearingGoal clearingGoalOf(const Market& market);

/// The market's agents, who answer each price by a backward and a forward pass.
class SchemeBuyers final : public Buyers {
public:
    SchemeBuyers(const Market& market, const std::shared_ptr<const Lattice>& lattice,
                 const std::stop_token& stop)
        : group_(market.agents()), supply_(market.supply.onSteps),
          response_(group_, lattice, lattice->padding, stop) {}

    Reply replyTo(const Series& price, Detail detail) override;

    const BestResponse& response() const { return response_; }

private:
    double shiftAt(const Moment& moment, double demand) const;
    Series curvatureOfImpact(const Series& meanSquareMoves) const;

    const Group& group_;
    const Series& supply_;
    BestResponse response_;
};

} // namespace mfg

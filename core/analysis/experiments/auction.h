#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// How well a demand meets the supply.
struct AuctionScore {
    double shortage = 0; ///< The goods that were wanted and not there: ∫ max(D − Q, 0) dt.
    double surplus = 0;  ///< The goods that were there and not wanted.
    double points = 100; ///< 100·‖Q‖ / (‖Q‖ + ‖D − Q‖) in root mean squares: 50 if nobody trades.
};

AuctionScore scoreOf(const Market& market, const Iteration& answer);

} // namespace mfg

#pragma once

#include "core/market/market.h"

namespace mfg {

/// How a stretch of measurements becomes a market's supply: ±scale·(value − mean).
struct SupplyMapping {
    Interval range; ///< The stretch, in the measurements' time.
    bool ownDuration =
        false; ///< The horizon becomes the stretch's length, in place of squeezing it into the market's.
    bool centre = true;
    bool flip = false;
    std::optional<double> scale = {}; ///< Nothing: one that is feasible, even when doubled.
};

struct MappedSupply {
    Series times;
    Series values;
    double scale = 1;
    bool overfills = false; ///< Mean holdings would reach a wall.
};

/// Long stretches are averaged down to 4,000 samples. Throws InputError if the range holds no time.
MappedSupply mapSupply(const Polyline& data, const SupplyMapping& mapping, const Market& market);

/// Makes it the scenario's supply, with a slider for its scale.
void applySupply(Scenario& scenario, const MappedSupply& supply, const Grid& grid);

} // namespace mfg

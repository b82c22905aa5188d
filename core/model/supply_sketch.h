#pragma once

#include "core/model/market.h"

namespace mfg {

struct SupplyPoint {
    double time;
    double supply;
};

/// One stroke of the mouse over the supply of a market.
class SupplySketch {
public:
    virtual ~SupplySketch() = default;

    /// Continues the stroke and writes the result into the scenario.
    virtual void moveTo(SupplyPoint point, Scenario& scenario) = 0;
};

/// The supply follows the pen, as samples; the rest of it stays as it was.
std::unique_ptr<SupplySketch> beginDrawing(std::shared_ptr<const Market> market);

/// A bell-shaped shock follows the pen, with sliders for its size, time and length.
std::unique_ptr<SupplySketch> beginShock(std::shared_ptr<const Market> market);

} // namespace mfg

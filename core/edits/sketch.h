#pragma once

#include "core/market/market.h"

namespace mfg {

struct SketchPoint {
    double time;
    double value;
};

/// One stroke of the mouse over the supply or the posted price of a market.
class Sketch {
public:
    virtual ~Sketch() = default;

    /// Continues the stroke and writes the result into the scenario.
    virtual void moveTo(SketchPoint point, Scenario& scenario) = 0;
};

/// The supply follows the pen, as samples; the rest of it stays as it was.
std::unique_ptr<Sketch> beginDrawing(std::shared_ptr<const Market> market);

/// The same for a price, which is posted.
std::unique_ptr<Sketch> beginDrawingPrice(const Grid& grid, const Series& price);

/// The cap or the floor follows the pen, but not past the other. `span` is that of the prices on show.
std::unique_ptr<Sketch> beginMovingBound(Key bound, Interval band, double span);

/// The time of one news follows the pen.
std::unique_ptr<Sketch> beginMovingFork(int news, const Timeline& timeline);

/// A bell-shaped shock follows the pen, with sliders for its size, time and length.
std::unique_ptr<Sketch> beginShock(std::shared_ptr<const Market> market);

} // namespace mfg

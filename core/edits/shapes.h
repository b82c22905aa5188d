#pragma once

#include "core/market/market.h"

#include <span>

namespace mfg {

/// The units in which a shape's slider is given, so that one shape suits markets of any size.
enum class Unit {
    Plain,
    Time,     ///< The horizon.
    Position, ///< −1 and 1 are the ends of the domain.
    Length,   ///< Half the domain.
    Rate,     ///< Half the domain over the horizon.
};

struct ShapeSlider {
    std::string_view name;
    std::string_view label;
    double value;
    Interval range;
    Unit unit = Unit::Plain;
};

/// A ready-made formula. In it, {name} is a slider; {T}, {a} and {x - name} stand for t, a and x − name
/// over their units.
struct Shape {
    Key key;
    std::string_view name;
    std::string_view formula;
    std::vector<ShapeSlider> sliders = {};
};

std::span<const Shape> allShapes();

/// Writes the formula, creates its sliders and removes those that only the old formula used.
void applyShape(Scenario& scenario, const Shape& shape, const Grid& grid, int group = 0);

} // namespace mfg

#pragma once

#include "core/scenario/scenario.h"

#include <functional>
#include <span>

namespace mfg {

/// What is offered at each price: straight pieces along which neither ever falls. It may jump, where the
/// price stays as the quantity rises, and it is flat beyond its ends.
class OfferCurve {
public:
    struct Point {
        double price;
        double quantity;
    };

    explicit OfferCurve(std::vector<Point> knots = {{0, 0}}) : knots_(std::move(knots)) {}

    const std::vector<Point>& knots() const { return knots_; }
    Interval range() const { return {knots_.front().quantity, knots_.back().quantity}; }

    Interval quantitiesAt(double price) const;

    /// Endless on one side at either end of the range.
    Interval pricesAt(double quantity) const;

    /// The integral of price − `level` over the quantity.
    double costAbove(double level, double from, double to) const;

    /// What offering a quantity forgoes at a price, against the best offer.
    double regretOf(double quantity, double price) const;

    /// The integral of the quantity over the price, from a price at which it is zero, or from 0.
    double surplusAt(double price) const;

    /// Where it meets the line that falls from a point by `steepness` in price for each unit.
    Point meet(Point from, double steepness) const;

    /// The rise in price for each unit, just beyond a quantity in one direction.
    double slopeBeside(double quantity, bool upward) const;

    /// How far a stretch of quantities extends each way before the price rises more steeply than `slope`.
    Interval noSteeperThan(double slope, Interval stretch) const;

    /// The same within a band of prices, at whose finite ends it jumps by `plenty`.
    OfferCurve cutTo(Interval band, double plenty) const;

    /// The same, but it offers no more than `limit`, and asks `charge` more for each unit.
    OfferCurve limitedTo(double limit, double charge) const;
    /// With the signs of both prices and quantities changed.
    OfferCurve mirrored() const;

    /// What several offer together at each price.
    static OfferCurve sumOf(std::span<const OfferCurve> curves);

private:
    std::vector<Point> knots_;
};

} // namespace mfg

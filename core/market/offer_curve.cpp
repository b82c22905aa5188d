#include "core/market/offer_curve.h"

#include <array>
#include <cmath>
#include <limits>

namespace mfg {
namespace {

using Point = OfferCurve::Point;

/// The values of one coordinate where the other has a value. It must lie within the knots.
Interval crossing(const std::vector<Point>& knots, double Point::*given, double value,
                  double Point::*sought) {
    const auto first = std::ranges::lower_bound(knots, value, {}, given);
    const auto end = std::ranges::upper_bound(first, knots.end(), value, {}, given);
    if (first != end)
        return {(*first).*sought, (*(end - 1)).*sought};
    const Point& below = *(first - 1);
    const Point& above = *first;
    // From the nearer knot, because the other may be very far.
    const Point& near = value - below.*given < above.*given - value ? below : above;
    const double between = near.*sought + (value - near.*given) * ((above.*sought - below.*sought) /
                                                                   (above.*given - below.*given));
    return {between, between};
}

} // namespace

Interval OfferCurve::quantitiesAt(double price) const {
    if (price < knots_.front().price || !(price <= knots_.back().price)) {
        const double end = price < knots_.front().price ? range().min : range().max;
        return {end, end};
    }
    return crossing(knots_, &Point::price, price, &Point::quantity);
}

Interval OfferCurve::pricesAt(double quantity) const {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    Interval prices =
        crossing(knots_, &Point::quantity, std::clamp(quantity, range().min, range().max), &Point::price);
    if (quantity <= range().min)
        prices.min = -infinity;
    if (quantity >= range().max)
        prices.max = infinity;
    return prices;
}

double OfferCurve::costAbove(double level, double from, double to) const {
    if (from >= to)
        return from == to ? 0 : -costAbove(level, to, from);
    Point last{pricesAt(from).max, from};
    double area = 0;
    const auto addUpTo = [&](Point next) {
        area += (next.quantity - last.quantity) * ((last.price - level) + (next.price - level)) / 2;
        last = next;
    };
    for (auto knot = std::ranges::upper_bound(knots_, from, {}, &Point::quantity); knot->quantity < to;
         ++knot)
        addUpTo(*knot);
    addUpTo({pricesAt(to).min, to});
    return area;
}

double OfferCurve::regretOf(double quantity, double price) const {
    const Interval best = quantitiesAt(price);
    return std::max(0.0, costAbove(price, std::clamp(quantity, best.min, best.max), quantity));
}

double OfferCurve::surplusAt(double price) const {
    const Interval offered = quantitiesAt(price);
    if (range().contains(0))
        return -costAbove(price, 0, offered.min);
    const double atZero = quantitiesAt(0).min;
    return price * atZero - costAbove(price, atZero, offered.min);
}

Point OfferCurve::meet(Point from, double steepness) const {
    const auto excess = [&](const Point& knot) {
        return knot.price - from.price + steepness * (knot.quantity - from.quantity);
    };
    const auto above = std::ranges::lower_bound(knots_, 0.0, {}, excess);
    if (above == knots_.begin() || above == knots_.end()) {
        const double end = above == knots_.begin() ? range().min : range().max;
        return {from.price - steepness * (end - from.quantity), end};
    }
    const Point& below = *(above - 1);
    const Point& near = -excess(below) < excess(*above) ? below : *above;
    const double share = -excess(near) / (excess(*above) - excess(below));
    return {near.price + share * (above->price - below.price),
            near.quantity + share * (above->quantity - below.quantity)};
}

double OfferCurve::slopeBeside(double quantity, bool upward) const {
    const auto above = upward ? std::ranges::upper_bound(knots_, quantity, {}, &Point::quantity)
                              : std::ranges::lower_bound(knots_, quantity, {}, &Point::quantity);
    if (above == knots_.begin() || above == knots_.end())
        return std::numeric_limits<double>::infinity();
    return (above->price - (above - 1)->price) / (above->quantity - (above - 1)->quantity);
}

Interval OfferCurve::noSteeperThan(double slope, Interval stretch) const {
    const auto steep = [slope](const Point& a, const Point& b) {
        return std::abs(a.price - b.price) > slope * std::abs(a.quantity - b.quantity);
    };
    const auto above = std::adjacent_find(std::ranges::lower_bound(knots_, stretch.max, {}, &Point::quantity),
                                          knots_.end(), steep);
    const auto below = std::adjacent_find(
        std::make_reverse_iterator(std::ranges::upper_bound(knots_, stretch.min, {}, &Point::quantity)),
        knots_.rend(), steep);
    return {below == knots_.rend() ? range().min : below->quantity,
            above == knots_.end() ? range().max : above->quantity};
}

OfferCurve OfferCurve::limitedTo(double limit, double charge) const {
    std::vector<Point> kept(knots_.begin(), std::ranges::lower_bound(knots_, limit, {}, &Point::quantity));
    if (kept.size() < knots_.size())
        kept.push_back({kept.empty() ? knots_.front().price : pricesAt(limit).min, limit});
    for (Point& knot : kept)
        knot.price += charge;
    return OfferCurve(std::move(kept));
}

OfferCurve OfferCurve::mirrored() const {
    std::vector<Point> turned(knots_.rbegin(), knots_.rend());
    for (Point& knot : turned)
        knot = {0 - knot.price, 0 - knot.quantity};
    return OfferCurve(std::move(turned));
}

// By halves, so that many curves take little longer than their knots to sort.
OfferCurve OfferCurve::sumOf(std::span<const OfferCurve> curves) {
    if (curves.size() < 2)
        return curves.empty() ? OfferCurve() : curves.front();
    const std::array halves{sumOf(curves.first(curves.size() / 2)), sumOf(curves.subspan(curves.size() / 2))};
    std::vector<Point> places;
    for (const OfferCurve& half : halves)
        if (half.range().width() > 0)
            places.insert(places.end(), half.knots_.begin(), half.knots_.end());
    std::ranges::sort(places, {}, &Point::price);
    std::vector<Point> sum;
    for (const Point& place : places) {
        if (!sum.empty() && sum.back().price == place.price)
            continue;
        const Interval first = halves[0].quantitiesAt(place.price);
        const Interval second = halves[1].quantitiesAt(place.price);
        sum.push_back({place.price, sum.empty() ? first.min + second.min
                                                : std::max(first.min + second.min, sum.back().quantity)});
        if (first.max + second.max > sum.back().quantity)
            sum.push_back({place.price, first.max + second.max});
    }
    if (sum.empty())
        sum.push_back({0, halves[0].range().min + halves[1].range().min});
    return OfferCurve(std::move(sum));
}

OfferCurve OfferCurve::cutTo(Interval band, double plenty) const {
    std::vector<Point> cut;
    if (std::isfinite(band.min)) {
        const Interval there = quantitiesAt(band.min);
        cut = {{band.min, there.min - plenty}, {band.min, there.max}};
    }
    for (const Point& knot : knots_)
        if (band.min < knot.price && knot.price < band.max)
            cut.push_back(knot);
    if (std::isfinite(band.max)) {
        const Interval there = quantitiesAt(band.max);
        if (band.min < band.max)
            cut.push_back({band.max, there.min});
        cut.push_back({band.max, there.max + plenty});
    }
    return OfferCurve(std::move(cut));
}

} // namespace mfg

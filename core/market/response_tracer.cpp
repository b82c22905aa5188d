#include "core/market/response_tracer.h"

#include <cmath>

namespace mfg {
namespace {

constexpr Interval everyPrice{-0x1p50, 0x1p50};

class ResponseTracer {
public:
    using Point = OfferCurve::Point;

    ResponseTracer(Evaluator& response, double time, double volume)
        : response_(response), time_(time), volume_(volume) {}

    OfferCurve trace(Interval prices, Scrutiny scrutiny) {
        checkEverydayPrices(prices);
        // Even steps in the logarithm find the features of a market in any units.
        const double factor = scrutiny == Scrutiny::Close ? 1.25 : 16;
        std::vector<double> probes{prices.min, prices.max, 0};
        for (double size = 0x1p-20; size < everyPrice.max;) {
            probes.insert(probes.end(), {-size, size});
            size *= size < 1e-3 || size > 1e6 ? 16 : factor;
        }
        std::erase_if(probes, [&](double price) { return !prices.contains(price); });
        std::ranges::sort(probes);
        knots_ = {at(probes.front())};
        for (const double price : probes)
            refine(knots_.back(), at(price));
        while (knots_.size() > 1 && knots_.back().quantity == knots_[knots_.size() - 2].quantity)
            knots_.pop_back();
        if (knots_.size() > 1 && knots_[0].quantity == knots_[1].quantity)
            knots_.erase(knots_.begin());
        return OfferCurve(std::move(knots_));
    }

private:
    Point at(double price) {
        const double quantity = response_.unchecked(price, time_);
        if (std::isnan(quantity))
            throw response_.formula().error("It has no value at price = " + roughly(price, 3) + when() +
                                            ". Use max(price, 0) in it, or set market.price_floor.");
        if (++evaluations_ > 200'000)
            throw response_.formula().error("It has too many steps to follow. Use fewer, or a ramp.");
        return {price, std::clamp(quantity, -largestResponse * volume_, largestResponse * volume_)};
    }

    std::string when() const { return response_.formula().dependsOnTime() ? ", t = " + roughly(time_) : ""; }

    /// Far beyond the market's volume nothing is traded, so little matters.
    double allowedError(Point left, Point right) const {
        const double size = std::max({0.0, left.quantity, -right.quantity}) / volume_;
        return 1e-5 * volume_ * (1 + size * size);
    }

    static bool liesOnChord(Point left, Point middle, Point right, double allowed) {
        return std::abs(left.quantity +
                        (right.quantity - left.quantity) * (middle.price - left.price) /
                            (right.price - left.price) -
                        middle.quantity) <= allowed;
    }

    void checkRises(Point left, Point right) const {
        const auto rounding = [&](Point point) {
            return 1e-11 * (volume_ + std::abs(point.quantity) + 1e-4 * volume_ * std::abs(point.price));
        };
        if (right.quantity < left.quantity - std::max(rounding(left), rounding(right)))
            throw response_.formula().error("It must never fall as the price rises, but it falls from " +
                                            roughly(left.quantity, 3) + " to " + roughly(right.quantity, 3) +
                                            " between the prices " + roughly(left.price) + " and " +
                                            roughly(right.price) + when() + '.');
    }

    /// First, so that a fault is named at prices that people would try.
    void checkEverydayPrices(Interval prices) {
        const auto within = [&](double price) { return at(std::clamp(price, prices.min, prices.max)); };
        for (int size = 1; size <= 1024; size *= 2) {
            checkRises(within(size), within(2 * size));
            checkRises(within(-2 * size), within(-size));
        }
    }

    void refine(Point left, Point right) {
        checkRises(left, right);
        if (right.quantity <= left.quantity) {
            add(right);
            return;
        }
        const double centre = left.price / 2 + right.price / 2;
        if (centre <= left.price || centre >= right.price || right.price - left.price < 1e-30) {
            addJump(left, right);
            return;
        }
        const Point middle = at(centre);
        checkRises(left, middle);
        checkRises(middle, right);
        // A small rise may still be a jump, and the price may sit on it. A staircase can pass through the
        // middle of its chord.
        const double allowed = allowedError(left, right);
        const bool mayJump = middle.quantity == left.quantity || middle.quantity == right.quantity;
        if (liesOnChord(left, middle, right, allowed) &&
            !(mayJump && right.quantity - left.quantity > 1e-4 * allowed) &&
            liesOnChord(left, at(std::lerp(left.price, right.price, 0.19)), right, allowed)) {
            add(right);
            return;
        }
        refine(left, middle);
        refine(middle, right);
    }

    /// At whichever of two neighbouring numbers is the rounder.
    void addJump(Point left, Point right) {
        const double price =
            roundToDigits(left.price, 14) == left.price && right.price != 0 ? left.price : right.price;
        if (knots_.size() > 1 && knots_[knots_.size() - 2].price == knots_.back().price)
            add({price, left.quantity});
        else
            knots_.back().price = price;
        add({price, right.quantity});
    }

    void add(Point knot) {
        knot = {std::max(knot.price, knots_.back().price), std::max(knot.quantity, knots_.back().quantity)};
        const Point last = knots_.back();
        if (knot.price == last.price && knot.quantity == last.quantity)
            return;
        if (knots_.size() > 1) {
            const Point before = knots_[knots_.size() - 2];
            const bool flat = before.quantity == knot.quantity;
            const bool sloped = before.quantity < last.quantity && last.quantity < knot.quantity &&
                                before.price < last.price && last.price < knot.price;
            // Long pieces would cost the prices near zero their digits.
            if (flat || (sloped && last.price != 0 &&
                         liesOnChord(before, last, knot, 1e-13 * (volume_ + std::abs(last.quantity)))))
                knots_.pop_back();
        }
        knots_.push_back(knot);
    }

    Evaluator& response_;
    double time_;
    double volume_;
    int evaluations_ = 0;
    std::vector<Point> knots_;
};

} // namespace

OfferCurve traceResponse(Evaluator& response, double time, Interval band, double volume, Scrutiny scrutiny) {
    const Interval inside{std::clamp(band.min, everyPrice.min, everyPrice.max),
                          std::clamp(band.max, everyPrice.min, everyPrice.max)};
    // The responders' surplus is measured from a price that may lie outside the band.
    for (const Interval prices : {everyPrice, Interval{inside.min, everyPrice.max}}) {
        try {
            return ResponseTracer(response, time, volume).trace(prices, scrutiny);
        } catch (const InputError&) {
            // The narrower try says whether it matters.
        }
    }
    return ResponseTracer(response, time, volume).trace(inside, scrutiny);
}

} // namespace mfg

#include "core/market/curve_tracer.h"

#include <cmath>

namespace mfg {
namespace {

constexpr Interval everyPrice{-0x1p50, 0x1p50};

struct Sample {
    double argument;
    double value;
};

/// Follows a formula that never falls: a response in the price, or a marginal cost in the quantity.
class CurveTracer {
public:
    /// `scale` is the size of its values, and `sign` multiplies them.
    CurveTracer(Evaluator& formula, double time, double scale, double sign = 1)
        : formula_(formula), time_(time), scale_(scale), sign_(sign) {}

    /// Flat ends are left off.
    std::vector<Sample> trace(Interval range, Scrutiny scrutiny) {
        checkEverydayArguments(range);
        // Even steps in the logarithm find the features of a market in any units.
        const double factor = scrutiny == Scrutiny::Close ? 1.25 : 16;
        std::vector<double> probes{range.min, range.max, 0};
        for (double size = 0x1p-20; size < everyPrice.max;) {
            probes.insert(probes.end(), {-size, size});
            size *= size < 1e-3 || size > 1e6 ? 16 : factor;
        }
        std::erase_if(probes, [&](double argument) { return !range.contains(argument); });
        std::ranges::sort(probes);
        knots_ = {at(probes.front())};
        for (const double argument : probes)
            refine(knots_.back(), at(argument));
        while (knots_.size() > 1 && knots_.back().value == knots_[knots_.size() - 2].value)
            knots_.pop_back();
        if (knots_.size() > 1 && knots_[0].value == knots_[1].value)
            knots_.erase(knots_.begin());
        return std::move(knots_);
    }

private:
    bool isInPrice() const { return formula_.formula().key() == Key::Response; }

    Sample at(double argument) {
        const double value = sign_ * formula_.unchecked(argument, time_);
        if (std::isnan(value))
            throw formula_.formula().error(
                isInPrice() ? "It has no value at price = " + roughly(argument, 3) + when() +
                                  ". Use max(price, 0) in it, or set market.price_floor."
                            : "It has no value at q = " + roughly(argument, 3) + when() +
                                  ". It must hold from 0 up to the " + (sign_ > 0 ? "capacity" : "load") +
                                  ", so lower that or mend the formula.");
        if (++evaluations_ > 200'000)
            throw formula_.formula().error("It has too many steps to follow. Use fewer, or a ramp.");
        return {argument, std::clamp(value, -largestResponse * scale_, largestResponse * scale_)};
    }

    std::string when() const { return formula_.formula().dependsOnTime() ? ", t = " + roughly(time_) : ""; }

    /// Far beyond the market's scale nothing is traded, so little matters.
    double allowedError(Sample left, Sample right) const {
        const double size = std::max({0.0, left.value, -right.value}) / scale_;
        return 1e-5 * scale_ * (1 + size * size);
    }

    static bool liesOnChord(Sample left, Sample middle, Sample right, double allowed) {
        return std::abs(left.value +
                        (right.value - left.value) * (middle.argument - left.argument) /
                            (right.argument - left.argument) -
                        middle.value) <= allowed;
    }

    void checkRises(Sample left, Sample right) const {
        const auto rounding = [&](Sample point) {
            return 1e-11 * (scale_ + std::abs(point.value) + 1e-4 * scale_ * std::abs(point.argument));
        };
        if (right.value < left.value - std::max(rounding(left), rounding(right)))
            throw formula_.formula().error(whyItMustRise(left, right));
    }

    std::string whyItMustRise(Sample left, Sample right) const {
        const std::string values =
            " from " + roughly(sign_ * left.value, 3) + " to " + roughly(sign_ * right.value, 3);
        const std::string places = roughly(left.argument) + " and " + roughly(right.argument) + when();
        if (isInPrice())
            return "It must never fall as the price rises, but it falls" + values + " between the prices " +
                   places + '.';
        return sign_ > 0 ? "A marginal cost must never fall as q rises, but it falls" + values +
                               " between q = " + places +
                               ". Make it flat or rising, and put a cost of starting into fixed_cost."
                         : "A marginal worth must never rise with q, but it rises" + values +
                               " between q = " + places + ". Make it flat or falling.";
    }

    /// First, so that a fault is named at numbers that people would try.
    void checkEverydayArguments(Interval range) {
        const auto within = [&](double argument) { return at(std::clamp(argument, range.min, range.max)); };
        for (int size = 1; size <= 1024; size *= 2) {
            checkRises(within(size), within(2 * size));
            checkRises(within(-2 * size), within(-size));
        }
        checkRises(within(0), within(1));
    }

    void refine(Sample left, Sample right) {
        checkRises(left, right);
        if (right.value <= left.value) {
            add(right);
            return;
        }
        const double centre = left.argument / 2 + right.argument / 2;
        if (centre <= left.argument || centre >= right.argument || right.argument - left.argument < 1e-30) {
            addJump(left, right);
            return;
        }
        const Sample middle = at(centre);
        checkRises(left, middle);
        checkRises(middle, right);
        // A small rise may still be a jump, and the price may sit on it. A staircase can pass through the
        // middle of its chord.
        const double allowed = allowedError(left, right);
        const bool mayJump = middle.value == left.value || middle.value == right.value;
        if (liesOnChord(left, middle, right, allowed) &&
            !(mayJump && right.value - left.value > 1e-4 * allowed) &&
            liesOnChord(left, at(std::lerp(left.argument, right.argument, 0.19)), right, allowed)) {
            add(right);
            return;
        }
        refine(left, middle);
        refine(middle, right);
    }

    /// At whichever of two neighbouring numbers is the rounder.
    void addJump(Sample left, Sample right) {
        const double argument = roundToDigits(left.argument, 14) == left.argument && right.argument != 0
                                    ? left.argument
                                    : right.argument;
        if (knots_.size() > 1 && knots_[knots_.size() - 2].argument == knots_.back().argument)
            add({argument, left.value});
        else
            knots_.back().argument = argument;
        add({argument, right.value});
    }

    void add(Sample knot) {
        knot = {std::max(knot.argument, knots_.back().argument), std::max(knot.value, knots_.back().value)};
        const Sample last = knots_.back();
        if (knot.argument == last.argument && knot.value == last.value)
            return;
        if (knots_.size() > 1) {
            const Sample before = knots_[knots_.size() - 2];
            const bool flat = before.value == knot.value;
            const bool sloped = before.value < last.value && last.value < knot.value &&
                                before.argument < last.argument && last.argument < knot.argument;
            // Long pieces would cost the prices near zero their digits.
            if (flat || (sloped && last.argument != 0 &&
                         liesOnChord(before, last, knot, 1e-13 * (scale_ + std::abs(last.value)))))
                knots_.pop_back();
        }
        knots_.push_back(knot);
    }

    Evaluator& formula_;
    double time_;
    double scale_;
    double sign_;
    int evaluations_ = 0;
    std::vector<Sample> knots_;
};

OfferCurve responseThrough(const std::vector<Sample>& samples) {
    std::vector<OfferCurve::Point> knots(samples.size());
    std::ranges::transform(samples, knots.begin(), [](Sample sample) {
        return OfferCurve::Point{sample.argument, sample.value};
    });
    return OfferCurve(std::move(knots));
}

} // namespace

OfferCurve traceMarginal(Evaluator& marginal, double sign, double time, double limit, double priceScale,
                         Scrutiny scrutiny) {
    const std::vector<Sample> samples =
        CurveTracer(marginal, time, priceScale, sign).trace({0, limit}, scrutiny);
    std::vector<OfferCurve::Point> knots;
    if (samples.front().argument > 0)
        knots.push_back({samples.front().value, 0});
    for (const Sample sample : samples)
        knots.push_back({sample.value, sample.argument});
    if (samples.back().argument < limit && samples.back().value < largestResponse * priceScale)
        knots.push_back({samples.back().value, limit});
    return OfferCurve(std::move(knots));
}

OfferCurve traceResponse(Evaluator& response, double time, Interval band, double volume, Scrutiny scrutiny) {
    const Interval inside{std::clamp(band.min, everyPrice.min, everyPrice.max),
                          std::clamp(band.max, everyPrice.min, everyPrice.max)};
    // The responders' surplus is measured from a price that may lie outside the band.
    for (const Interval prices : {everyPrice, Interval{inside.min, everyPrice.max}}) {
        try {
            return responseThrough(CurveTracer(response, time, volume).trace(prices, scrutiny));
        } catch (const InputError&) {
            // The narrower try says whether it matters.
        }
    }
    return responseThrough(CurveTracer(response, time, volume).trace(inside, scrutiny));
}

} // namespace mfg

#pragma once

#include "core/model/formula.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

namespace mfg {

/// The rate a that maximises worth·a − l(a), and that maximum.
struct Trade {
    double rate;
    double gain;
};

/// The trading rates that matter in a market.
struct RateScales {
    double small;   ///< The impact is followed to full relative accuracy from here …
    double typical; ///< … to a few times this.
    double largest; ///< No agent can trade faster.
};

/// A convex impact as a piecewise quadratic whose slope follows the formula's to about 2e-6, relative.
/// cost(), slope() and bestTrade() describe exactly the same function, so duality holds to rounding.
class ImpactTable {
public:
    ImpactTable(Evaluator& impact, RateScales scales);

    double cost(double rate) const;

    /// At a kink, the middle of the two one-sided slopes.
    double slope(double rate) const;

    Trade bestTrade(double worth) const {
        const Knot& knot = knotBelow(worth);
        const double excess = worth - knot.slope;
        const double rate = knot.rate + knot.ratePerSlope * excess;
        return {rate, knot.gain + excess * (knot.rate + rate) / 2};
    }

    struct Knot {
        double slope;
        double rate;
        double gain = 0;
        double ratePerSlope = 0; ///< Up to the next knot.
    };

private:
    static constexpr int droppedBits = 43; ///< Leaves 512 buckets to an octave.
    static constexpr std::int64_t bucketsPerSide = std::int64_t{512} * 32;

    // The leading bits of a double are a free logarithm, and they keep the order.
    std::size_t bucketOf(double worth) const {
        const double offset = worth - slopeAtRest_;
        const std::int64_t size = std::clamp<std::int64_t>(
            (std::bit_cast<std::int64_t>(std::abs(offset)) >> droppedBits) - smallestBucket_, 0,
            bucketsPerSide - 1);
        return static_cast<std::size_t>(offset < 0 ? bucketsPerSide - 1 - size : bucketsPerSide + size);
    }

    const Knot& knotBelow(double worth) const {
        const std::size_t bucket = bucketOf(worth);
        const Knot* knot = knots_.data() + knotsBefore_[bucket];
        const Knot* last = knots_.data() + knotsBefore_[bucket + 1];
        if (last - knot > 2)
            return *(std::upper_bound(knot + 1, last + 1, worth,
                                      [](double w, const Knot& k) { return w < k.slope; }) -
                     1);
        return knot[static_cast<int>(worth >= knot[1].slope) + static_cast<int>(worth >= knot[2].slope)];
    }

    void indexKnots(double typicalSlope);

    /// Rising in slope, between guards: one in front that holds the rate still, two behind that no search
    /// reaches.
    std::vector<Knot> knots_;
    std::vector<int> knotsBefore_;
    double slopeAtRest_ = 0;
    std::int64_t smallestBucket_ = 0;
};

} // namespace mfg

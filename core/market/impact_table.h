#pragma once

#include "core/market/impact_formula.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

namespace mfg {

/// The rate a that maximises λ·a − l(a), for a marginal value λ net of the price, and that maximum.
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
    ImpactTable(ImpactFormula& impact, RateScales scales);

    double cost(double rate) const;

    /// At a kink, the middle of the two one-sided slopes.
    double slope(double rate) const;

    struct Knot {
        double slope;
        double rate;
        double gain = 0;
        double ratePerSlope = 0; ///< Up to the next knot.

        Trade bestTrade(double marginalValue) const {
            const double excess = marginalValue - slope;
            const double best = rate + ratePerSlope * excess;
            return {best, gain + excess * (rate + best) / 2};
        }
    };

    Trade bestTrade(double marginalValue) const {
        return knotBelow(marginalValue, bucketOf(marginalValue)).bestTrade(marginalValue);
    }

    /// bestTrade() for many marginal values at once, which turn into the gains. Each stage is a short loop of
    /// its own, so that the processor can overlap the look-ups.
    [[gnu::always_inline]] void bestTrades(double* __restrict marginalValues, double* __restrict rates,
                                           int count) const {
        constexpr int batch = 64;
        std::array<std::size_t, batch> buckets;
        std::array<const Knot*, batch> below;
        for (int first = 0; first < count; first += batch, marginalValues += batch, rates += batch) {
            const auto size = static_cast<std::size_t>(std::min(batch, count - first));
            for (std::size_t n = 0; n < size; ++n)
                buckets[n] = bucketOf(marginalValues[n]);
            for (std::size_t n = 0; n < size; ++n)
                below[n] = &knotBelow(marginalValues[n], buckets[n]);
            for (std::size_t n = 0; n < size; ++n) {
                const Trade trade = below[n]->bestTrade(marginalValues[n]);
                rates[n] = trade.rate;
                marginalValues[n] = trade.gain;
            }
        }
    }

private:
    static constexpr int droppedBits = 43; ///< Leaves 512 buckets to an octave.
    static constexpr std::int64_t bucketsPerSide = std::int64_t{512} * 32;

    // The leading bits of a double are a free logarithm, and they keep the order.
    std::size_t bucketOf(double marginalValue) const {
        const double offset = marginalValue - slopeAtRest_;
        const std::int64_t size = std::clamp<std::int64_t>(
            static_cast<std::int64_t>(std::bit_cast<std::uint64_t>(std::abs(offset)) >> droppedBits) -
                smallestBucket_,
            0, bucketsPerSide - 1);
        return static_cast<std::size_t>(offset < 0 ? bucketsPerSide - 1 - size : bucketsPerSide + size);
    }

    const Knot& knotBelow(double marginalValue, std::size_t bucket) const {
        const Knot* knot = knots_.data() + knotsBefore_[bucket];
        const Knot* last = knots_.data() + knotsBefore_[bucket + 1];
        if (last - knot > 2)
            return *(std::upper_bound(knot + 1, last + 1, marginalValue,
                                      [](double w, const Knot& k) { return w < k.slope; }) -
                     1);
        return knot[static_cast<int>(marginalValue >= knot[1].slope) +
                    static_cast<int>(marginalValue >= knot[2].slope)];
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

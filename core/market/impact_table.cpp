#include "core/market/impact_table.h"

#include <array>
#include <limits>
#include <numeric>

namespace mfg {
namespace {

using Knot = ImpactTable::Knot;

constexpr double slopeAccuracy = 2e-6;
constexpr std::size_t mostKnotsPerSide = 100'000;
constexpr double unaffordable = 1e150;

/// Follows the impact outward from rest on one side. Rates and slopes are mirrored so that both rise.
class SideTracer {
public:
    SideTracer(ImpactFormula& impact, double direction, RateScales scales)
        : impact_(impact), direction_(direction), scales_(scales),
          slopeAtRest_((cost(scales.small) - cost(-scales.small)) / (2 * scales.small)),
          smallSlope_(std::abs((cost(scales.small) - cost(0)) / scales.small - slopeAtRest_)) {}

    std::vector<Knot> trace() {
        double from = 0;
        double to = scales_.typical;
        // An impact such as cosh overflows long before the largest rate; nobody trades there.
        while (from < scales_.largest && std::abs(cost(to)) < unaffordable) {
            refine({from, to}, {cost(from), cost((from + to) / 2), cost(to)});
            from = to;
            to *= 2;
        }
        return std::move(knots_);
    }

private:
    double cost(double rate) { return impact_.unchecked(direction_ * rate); }

    void refine(Interval rates, std::array<double, 3> known) {
        const double step = rates.width() / 4;
        const std::array costs{known[0], cost(rates.min + step), known[1], cost(rates.max - step), known[2]};
        std::array<double, 4> secants{};
        for (std::size_t i = 0; i < secants.size(); ++i)
            secants[i] = (costs[i + 1] - costs[i]) / step;

        if (needsSplitting(rates, secants, std::max(std::abs(known[0]), std::abs(known[2])))) {
            refine({rates.min, rates.centre()}, {costs[0], costs[1], costs[2]});
            refine({rates.centre(), rates.max}, {costs[2], costs[3], costs[4]});
        } else {
            addParabola({rates.min, rates.centre()}, secants[0], secants[1]);
            addParabola({rates.centre(), rates.max}, secants[2], secants[3]);
        }
    }

    bool needsSplitting(Interval rates, const std::array<double, 4>& secants, double costSize) const {
        // The impact is known to be convex, so secants that fail to rise show that rounding has taken over.
        if (!std::ranges::is_sorted(secants) || knots_.size() > mostKnotsPerSide)
            return false;
        const double slopeError = std::max(std::abs(secants[0] - 2 * secants[1] + secants[2]),
                                           std::abs(secants[1] - 2 * secants[2] + secants[3])) /
                                  3;
        const double rateError = slopeError * rates.width() / (secants[3] - secants[0]);
        const double rounding = 32 * std::numeric_limits<double>::epsilon() * costSize / rates.width();
        return slopeError > allowedError(rates.max, secants[0]) + rounding &&
               rateError > 1e-9 * scales_.typical;
    }

    double allowedError(double rate, double slope) const {
        const double remoteness = std::clamp(std::pow(rate / (8 * scales_.typical), 2), 1.0, 1000.0);
        return slopeAccuracy * remoteness * (std::abs(slope - slopeAtRest_) + smallSlope_);
    }

    void addParabola(Interval rates, double firstSecant, double secondSecant) {
        const double bend = (secondSecant - firstSecant) / 2;
        const double startSlope = firstSecant - bend;
        const bool kink =
            knots_.empty() || startSlope - knots_.back().slope > 4 * allowedError(rates.min, startSlope);
        if (kink)
            knots_.push_back({startSlope, rates.min});
        else
            knots_.back().slope = (knots_.back().slope + startSlope) / 2;
        knots_.push_back({secondSecant + bend, rates.max});
    }

    ImpactFormula& impact_;
    double direction_;
    RateScales scales_;
    double slopeAtRest_;
    double smallSlope_;
    std::vector<Knot> knots_;
};

/// Starts a traced side at the common knot, makes its slopes rise strictly and integrates the gain.
std::vector<Knot> completeSide(std::vector<Knot> side, const Knot& rest, double leastRise) {
    side.insert(side.begin(), rest);
    for (std::size_t i = 1; i < side.size(); ++i) {
        const Knot& inner = side[i - 1];
        side[i].slope = std::max(side[i].slope, inner.slope + 1e-15 * std::abs(inner.slope) + leastRise);
        side[i].gain = inner.gain + (side[i].slope - inner.slope) * (side[i].rate + inner.rate) / 2;
    }
    return side;
}

} // namespace

ImpactTable::ImpactTable(ImpactFormula& impact, RateScales scales) {
    std::vector<Knot> buying = SideTracer(impact, 1, scales).trace();
    std::vector<Knot> selling = SideTracer(impact, -1, scales).trace();
    slopeAtRest_ = (buying.front().slope - selling.front().slope) / 2;
    const double typicalSlope =
        (impact(scales.typical) + impact(-scales.typical) - 2 * impact(0)) / scales.typical;
    buying = completeSide(std::move(buying), {slopeAtRest_, 0, -impact(0)}, 1e-40 * typicalSlope);
    selling = completeSide(std::move(selling), {-slopeAtRest_, 0, -impact(0)}, 1e-40 * typicalSlope);

    const auto mirrored = [](const Knot& knot) { return Knot{-knot.slope, -knot.rate, knot.gain}; };
    knots_.push_back(mirrored(selling.back()));
    std::transform(selling.rbegin(), selling.rend() - 1, std::back_inserter(knots_), mirrored);
    knots_.insert(knots_.end(), buying.begin(), buying.end());
    for (std::size_t i = 1; i + 1 < knots_.size(); ++i)
        knots_[i].ratePerSlope =
            (knots_[i + 1].rate - knots_[i].rate) / (knots_[i + 1].slope - knots_[i].slope);
    indexKnots(typicalSlope);
    constexpr double infinity = std::numeric_limits<double>::infinity();
    knots_.insert(knots_.end(), 2, {infinity, infinity});
}

void ImpactTable::indexKnots(double typicalSlope) {
    smallestBucket_ = std::bit_cast<std::int64_t>(std::ldexp(typicalSlope, -20)) >> droppedBits;
    knotsBefore_.assign(2 * bucketsPerSide + 1, 0);
    for (std::size_t i = 1; i < knots_.size(); ++i)
        ++knotsBefore_[bucketOf(knots_[i].slope) + 1];
    std::partial_sum(knotsBefore_.begin(), knotsBefore_.end(), knotsBefore_.begin());
}

double ImpactTable::slope(double rate) const {
    const auto first = knots_.begin() + 1;
    const auto last = knots_.end() - 2;
    rate = std::clamp(rate, first->rate, (last - 1)->rate);
    const auto above =
        std::lower_bound(first, last, rate, [](const Knot& knot, double r) { return knot.rate < r; });
    if (above->rate > rate)
        return above->slope - (above->rate - rate) / (above - 1)->ratePerSlope;
    auto lastEqual = above;
    while ((lastEqual + 1)->rate == rate)
        ++lastEqual;
    return (above->slope + lastEqual->slope) / 2;
}

double ImpactTable::cost(double rate) const {
    if (rate < knots_.front().rate || rate > (knots_.end() - 3)->rate)
        return unaffordable;
    const double marginalValue = slope(rate);
    return marginalValue * rate - bestTrade(marginalValue).gain;
}

} // namespace mfg

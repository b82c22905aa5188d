#include "core/market/impact.h"

#include "core/scenario/limits.h"

namespace mfg {
namespace {

struct CostSample {
    double rate;
    double cost;
};

constexpr int evenSamplesPerSide = 256;

/// Evenly up to twice the typical rate, then in growing steps for as long as the cost stays in range.
std::vector<CostSample> sampleCosts(ImpactFormula& impact, RateScales scales) {
    std::vector<CostSample> samples{{0, impact(0)}};
    for (const double direction : {-1.0, 1.0}) {
        double rate = 0;
        for (int i = 1; i <= evenSamplesPerSide || std::abs(rate) < scales.largest; ++i) {
            rate = i <= evenSamplesPerSide ? direction * i * 2 * scales.typical / evenSamplesPerSide
                                           : 1.1 * rate;
            if (i > evenSamplesPerSide && impact.unchecked(rate) > limits::magnitude)
                break;
            samples.push_back({rate, impact(rate)});
        }
    }
    std::ranges::sort(samples, {}, &CostSample::rate);
    return samples;
}

/// How far the middle sample lies below the chord of the outer two, as a share of their size.
double sag(const CostSample& left, const CostSample& middle, const CostSample& right) {
    const double chord =
        std::lerp(left.cost, right.cost, (middle.rate - left.rate) / (right.rate - left.rate));
    const double size = std::max({std::abs(left.cost), std::abs(middle.cost), std::abs(right.cost)});
    return size == 0 ? 0 : (chord - middle.cost) / size;
}

void checkConvex(const Formula& formula, const std::vector<CostSample>& samples, RateScales scales,
                 Interval reach) {
    const bool limited = std::isfinite(reach.width());
    const auto refuse = [&](const std::string& how, double rate, const std::string& advice) {
        return formula.error(std::string("The market impact must be ") + (limited ? "" : "strictly ") +
                             "convex, like a^2/2, but it " + how + " near a = " + roughly(rate, 3) + '.' +
                             advice);
    };
    // Report the fault nearest to rest, where the user will look for it.
    std::optional<double> bent;
    std::optional<double> straight;
    const auto keepNearest = [](std::optional<double>& nearest, double rate) {
        if (!nearest || std::abs(rate) < std::abs(*nearest))
            nearest = rate;
    };
    for (std::size_t i = 1; i + 1 < samples.size(); ++i)
        if (sag(samples[i - 1], samples[i], samples[i + 1]) < -1e-9)
            keepNearest(bent, samples[i].rate);
    // Wide chords, so that the curvature of a^8 or sqrt(1 + a^2) stands clear of rounding.
    constexpr std::size_t stride = 16;
    for (std::size_t i = stride; i + stride < samples.size(); ++i)
        if (!limited && reach.contains(samples[i - stride].rate) &&
            reach.contains(samples[i + stride].rate) && std::abs(samples[i].rate) <= 2 * scales.typical &&
            sag(samples[i - stride], samples[i], samples[i + stride]) < 1e-14)
            keepNearest(straight, samples[i].rate);
    if (bent)
        throw refuse("bends downward", *bent, "");
    if (straight)
        throw refuse("is a straight line", *straight,
                     " That is allowed only with both max_buy and max_sell.");
}

std::optional<QuadraticImpact> fitQuadratic(ImpactFormula& impact, const std::vector<CostSample>& samples,
                                            RateScales scales) {
    const double r = scales.typical;
    const QuadraticImpact fit{(impact(r) - 2 * impact(0) + impact(-r)) / (r * r),
                              (impact(r) - impact(-r)) / (2 * r), impact(0)};
    const bool fits = std::ranges::all_of(samples, [&](const CostSample& sample) {
        const double size = (std::abs(impact(r)) + std::abs(impact(-r))) * (1 + std::pow(sample.rate / r, 2));
        return std::abs(fit.cost(sample.rate) - sample.cost) <= 1e-13 * size;
    });
    return fits ? std::optional(fit) : std::nullopt;
}

/// On the side of `rate`, through it, its half and rest.
std::optional<QuadraticImpact> fitSide(ImpactFormula& impact, const std::vector<CostSample>& samples,
                                       double rate) {
    const double far = impact(rate) - impact(0);
    const double near = impact(rate / 2) - impact(0);
    const double size = std::abs(far) + std::abs(near) + std::abs(impact(0));
    const double bend = far - 2 * near > 1e-12 * size ? 4 * (far - 2 * near) / (rate * rate) : 0;

    const QuadraticImpact fit{std::max(bend, QuadraticImpact::leastCurvature),
                              (far - bend * rate * rate / 2) / rate, impact(0)};
    const bool fits = std::ranges::all_of(samples, [&](const CostSample& sample) {
        return sample.rate * rate <= 0 || !impact.reach().contains(sample.rate) ||
               std::abs(fit.cost(sample.rate) - sample.cost) <=
                   (1e-11 * size + 1e-80) * (1 + std::pow(sample.rate / rate, 2));
    });
    return fits ? std::optional(fit) : std::nullopt;
}

} // namespace

Impact::Impact(const Formula& formula, RateScales scales, std::optional<Interval> reach, double added) {
    // A power of two puts table knots on round rates, where people put kinks.
    const double rate = scales.typical = std::exp2(std::ceil(std::log2(scales.typical)));
    if (reach)
        scales.largest = std::min(scales.largest, 2 * std::max({-reach->min, reach->max, rate}));
    ImpactFormula impact(formula, reach.value_or(ImpactFormula::anyRate), rate);
    impact.addCurvature(added);
    const std::vector<CostSample> samples = sampleCosts(impact, scales);
    checkConvex(formula, samples, scales, impact.reach());
    const double secondDifference = impact(rate) - 2 * impact(0) + impact(-rate);
    if (reach) {
        const auto selling = fitSide(impact, samples, -rate);
        if (const auto buying = fitSide(impact, samples, rate); selling && buying) {
            form_ = TwoSidedImpact{*selling, *buying};
            return;
        }
        impact.addCurvature(1e-7 * secondDifference / (rate * rate)); // A table cannot follow straight parts.
    } else if (secondDifference < 1 / limits::magnitude) {
        throw formula.error("The market impact is too small to compute with: it must reach at least 1e-60.");
    } else if (const auto fit = fitQuadratic(impact, samples, scales)) {
        form_ = *fit;
        return;
    }
    form_.emplace<ImpactTable>(impact, scales);
}

} // namespace mfg

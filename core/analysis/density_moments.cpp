#include "core/analysis/density_moments.h"

#include "core/model/limits.h"
#include "core/model/quadrature.h"

namespace mfg {
namespace {

/// Adaptive Gauss quadrature, which closes in on the jumps of a flat density.
class MomentIntegral {
public:
    explicit MomentIntegral(const Market& market)
        : density_(Formula(Key::Density, market.scenario)), domain_(market.grid.domain) {}

    Eigen::Array2d total() {
        constexpr int panels = 211; // Prime, so that a periodic formula cannot hide between the points.
        const auto panel = [&](int n) {
            return Interval{domain_.min + domain_.width() * n / panels,
                            domain_.min + domain_.width() * (n + 1) / panels};
        };
        double mass = 0;
        for (int n = 0; n < panels; ++n)
            mass += gauss(panel(n))[0];
        tolerance_ = 1e-12 * mass;
        Eigen::Array2d sum = Eigen::Array2d::Zero();
        for (int n = 0; n < panels; ++n)
            sum += refined(panel(n), 0);
        return sum;
    }

private:
    double at(double x) { return densityAt(density_, domain_, x); }

    Eigen::Array2d gauss(Interval span) {
        Eigen::Array2d sum = Eigen::Array2d::Zero();
        for (const GaussPoint& point : gaussPoints) {
            const double x = span.min + point.position * span.width();
            sum += point.weight * span.width() * at(x) * Eigen::Array2d(1, x);
        }
        return sum;
    }

    // Simpson's rule sees the ends that Gauss's leaves out, so no jump escapes both.
    Eigen::Array2d refined(Interval span, int depth) {
        Eigen::Array2d estimate = gauss(span);
        const double simpson = (at(span.min) + 4 * at(span.centre()) + at(span.max)) * span.width() / 6;
        if (std::abs(estimate[0] - simpson) <= tolerance_ || depth > 30 || --splitsLeft_ < 0)
            return estimate;
        return refined({span.min, span.centre()}, depth + 1) + refined({span.centre(), span.max}, depth + 1);
    }

    Evaluator density_;
    Interval domain_;
    double tolerance_ = 0;
    int splitsLeft_ = 4000;
};

} // namespace

double densityAt(Evaluator& density, Interval domain, double x) {
    const double value = domain.contains(x) ? density.unchecked(x) : 0;
    return value > 0 && value <= limits::magnitude ? value : 0;
}

DensityMoments measureDensity(const Market& market) {
    const Eigen::Array2d sums = MomentIntegral(market).total();
    return {sums[0], sums[0] > 0 ? sums[1] / sums[0] : market.grid.domain.centre()};
}

} // namespace mfg

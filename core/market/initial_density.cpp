#include "core/market/initial_density.h"

#include "core/market/quadrature.h"
#include "core/scenario/limits.h"

namespace mfg {
namespace {

/// Adaptive Gauss quadrature, which closes in on the jumps of a flat density.
class DensityIntegral {
public:
    DensityIntegral(const Market& market, int group)
        : density_(market.group(group).density), domain_(market.group(group).grid.domain) {}

    DensityPoints points() {
        constexpr int panels = 211; // Prime, so that a periodic formula cannot hide between the points.
        const auto edge = [&](int n) { return std::lerp(domain_.min, domain_.max, 1.0 * n / panels); };
        for (int n = 0; n < panels; ++n)
            tolerance_ += 1e-12 * integrate([this](double x) { return at(x); }, edge(n), edge(n + 1));
        for (int n = 0; n < panels; ++n)
            refine({edge(n), edge(n + 1)}, at(edge(n)), at(edge(n + 1)), 0);
        const Eigen::Map<Series> masses(masses_.data(), std::ssize(masses_));
        return {Eigen::Map<Series>(holdings_.data(), masses.size()), masses / masses.sum(), masses.sum()};
    }

private:
    double at(double x) { return densityAt(density_, domain_, x); }

    // Simpson's rule sees the ends that Gauss's leaves out, so no jump escapes both.
    void refine(Interval span, double left, double right, int depth) {
        Eigen::Array3d holdings;
        Eigen::Array3d masses;
        for (int i = 0; const GaussPoint& point : gaussPoints) {
            holdings[i] = span.min + point.position * span.width();
            masses[i] = point.weight * span.width() * at(holdings[i]);
            ++i;
        }
        const double middle = masses[1] / (gaussPoints[1].weight * span.width());
        const double simpson = (left + 4 * middle + right) * span.width() / 6;
        if (std::abs(masses.sum() - simpson) > tolerance_ && depth <= 30 && --splitsLeft_ >= 0) {
            refine({span.min, span.centre()}, left, middle, depth + 1);
            refine({span.centre(), span.max}, middle, right, depth + 1);
            return;
        }
        for (int i = 0; i < 3; ++i) {
            if (masses[i] > 0) {
                holdings_.push_back(holdings[i]);
                masses_.push_back(masses[i]);
            }
        }
    }

    Evaluator density_;
    Interval domain_;
    double tolerance_ = 0;
    int splitsLeft_ = 4000;
    std::vector<double> holdings_;
    std::vector<double> masses_;
};

} // namespace

double densityAt(Evaluator& density, Interval domain, double x) {
    const double value = domain.contains(x) ? density.unchecked(x) : 0;
    return value > 0 && value <= limits::magnitude ? value : 0;
}

DensityPoints measureDensity(const Market& market, int group) {
    return DensityIntegral(market, group).points();
}

} // namespace mfg

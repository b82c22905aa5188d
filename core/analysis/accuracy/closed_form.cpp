#include "core/analysis/accuracy/closed_form.h"

#include "core/analysis/accuracy/blur.h"
#include "core/analysis/accuracy/cost_shape.h"
#include "core/market/cancellation.h"
#include "core/market/quadrature.h"

namespace mfg {

/// Integrates the closed form's few functions of time on a mesh that refines the grid's.
class ClosedFormBuilder {
public:
    ClosedFormBuilder(const Market& market, const std::stop_token& stop)
        : market_(market), stop_(stop), supply_(*market.supplyCurve),
          impact_(Formula(Key::Impact, market.scenario)), potential_(market.agents().potential),
          terminal_(market.agents().terminal),
          fixedPotential_(Parabola::through(potential_, market.agents().grid.domain, 0)),
          refinement_((meshSteps(market.scenario) - 1) / market.timeline.timeSteps + 1),
          mesh_(market.agents().grid), form_(market) {
        mesh_.timeSteps *= refinement_;
    }

    ClosedForm build() {
        form_.initial_ = measureDensity(market_);
        followSupply(form_.initial_.mean());
        integrateBackward();
        form_.price_ = -market_.supply.expected.unaryExpr([this](double q) { return impactSlope(q); }) -
                       form_.meanSlope_.head(market_.timeline.timeSteps);
        return form_;
    }

private:
    static int meshSteps(const Scenario& scenario) {
        const bool sampled = scenario.supply.form == SupplyForm::Samples;
        return std::clamp(sampled ? 2 * static_cast<int>(scenario.supply.times.get().size()) : 0, 400,
                          100'000);
    }

    double impactSlope(double rate) {
        if (const QuadraticImpact* quadratic = market_.agents().impact.quadratic())
            return quadratic->slope(rate);
        const double step = std::max(1e-3 * std::abs(rate), 1e-7 * market_.agents().typicalRate());
        const auto chord = [&](double half) {
            return (impact_(rate + half) - impact_(rate - half)) / (2 * half);
        };
        return (4 * chord(step / 2) - chord(step)) / 3;
    }

    Parabola potentialAt(double time) {
        return market_.agents().potential.dependsOnTime() ? Parabola::through(potential_, mesh_.domain, time)
                                                          : fixedPotential_;
    }

    /// Mean holdings Ξ, and over each mesh step the integrals of V′(Ξ) and of l(Q) − l′(Q)·Q + V(Ξ) −
    /// V′(Ξ)·Ξ.
    void followSupply(double startingMean) {
        // Row i integrates the parabola through the three Gauss points from the step's start to point i.
        const double root = std::sqrt(15.0);
        const Eigen::Matrix3d partialSums{{5.0 / 36, 2.0 / 9 - root / 15, 5.0 / 36 - root / 30},
                                          {5.0 / 36 + root / 24, 2.0 / 9, 5.0 / 36 - root / 24},
                                          {5.0 / 36 + root / 30, 2.0 / 9 + root / 15, 5.0 / 36}};
        const double dt = mesh_.dt();
        mean_ = Series::Constant(mesh_.timeSteps + 1, startingMean);
        slopeGain_ = costGain_ = Series::Zero(mesh_.timeSteps);
        for (int n = 0; n < mesh_.timeSteps; ++n) {
            throwIfStopped(stop_);
            const auto time = [&](Eigen::Index i) {
                return mesh_.t(n) + gaussPoints[static_cast<std::size_t>(i)].position * dt;
            };
            const Eigen::Vector3d supply(supply_(time(0)), supply_(time(1)), supply_(time(2)));
            const Eigen::Vector3d mean = (dt * partialSums * supply).array() + mean_[n];
            mean_[n + 1] = mean_[n];
            for (Eigen::Index i = 0; i < 3; ++i) {
                const double weight = dt * gaussPoints[static_cast<std::size_t>(i)].weight;
                const Parabola potential = potentialAt(time(i));
                const double slope = potential.slopeAt(mean[i]);
                mean_[n + 1] += weight * supply[i];
                slopeGain_[n] += weight * slope;
                costGain_[n] += weight * (impact_(supply[i]) - impactSlope(supply[i]) * supply[i] +
                                          potential(mean[i]) - slope * mean[i]);
            }
        }
    }

    /// p = g′ + ∫V′, the Riccati equation for the bend, and the cost; −∫p·Q is integrated by parts.
    void integrateBackward() {
        const int steps = mesh_.timeSteps;
        const Parabola terminal = Parabola::through(terminal_, mesh_.domain, mesh_.horizon);
        const QuadraticImpact* quadratic = market_.agents().impact.quadratic();
        Series slope = Series::Constant(steps + 1, terminal.slopeAt(mean_[steps]));
        Series cost = Series::Constant(steps + 1, terminal(mean_[steps]) - slope[steps] * mean_[steps]);
        Series bend = Series::Constant(steps + 1, quadratic ? terminal.curvature / 2 : 0);
        Series logStretch = Series::Zero(steps + 1);
        for (int n = steps - 1; n >= 0; --n) {
            slope[n] = slope[n + 1] + slopeGain_[n];
            cost[n] = cost[n + 1] + costGain_[n];
            if (!quadratic)
                continue;
            // Exact for constant V″, and stable however stiff.
            const double c = quadratic->curvature;
            const double curvature = std::max(0.0, potentialAt(mesh_.t(n) + mesh_.dt() / 2).curvature);
            const double phase = std::sqrt(curvature / c) * mesh_.dt();
            const double span = mesh_.dt() * (phase > 1e-8 ? std::tanh(phase) / phase : 1);
            const double contraction = 2 * bend[n + 1] * span / c;
            const double logCosh = phase + std::log1p(std::expm1(-2 * phase) / 2);
            bend[n] = (bend[n + 1] + curvature / 2 * span) / (1 + contraction);
            logStretch[n] = logStretch[n + 1] + logCosh + std::log1p(contraction);
        }
        form_.mean_ = onGrid(mean_);
        form_.meanSlope_ = onGrid(slope);
        // Noise costs σ²·∫bend, and the log of the stretch is 2/c times that integral.
        const double variance = market_.agents().noise.sigma * market_.agents().noise.sigma;
        form_.meanCost_ =
            onGrid(cost + slope * mean_ + (quadratic ? variance * quadratic->curvature / 2 : 0) * logStretch);
        form_.blur_ = onGrid(blurOf(variance, logStretch));
        form_.bend_ = onGrid(bend);
        form_.stretch_ = onGrid((logStretch - logStretch[0]).max(-200).exp());
    }

    /// Noise adds variance at a steady rate, and trading squeezes it like the rest.
    Series blurOf(double variance, const Series& logStretch) const {
        Series added = Series::Zero(logStretch.size());
        for (int n = 0; n < mesh_.timeSteps && variance > 0; ++n) {
            const double squeeze = 2 * (logStretch[n] - logStretch[n + 1]);
            added[n + 1] = added[n] * std::exp(-squeeze) +
                           variance * mesh_.dt() * (squeeze > 0 ? -std::expm1(-squeeze) / squeeze : 1);
        }
        return added.sqrt();
    }

    Series onGrid(const Series& onMesh) const {
        return onMesh(Eigen::seq(0, onMesh.size() - 1, refinement_));
    }

    const Market& market_;
    const std::stop_token& stop_;
    SupplyCurve supply_;
    Evaluator impact_;
    Evaluator potential_;
    Evaluator terminal_;
    Parabola fixedPotential_;
    int refinement_;
    Grid mesh_;
    Series mean_;
    Series slopeGain_;
    Series costGain_;
    ClosedForm form_;
};

ClosedForm::ClosedForm(const Market& market)
    : grid_(market.agents().grid), initialDensity_(Key::Density, market.scenario) {}

std::optional<ClosedForm> ClosedForm::of(const Market& market, const std::stop_token& stop) {
    const CostShape shape = market.beyondThePaper() ? CostShape::Other : shapeOfCosts(market.agents(), stop);
    if (shape == CostShape::Other ||
        (shape == CostShape::ConvexQuadratic && !market.agents().impact.quadratic()))
        return std::nullopt;
    try {
        ClosedForm form = ClosedFormBuilder(market, stop).build();
        if (form.initial_.mass > 0 && form.price_.allFinite() && form.meanCost_.allFinite())
            return form;
    } catch (const InputError&) {
        // A formula that fails between the grid's points has no exact solution to offer.
    }
    return std::nullopt;
}

Series ClosedForm::density(int step) const {
    const double stretch = stretch_[step];
    const double blur = blur_[step];
    // A blur narrower than the gaps between the density's points must be applied to the formula itself.
    if (blur > stretch * grid_.domain.width() / 200)
        return blurPoints(mean_[step] + stretch * (initial_.holdings - mean_[0]), initial_.shares, blur,
                          grid_.holdings());
    Evaluator initial(initialDensity_);
    return blurFunction(
               [&](double x) {
                   return densityAt(initial, grid_.domain, mean_[0] + (x - mean_[step]) / stretch);
               },
               blur, grid_.holdings()) /
           (initial_.mass * stretch);
}

double ClosedForm::shareOutsideDomain() const {
    double largest = 0;
    for (int k = 0; k < mean_.size(); ++k) {
        const Series x = mean_[k] + stretch_[k] * (initial_.holdings - mean_[0]);
        const auto shareBeyond = [&](double distance) {
            return blur_[k] > 0   ? std::erfc(distance / (blur_[k] * std::numbers::sqrt2)) / 2
                   : distance < 0 ? 1
                                  : 0;
        };
        largest = std::max(largest, (((x - grid_.domain.min).unaryExpr(shareBeyond) +
                                      (grid_.domain.max - x).unaryExpr(shareBeyond)) *
                                     initial_.shares)
                                        .sum());
    }
    return largest;
}

} // namespace mfg

#include "core/market/supply_curve.h"

#include "core/market/cancellation.h"
#include "core/market/quadrature.h"
#include "core/scenario/limits.h"

#include <algorithm>
#include <cmath>

namespace mfg {
namespace {

constexpr int driveSteps = 1000;

} // namespace

SupplyCurve::SupplyCurve(const Scenario& scenario, double horizon)
    : spec_(scenario.supply), scale_(Formula(Key::Scale, scenario).constant()),
      shock_(Formula(Key::Shock, scenario)) {
    if (spec_.form == SupplyForm::Samples) {
        samples().check(Key::Times, Key::Values);
        return;
    }
    formula_.emplace(Formula(supplyKey(scenario), scenario));
    if (spec_.form == SupplyForm::Formula)
        return;

    const Formula reversion(Key::Reversion, scenario);
    reversion_ = reversion.constant();
    driveStep_ = horizon / driveSteps;
    driven_.push_back(Formula(Key::Start, scenario).constant());
    for (int n = 0; n < driveSteps; ++n) {
        driven_.push_back(advanceDrive(driven_.back(), n * driveStep_, (n + 1) * driveStep_));
        if (!(std::abs(driven_.back()) <= limits::magnitude))
            throw reversion.error("The supply grows without bound and is not finite by t = " +
                                  roughly((n + 1) * driveStep_) + ". Use a larger reversion.");
    }
}

double SupplyCurve::base(double t) {
    switch (spec_.form) {
    case SupplyForm::Formula: return (*formula_)(t);
    case SupplyForm::Samples: return samples().at(t);
    default:
        const int n = std::clamp(static_cast<int>(t / driveStep_), 0, driveSteps);
        return advanceDrive(driven_[static_cast<std::size_t>(n)], n * driveStep_, t);
    }
}

// Variation of constants. The latest drive is integrated exactly, which keeps any reversion stable.
double SupplyCurve::advanceDrive(double supply, double from, double to) {
    const double span = to - from;
    if (span == 0)
        return supply;
    Evaluator& drive = *formula_;
    const double latest = drive(from + gaussPoints.back().position * span);
    const double memory = reversion_ == 0 ? span : -std::expm1(-reversion_ * span) / reversion_;
    const auto remainder = [&](double s) { return std::exp(-reversion_ * (to - s)) * (drive(s) - latest); };
    return supply * std::exp(-reversion_ * span) + latest * memory + integrate(remainder, from, to);
}

GridSupply SupplyCurve::onGrid(const Grid& grid, const std::stop_token& stop) {
    GridSupply supply{
        Series(grid.timeSteps), Series(grid.timeSteps), scale_, {}, Series::Zero(grid.timeSteps)};
    for (int k = 0; k < grid.timeSteps; ++k) {
        throwIfStopped(stop);
        const double t = grid.t(k);
        supply.base[k] = spec_.form == SupplyForm::Samples ? samples().onGrid(grid, k) : base(t);
        supply.total[k] = scale_ * supply.base[k] + shock_(t);
        if (spec_.form == SupplyForm::Samples)
            supply.averagedOut[k] = scale_ * (samples().at(t) - supply.base[k]);
    }

    supply.expected = supply.total;
    return supply;
}

Series SupplyCurve::meansOver(const Timeline& timeline, double allowed, int halvings,
                              const std::stop_token& stop) {
    Series mean(timeline.timeSteps);
    for (int k = 0; k < timeline.timeSteps; ++k)
        mean[k] = meanOver({timeline.t(k), timeline.t(k + 1)}, allowed, halvings, stop);
    return mean;
}

double SupplyCurve::meanOver(Interval span, double allowed, int halvings, const std::stop_token& stop) {
    const bool sampled = spec_.form == SupplyForm::Samples;
    const auto unsampled = [&](double t) {
        throwIfStopped(stop);
        return sampled ? shock_(t) : (*this)(t);
    };
    return meanOverSpan(unsampled, span, allowed, halvings) +
           (sampled ? scale_ * samples().meanOver(span) : 0);
}

Key supplyKey(const Scenario& scenario) {
    switch (scenario.supply.form) {
    case SupplyForm::Drive: return Key::Drive;
    case SupplyForm::Formula: return Key::SupplyFormula;
    default: return Key::Values;
    }
}

} // namespace mfg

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

SupplyCurve::SupplyCurve(const Scenario& scenario, const Timeline& timeline, DataEvents& events,
                         const std::stop_token& stop)
    : form_(scenario.supply.form), times_(scenario.supply.times), values_(scenario.supply.values),
      scale_(Formula(Key::Scale, scenario).constant()), shock_(Formula(Key::Shock, scenario)) {
    if (isSampled()) {
        samples().check(Key::Times, Key::Values);
        events.follow(samples().signal(), true, timeline, stop);
    } else {
        for (const auto& signal :
             formula_.emplace(Formula(supplyKey(scenario), scenario)).formula().signalsInTime())
            events.follow(signal, form_ == SupplyForm::Formula, timeline, stop);
    }
    if (form_ == SupplyForm::Drive)
        integrateDrive(scenario, timeline, events);
    for (const auto& signal : shock_.formula().signalsInTime())
        events.follow(signal, true, timeline, stop);
}

// dQ/dt = drive(t) − reversion·Q
void SupplyCurve::integrateDrive(const Scenario& scenario, const Timeline& timeline,
                                 const DataEvents& events) {
    const Formula reversion(Key::Reversion, scenario);
    reversion_ = reversion.constant();
    const int even = std::clamp(timeline.timeSteps, driveSteps, DataEvents::mostRowsProbed);
    std::vector<double> times;
    for (int n = 0; n <= even; ++n)
        times.push_back(n * (timeline.horizon / even));
    // A strong reversion forgets all but the latest drive, so the stretches between close cuts are divided
    // too.
    for (std::size_t n = 0; n < events.cuts.size(); ++n) {
        const double place = events.cuts[n].place;
        const double gap = n + 1 < events.cuts.size() ? events.cuts[n + 1].place - place : 1;
        const int parts = gap < 1 ? 16 : 1;
        for (int part = 0; part < parts; ++part)
            times.push_back((place + gap * part / parts) * timeline.dt());
    }
    std::ranges::inplace_merge(times, times.begin() + even + 1);
    std::vector<double> values{Formula(Key::Start, scenario).constant()};
    for (std::size_t n = 1; n < times.size(); ++n) {
        values.push_back(advanceDrive(values.back(), times[n - 1], times[n]));
        if (!(std::abs(values.back()) <= limits::magnitude))
            throw reversion.error("The supply grows without bound and is not finite by t = " +
                                  roughly(times[n]) + ". Use a larger reversion.");
    }
    times_ = NumberList(std::move(times));
    values_ = NumberList(std::move(values));
}

double SupplyCurve::base(double t) {
    if (form_ != SupplyForm::Drive)
        return isSampled() ? samples().at(t) : (*formula_)(t);
    const std::vector<double>& times = times_.get();
    const auto n =
        static_cast<std::size_t>(std::upper_bound(times.begin() + 1, times.end(), t) - times.begin()) - 1;
    return advanceDrive(values_.get()[n], times[n], t);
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

RowSupply SupplyCurve::onRows(const Timeline& timeline, bool asInstants, const std::stop_token& stop) {
    RowSupply supply{Series(timeline.timeSteps), Series(timeline.timeSteps), scale_};
    for (int k = 0; k < timeline.timeSteps; ++k) {
        throwIfStopped(stop);
        const double t = timeline.t(k);
        supply.base[k] = !isSampled() ? base(t)
                         : asInstants ? samples().atRow(timeline, k)
                                      : samples().around({t, t + timeline.dt()});
        supply.total[k] = scale_ * supply.base[k] + shock_(t);
    }
    supply.expected = supply.total;
    supply.surprises = Series::Zero(timeline.timeSteps);
    return supply;
}

/// Samples have exact means of their own.
double SupplyCurve::withoutSamples(double t, const std::stop_token& stop) {
    throwIfStopped(stop);
    return isSampled() ? shock_(t) : (*this)(t);
}

Series SupplyCurve::onSpans(const std::vector<Interval>& spans, bool centred, const std::stop_token& stop) {
    const Series values = valuesOnSpans([&](double t) { return withoutSamples(t, stop); }, spans, centred);
    return isSampled() ? values + scale_ * samples().onSpans(spans, centred) : values;
}

Series SupplyCurve::meansOver(const Timeline& timeline, double allowed, int halvings,
                              const std::stop_token& stop) {
    const auto formulas = [&](double t) { return withoutSamples(t, stop); };
    Series mean(timeline.timeSteps);
    for (int k = 0; k < timeline.timeSteps; ++k) {
        const Interval span{timeline.t(k), timeline.t(k + 1)};
        mean[k] = meanOverSpan(formulas, span, allowed, halvings) +
                  (isSampled() ? scale_ * samples().meanOver(span) : 0);
    }
    return mean;
}

Key supplyKey(const Scenario& scenario) {
    switch (scenario.supply.form) {
    case SupplyForm::Drive: return Key::Drive;
    case SupplyForm::Formula: return Key::SupplyFormula;
    default: return Key::Values;
    }
}

} // namespace mfg

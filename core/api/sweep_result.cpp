#include "core/analysis/measures/best.h"
#include "core/market/cancellation.h"
#include "core/results/sweep_files.h"
#include "internals.h"

namespace mfg {
namespace {

SweepPlan planOf(const SweepAxis& axis) {
    if (axis.values.empty() ||
        !std::ranges::all_of(axis.values, [](double value) { return std::isfinite(value); }))
        throw ScenarioError("Sweep of " + excerpt(axis.parameter) +
                                ": It needs at least one value, and all must be finite.",
                            axis.parameter, "It needs at least one value, and all must be finite.");
    const auto [least, most] = std::ranges::minmax(axis.values);
    return {axis.parameter, least, most, static_cast<int>(axis.values.size()), axis.values};
}

} // namespace

struct SweepResult::Data {
    Sweep sweep;
};

std::optional<SweepResult> PriceModel::sweep(const std::vector<SweepAxis>& axes,
                                             const std::stop_token& stop) const {
    const auto run = [&] {
        if (axes.empty() || axes.size() > 2)
            throw InputError("A sweep takes one parameter or two, not " + std::to_string(axes.size()) + '.');
        return runSweep(data_->scenario, planOf(axes.front()),
                        axes.size() > 1 ? std::optional(planOf(axes.back())) : std::nullopt, {stop});
    };
    try {
        return SweepResult(std::make_shared<SweepResult::Data>(SweepResult::Data{translatingRefusals(run)}));
    } catch (const Cancelled&) {
        return std::nullopt;
    }
}

std::optional<BestValue> PriceModel::best(const std::string& parameter, const std::string& measure,
                                          const std::optional<std::pair<double, double>>& range,
                                          const std::stop_token& stop) const {
    const Scenario& scenario = data_->scenario;
    const Parameter* slider = resolveParameter(parameter, scenario.parameters);
    const Interval own = slider ? slider->range() : Interval{};
    const auto search = [&] {
        return findBest(scenario, parameter, range ? Interval{range->first, range->second} : own,
                        checkedMeasure(measure, scenario), {stop});
    };
    try {
        const Best found = translatingRefusals(search, parameter);
        return BestValue{found.parameter, found.value, found.objective, found.warnings};
    } catch (const Cancelled&) {
        return std::nullopt;
    }
}

std::vector<Measurement> SweepResult::measure(const std::string& nameOrFormula,
                                              const Equilibrium* baseline) const {
    const Observables* pinned =
        baseline && baseline->data_->report ? &baseline->data_->report->observables : nullptr;
    std::vector<Measurement> all;
    std::ranges::transform(
        data_->sweep.measured(checkedMeasure(nameOrFormula, data_->sweep.scenario), pinned),
        std::back_inserter(all), [](const Measured& each) {
            return Measurement{each.value, each.remark};
        });
    return all;
}

std::vector<TableColumn> SweepResult::table(const std::string& name) const {
    return columnsOf(name, {sweepPriceTable(data_->sweep), sweepWelfareTable(data_->sweep),
                            sweepMeasuresTable(data_->sweep)});
}

std::vector<std::string> SweepResult::failures() const {
    return failuresOf(data_->sweep);
}

std::vector<std::string> SweepResult::warnings() const {
    std::vector<std::string> all;
    for (const SweepPoint& point : data_->sweep.points)
        for (const std::string& message : point.converged() ? point.messages : std::vector<std::string>{})
            all.push_back("At " + data_->sweep.placeOf(point) + ": " + message);
    return all;
}

} // namespace mfg

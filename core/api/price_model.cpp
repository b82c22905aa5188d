#include "core/files/link.h"
#include "core/files/presets.h"
#include "core/files/scenario_file.h"
#include "core/market/cancellation.h"
#include "internals.h"

namespace mfg {

PriceModel PriceModel::fromToml(const std::string& text) {
    return PriceModel(std::make_shared<Data>(Data{translatingRefusals([&] { return parseScenario(text); })}));
}

PriceModel PriceModel::load(const std::string& pathOrPreset) {
    return PriceModel(
        std::make_shared<Data>(Data{translatingRefusals([&] { return loadScenario(pathOrPreset); })}));
}

void PriceModel::set(const std::string& name, const std::string& value) {
    auto changed = std::make_shared<Data>(*data_);
    translatingRefusals([&] { applySetting(changed->scenario, name + '=' + value); }, name);
    data_ = std::move(changed);
}

void PriceModel::set(const std::string& name, double value) {
    set(name, formatNumber(value));
}

void PriceModel::setSeries(const std::string& name, const std::vector<double>& times,
                           const std::vector<double>& values, Between between) {
    const auto listOf = [](const std::vector<double>& numbers) {
        std::string text = "[";
        for (const double number : numbers)
            text.append(formatNumber(number)).append(",");
        return text + ']';
    };
    const std::string table = "series." + name;
    Scenario scenario = data_->scenario;
    if (std::ranges::count(scenario.series, name, &SeriesSpec::name) == 0)
        scenario.series.push_back({name});
    // By way of its file, so that the rules for names and lists are the file's.
    data_ = std::make_shared<Data>(Data{translatingRefusals(
        [&] {
            if (name.empty() || name.find_first_of(".= \n\"[]") != std::string::npos)
                throw InputError("The series " + inQuotes(name) + ": Its name must be a plain word.");
            applySetting(scenario, table + ".times=" + listOf(times));
            applySetting(scenario, table + ".values=" + listOf(values));
            applySetting(scenario, table + ".form=" + (between == Between::Steps ? "steps" : "lines"));
            return parseScenario(formatScenario(scenario));
        },
        table)});
}

std::vector<std::string> PriceModel::presetNames() {
    std::vector<std::string> names;
    std::ranges::transform(presets(), std::back_inserter(names), &Preset::name);
    return names;
}

std::string PriceModel::title() const {
    return data_->scenario.title;
}

UnitNames PriceModel::units() const {
    const Units& units = data_->scenario.units;
    return {units.symbolOf(Dimension::Time), units.symbolOf(Dimension::Quantity),
            units.symbolOf(Dimension::Flow), units.symbolOf(Dimension::Price),
            units.symbolOf(Dimension::Money)};
}

std::vector<ParameterInfo> PriceModel::parameters() const {
    std::vector<ParameterInfo> all;
    std::ranges::transform(data_->scenario.parameters, std::back_inserter(all), [](const Parameter& each) {
        return ParameterInfo{each.name, each.label, each.value.value(), each.range().min, each.range().max};
    });
    return all;
}

std::string PriceModel::link(const std::string& site, bool withAnswers) const {
    return translatingRefusals(
        [&] { return linkTo(data_->scenario, site, withAnswers ? Answers::Kept : Answers::LeftOut); },
        "site");
}

std::string PriceModel::toToml() const {
    return formatScenario(data_->scenario);
}

Equilibrium PriceModel::solve(const std::stop_token& stop,
                              const std::function<void(int, double)>& onIteration) const {
    int reported = 0;
    const auto catchUp = [&](const IterationLog& log) {
        for (; onIteration && reported < log.size() && !stop.stop_requested(); ++reported)
            onIteration(reported + 1, log[reported].clearingResidual);
    };
    const auto reportIfFinal = [&](const IterationLog& log) {
        if (log.market->accuracy == 0 || !log.market->isSearched())
            catchUp(log);
    };
    auto result = std::make_shared<Equilibrium::Data>();
    try {
        Report report = translatingRefusals([&] {
            return solveScenario(data_->scenario, {stop, reportIfFinal});
        });
        catchUp(report.solution.log);
        if (report.solution.summary.reason != StopReason::Cancelled && !stop.stop_requested())
            result->report = std::move(report);
    } catch (const Cancelled&) {
        // An empty result says so.
    }
    return Equilibrium(std::move(result));
}

} // namespace mfg

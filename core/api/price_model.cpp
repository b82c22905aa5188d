#include "mfg/price_model.h"

#include "core/analysis/measures/measure.h"
#include "core/analysis/report.h"
#include "core/files/presets.h"
#include "core/files/scenario_file.h"
#include "core/market/cancellation.h"

namespace mfg {
namespace {

/// Keeps the internal exception type out of the public contract.
template <class Action>
auto translatingRefusals(Action action) {
    try {
        return action();
    } catch (const InputError& error) {
        throw std::invalid_argument(error.what());
    }
}

std::vector<double> toVector(const Series& values) {
    return {values.begin(), values.end()};
}

} // namespace

struct PriceModel::Data {
    Scenario scenario;
};

struct Equilibrium::Data {
    std::optional<Report> report; ///< Nothing if cancelled.

    std::vector<double> series(const std::function<Series(const Report&)>& pick) const {
        return report ? toVector(pick(*report)) : std::vector<double>();
    }

    bool hasCrowd() const { return report && report->market().scenario.hasCrowd(); }

    std::vector<std::string> namesOf(const std::vector<PartySpec> Scenario::*parties) const {
        std::vector<std::string> names;
        if (report)
            std::ranges::transform(report->market().scenario.*parties, std::back_inserter(names),
                                   &PartySpec::name);
        return names;
    }

    std::optional<double> ofWelfare(const std::function<double(const Welfare&)>& pick) const {
        return report && report->welfare ? std::optional(pick(*report->welfare)) : std::nullopt;
    }

    PartyId partyNamed(const std::string& name) const {
        if (!report)
            return {};
        const Scenario& scenario = report->market().scenario;
        for (const PartyId party : stakeholdersOf(scenario))
            if (party.kind <= PartyKind::Consumer && scenario.nameOf(party) == name)
                return party;
        throw std::out_of_range("There is no producer, consumer or group " + inQuotes(name) + '.');
    }

    int indexOf(const std::string& name) const {
        for (int group = 0; hasCrowd() && group < report->market().groupCount(); ++group)
            if (report->market().scenario.group(group).label() == name)
                return group;
        if (report)
            throw std::out_of_range("There is no group " + inQuotes(name) + '.');
        return 0;
    }

    std::vector<double> row(const Field Fields::*member, int step, int group = 0) const {
        if (!hasCrowd())
            return {};
        const Fields& fields = *report->solution.fields[group];
        if (step < 0 || step >= (fields.*member).rows())
            throw std::out_of_range("There is no time step " + std::to_string(step) + '.');
        return toVector(fields.window(fields.*member).row(step));
    }
};

Equilibrium::Status Equilibrium::status() const {
    if (!data_->report)
        return Status::Cancelled;
    const Summary& summary = data_->report->solution.summary;
    if (summary.failed())
        return Status::NotConverged;
    if (summary.reason == StopReason::Trained)
        return Status::Trained;
    return summary.converged() ? Status::Converged : Status::Posted;
}

int Equilibrium::iterations() const {
    return data_->report ? data_->report->solution.log.size() : 0;
}

double Equilibrium::clearingResidual() const {
    return data_->report ? data_->report->solution.summary.clearingResidual : 0;
}

double Equilibrium::exploitability() const {
    return data_->report ? data_->report->solution.summary.exploitability : 0;
}

std::optional<double> Equilibrium::priceErrorEstimate() const {
    return data_->report && data_->report->accuracy ? std::optional(data_->report->accuracy->estimate)
                                                    : std::nullopt;
}

std::vector<std::string> Equilibrium::warnings() const {
    return data_->report ? data_->report->warnings : std::vector<std::string>();
}

std::vector<double> Equilibrium::times() const {
    return data_->series([](const Report& report) {
        return report.market().timeline.times(report.market().timeline.timeSteps);
    });
}

std::vector<double> Equilibrium::price() const {
    return data_->series([](const Report& report) { return report.solution.log.last().price; });
}

std::vector<double> Equilibrium::supply() const {
    return data_->series(
        [](const Report& report) { return report.solution.log.last().supply(report.market().supply.total); });
}

std::vector<double> Equilibrium::fixedSupply() const {
    return data_->series([](const Report& report) { return report.market().supply.total; });
}

std::vector<double> Equilibrium::response() const {
    return data_->series([](const Report& report) { return report.sales.response; });
}

std::vector<double> Equilibrium::intervention() const {
    return data_->series([](const Report& report) { return report.sales.intervention; });
}

std::vector<PricePath> Equilibrium::paths() const {
    std::vector<PricePath> paths;
    if (!data_->report || !data_->report->branches)
        return paths;
    const Market& market = data_->report->market();
    const Trades& trades = data_->report->branches->trades;
    const Series supply = market.supply.atStarts + trades.outside;
    for (int index = 0; const NewsPath& path : market.news.paths) {
        const std::vector<int> rows = market.rows->rowsOf(index++);
        paths.push_back({path.name, path.chance, toVector(trades.price(rows)), toVector(supply(rows)),
                         toVector(trades.demand(rows))});
    }
    return paths;
}

std::optional<double> Equilibrium::valueOfKnowing() const {
    return data_->report && data_->report->branches ? data_->report->branches->valueOfKnowing : std::nullopt;
}

std::optional<Gains> Equilibrium::welfare() const {
    if (!data_->report || !data_->report->welfare)
        return std::nullopt;
    const Welfare& welfare = *data_->report->welfare;
    Gains gains{{}, welfare.fixedSupply, welfare.response, welfare.authority, welfare.total()};
    std::ranges::transform(welfare.groups, std::back_inserter(gains.groups), &Welfare::Gain::gain);
    return gains;
}

std::vector<std::string> Equilibrium::producers() const {
    return data_->namesOf(&Scenario::producers);
}

std::vector<std::string> Equilibrium::consumers() const {
    return data_->namesOf(&Scenario::consumers);
}

std::vector<double> Equilibrium::sold(const std::string& party) const {
    return data_->series([id = data_->partyNamed(party)](const Report& report) -> Series {
        return report.sales.of(id).max(0);
    });
}

std::vector<double> Equilibrium::bought(const std::string& party) const {
    return data_->series([id = data_->partyNamed(party)](const Report& report) -> Series {
        return (0 - report.sales.of(id)).max(0);
    });
}

std::optional<double> Equilibrium::gain(const std::string& party) const {
    return data_->ofWelfare(
        [id = data_->partyNamed(party)](const Welfare& welfare) { return welfare.gainOf(id); });
}

std::optional<double> Equilibrium::treasury() const {
    return data_->ofWelfare(&Welfare::treasury);
}

std::optional<double> Equilibrium::damage() const {
    return data_->ofWelfare(&Welfare::damage);
}

std::optional<double> Equilibrium::emissions() const {
    return data_->ofWelfare(&Welfare::emissions);
}

std::optional<double> Equilibrium::leftoverWorth(const std::string& group) const {
    const auto index = static_cast<std::size_t>(data_->indexOf(group));
    return data_->report ? data_->report->solution.summary.groups[index].leftoverWorth : std::nullopt;
}

std::vector<std::string> Equilibrium::measures() const {
    std::vector<std::string> names;
    if (data_->report)
        std::ranges::transform(data_->report->market().scenario.measures, std::back_inserter(names),
                               &MeasureSpec::name);
    return names;
}

Measurement Equilibrium::measure(const std::string& nameOrFormula, const Equilibrium* baseline) const {
    if (!data_->report || (baseline && !baseline->data_->report))
        return {{}, "The solve was cancelled."};
    const Scenario& scenario = data_->report->market().scenario;
    const std::string formula = formulaOfMeasure(nameOrFormula, scenario);
    if (const std::optional<std::string> fault = faultOfMeasure(formula, scenario))
        throw std::invalid_argument("The measure " + inQuotes(formula) + ": " + *fault);
    const Measured measured = MeasureReader(
        scenario.measures, data_->report->observables,
        baseline && baseline->data_->report ? &baseline->data_->report->observables : nullptr)(formula);
    return {measured.value, measured.remark};
}

std::vector<std::string> Equilibrium::groups() const {
    std::vector<std::string> names;
    if (data_->hasCrowd())
        std::ranges::transform(data_->report->market().scenario.groups, std::back_inserter(names),
                               &GroupSpec::label);
    return names;
}

std::vector<double> Equilibrium::demand(const std::string& group) const {
    return data_->series([index = data_->indexOf(group)](const Report& report) -> Series {
        return report.market().group(index).size * report.solution.log.last().demandOf(index);
    });
}

std::vector<double> Equilibrium::holdings(const std::string& group) const {
    return data_->series([index = data_->indexOf(group)](const Report& report) {
        return report.market().group(index).grid.holdings();
    });
}

std::vector<double> Equilibrium::density(const std::string& group, int step) const {
    return data_->row(&Fields::density, step, data_->indexOf(group));
}

std::vector<double> Equilibrium::value(const std::string& group, int step) const {
    return data_->row(&Fields::value, step, data_->indexOf(group));
}

std::vector<double> Equilibrium::control(const std::string& group, int step) const {
    return data_->row(&Fields::control, step, data_->indexOf(group));
}

std::vector<double> Equilibrium::demand() const {
    return data_->series([](const Report& report) { return report.solution.log.last().demand; });
}

std::vector<double> Equilibrium::holdings() const {
    return data_->hasCrowd() ? holdings(groups().front()) : std::vector<double>();
}

std::vector<double> Equilibrium::density(int step) const {
    return data_->row(&Fields::density, step);
}

std::vector<double> Equilibrium::value(int step) const {
    return data_->row(&Fields::value, step);
}

std::vector<double> Equilibrium::control(int step) const {
    return data_->row(&Fields::control, step);
}

PriceModel PriceModel::fromToml(const std::string& text) {
    return PriceModel(std::make_shared<Data>(Data{translatingRefusals([&] { return parseScenario(text); })}));
}

PriceModel PriceModel::load(const std::string& pathOrPreset) {
    return PriceModel(
        std::make_shared<Data>(Data{translatingRefusals([&] { return loadScenario(pathOrPreset); })}));
}

void PriceModel::set(const std::string& name, const std::string& value) {
    auto changed = std::make_shared<Data>(*data_);
    translatingRefusals([&] { applySetting(changed->scenario, name + '=' + value); });
    data_ = std::move(changed);
}

void PriceModel::set(const std::string& name, double value) {
    set(name, formatNumber(value));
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

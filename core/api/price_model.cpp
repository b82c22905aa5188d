#include "mfg/price_model.h"

#include "core/analysis/report.h"
#include "core/io/presets.h"
#include "core/io/scenario_file.h"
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

    std::vector<double> series(Series (*pick)(const Report&)) const {
        return report ? toVector(pick(*report)) : std::vector<double>();
    }

    std::vector<double> row(const Field Fields::*member, int step) const {
        if (!report)
            return {};
        const Fields& fields = *report->solution.fields;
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
    return summary.converged() ? Status::Converged : Status::Posted;
}

int Equilibrium::iterations() const {
    return data_->report ? data_->report->solution.history.size() : 0;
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
    return data_->series([](const Report& report) { return report.solution.history.last().price; });
}

std::vector<double> Equilibrium::supply() const {
    return data_->series([](const Report& report) { return report.market().supply.total; });
}

std::vector<double> Equilibrium::demand() const {
    return data_->series([](const Report& report) { return report.solution.history.last().demand; });
}

std::vector<double> Equilibrium::holdings() const {
    return data_->series([](const Report& report) { return report.market().agents().grid.holdings(); });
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
    return PriceModel(std::make_shared<Data>(
        Data{translatingRefusals([&] { return parseScenario(QByteArray::fromStdString(text)); })}));
}

PriceModel PriceModel::load(const std::string& pathOrPreset) {
    return PriceModel(std::make_shared<Data>(
        Data{translatingRefusals([&] { return loadScenario(QString::fromStdString(pathOrPreset)); })}));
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
    const auto catchUp = [&](const History& history) {
        for (; onIteration && reported < history.size() && !stop.stop_requested(); ++reported)
            onIteration(reported + 1, history[reported].clearingResidual);
    };
    const auto reportIfFinal = [&](const History& history) {
        if (history.market->accuracy == 0 || !history.market->isSearched())
            catchUp(history);
    };
    auto result = std::make_shared<Equilibrium::Data>();
    try {
        Report report = translatingRefusals([&] {
            return solveScenario(data_->scenario, {stop, reportIfFinal});
        });
        catchUp(report.solution.history);
        if (report.solution.summary.reason != StopReason::Cancelled && !stop.stop_requested())
            result->report = std::move(report);
    } catch (const Cancelled&) {
        // An empty result says so.
    }
    return Equilibrium(std::move(result));
}

} // namespace mfg

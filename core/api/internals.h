#pragma once

#include "core/analysis/measures/measure.h"
#include "core/analysis/report.h"
#include "core/results/result_table.h"
#include "core/scenario/input_error.h"
#include "mfg/price_model.h"

// What the public classes hold, and what their sources share.
namespace mfg {

/// Keeps the internal exception type out of the public contract. `subject` is the key of a fault that has
/// none.
template <class Action>
auto translatingRefusals(Action action, const std::string& subject = {}) {
    try {
        return action();
    } catch (const InputError& error) {
        throw ScenarioError(error.what(), error.key() ? error.path() : subject, error.rule());
    }
}

inline std::vector<double> toVector(const Series& values) {
    return {values.begin(), values.end()};
}

/// The formula of a measure, given by its name or as such. Throws ScenarioError.
std::string checkedMeasure(const std::string& nameOrFormula, const Scenario& scenario);
/// The columns of one of the tables. Throws std::out_of_range.
std::vector<TableColumn> columnsOf(const std::string& name, std::vector<ResultTable> tables);

struct PriceModel::Data {
    Scenario scenario;
};

struct Equilibrium::Data {
    std::optional<Report> report; ///< Nothing if cancelled.

    std::vector<double> series(const std::function<Series(const Report&)>& pick) const {
        return report ? toVector(pick(*report)) : std::vector<double>();
    }

    std::vector<ResultTable> tables() const;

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

} // namespace mfg

#include "core/results/sweep_files.h"

#include "core/files/scenario_file.h"
#include "core/formula/text.h"
#include "core/results/json.h"

namespace mfg {
namespace {

JsonObject outcomesOf(const Sweep& sweep) {
    JsonArray points;
    for (const SweepPoint& point : sweep.points) {
        const char* failure = point.outcome == SweepPoint::Outcome::Refused ? "refused" : "not_converged";
        JsonObject outcome{{"value", point.value},
                           {"status", point.converged() ? "converged" : failure},
                           {"messages", point.messages}};
        if (sweep.second)
            outcome["second_value"] = point.secondValue;
        points.emplace_back(outcome);
    }
    JsonObject json{
        {"parameter", sweep.plan.parameter}, {"values", points}, {"warnings", remarksOnSweep(sweep)}};
    if (sweep.second)
        json["second_parameter"] = sweep.second->parameter;
    return json;
}

/// One for each varied parameter, with a row for each of `rows`.
ResultColumns parameterColumns(const Sweep& sweep, const std::vector<const SweepPoint*>& rows) {
    ResultColumns columns;
    columns.push_back(ResultColumn::of(sweep.plan.parameter, rows, &SweepPoint::value));
    if (sweep.second)
        columns.push_back(ResultColumn::of(sweep.second->parameter, rows, &SweepPoint::secondValue));
    return columns;
}

} // namespace

ResultTable sweepPriceTable(const Sweep& sweep) {
    std::vector<const SweepPoint*> rows;
    ResultColumn::Numbers times;
    ResultColumn::Numbers prices;
    for (const SweepPoint& point : sweep.points) {
        for (int k = 0; k < point.price.size(); ++k) {
            rows.push_back(&point);
            times.push_back(point.grid.t(k));
            prices.push_back(point.price[k]);
        }
    }
    // A list in braces would copy them, and a sweep can be long.
    ResultColumns columns = parameterColumns(sweep, rows);
    columns.emplace_back("t", std::move(times));
    columns.emplace_back("price", std::move(prices));
    return {"sweep", std::move(columns)};
}

ResultTable sweepWelfareTable(const Sweep& sweep) {
    std::vector<const SweepPoint*> rows;
    std::vector<Welfare> gains;
    for (const SweepPoint& point : sweep.points) {
        if (point.observables.welfare) {
            rows.push_back(&point);
            gains.push_back(*point.observables.welfare);
        }
    }
    ResultColumns columns = parameterColumns(sweep, rows);
    for (std::size_t group = 0; sweep.scenario.hasCrowd() && group < sweep.scenario.groups.size(); ++group)
        columns.push_back(
            ResultColumn::of("group_" + sweep.scenario.groups[group].label(), gains,
                             [&](const Welfare& welfare) { return welfare.groups[group].gain; }));
    columns.insert(columns.end(), {ResultColumn::of("fixed_supply", gains, &Welfare::fixedSupply),
                                   ResultColumn::of("response", gains, &Welfare::response),
                                   ResultColumn::of("authority", gains, &Welfare::authority),
                                   ResultColumn::of("total", gains, &Welfare::total),
                                   ResultColumn::of("treasury", gains, &Welfare::treasury),
                                   ResultColumn::of("damage", gains, &Welfare::damage)});
    for (const PartyId party : sweep.scenario.parties())
        columns.push_back(ResultColumn::of(
            (party.kind == PartyKind::Producer ? "producer_" : "consumer_") + sweep.scenario.nameOf(party),
            gains, [&](const Welfare& welfare) { return welfare.gainOf(party); }));
    columns.push_back(ResultColumn::of("emissions", gains, &Welfare::emissions));
    return {"sweep_welfare", std::move(columns)};
}

ResultTable sweepMeasuresTable(const Sweep& sweep) {
    std::vector<const SweepPoint*> rows;
    for (const SweepPoint& point : sweep.points)
        if (point.converged())
            rows.push_back(&point);
    ResultColumns columns = parameterColumns(sweep, rows);
    for (const MeasureSpec& measure : measuresToDraw(sweep.scenario)) {
        const std::vector<Measured> values = sweep.measured(measure.formula);
        const std::string& name = sweep.scenario.measures.empty() ? measure.formula : measure.name;
        columns.push_back(ResultColumn::of(name, rows, [&](const SweepPoint* point) {
            return values[static_cast<std::size_t>(point - sweep.points.data())].value.value_or(
                std::numeric_limits<double>::quiet_NaN());
        }));
    }
    return {"sweep_measures", std::move(columns)};
}

std::vector<std::string> remarksOnSweep(const Sweep& sweep) {
    std::vector<std::string> remarks;
    if (const std::optional<Key> lacking = sweep.welfareNeeds())
        remarks.push_back(
            "The total gain takes the authority to break even, so it cannot judge the bound until " +
            pathOf(*lacking) + " is set.");
    for (const MeasureSpec& measure : sweep.scenario.measures) {
        for (std::size_t n = 0; const Measured& measured : sweep.measured(measure.formula)) {
            if (const SweepPoint& point = sweep.points[n++]; point.converged() && !measured.remark.empty()) {
                remarks.push_back("At " + sweep.placeOf(point) + ": " + remarkOn(measure, measured));
                break;
            }
        }
    }
    return remarks;
}

void addSweepFiles(FileBatch& batch, const Sweep& sweep, const std::string& folder, CsvDialect dialect) {
    addCsvFile(batch, sweepPriceTable(sweep), folder, {dialect});
    addCsvFile(batch, sweepWelfareTable(sweep), folder, {dialect});
    addCsvFile(batch, sweepMeasuresTable(sweep), folder, {dialect});
    batch.add(pathIn(folder, "sweep.json"), formatJson(outcomesOf(sweep)));
    batch.add(pathIn(folder, "scenario.toml"), formatScenario(sweep.scenario));
}

std::vector<std::string> failuresOf(const Sweep& sweep) {
    std::vector<std::string> failures;
    for (const SweepPoint& point : sweep.points)
        if (!point.converged())
            failures.push_back(sweep.placeOf(point) + " failed. " + point.messages.at(0));
    return failures;
}

} // namespace mfg

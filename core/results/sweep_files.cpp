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
        points.emplace_back(JsonObject{{"value", point.value},
                                       {"status", point.converged() ? "converged" : failure},
                                       {"messages", point.messages}});
    }
    return {{"parameter", sweep.plan.parameter}, {"values", points}};
}

} // namespace

ResultTable sweepPriceTable(const Sweep& sweep) {
    ResultColumn::Numbers values;
    ResultColumn::Numbers times;
    ResultColumn::Numbers prices;
    for (const SweepPoint& point : sweep.points) {
        for (int k = 0; k < point.price.size(); ++k) {
            values.push_back(point.value);
            times.push_back(point.grid.t(k));
            prices.push_back(point.price[k]);
        }
    }
    // A list in braces would copy them, and a sweep can be long.
    ResultColumns columns;
    columns.emplace_back(sweep.plan.parameter, std::move(values));
    columns.emplace_back("t", std::move(times));
    columns.emplace_back("price", std::move(prices));
    return {"sweep", std::move(columns)};
}

ResultTable sweepWelfareTable(const Sweep& sweep) {
    ResultColumn::Numbers values;
    std::vector<Welfare> gains;
    for (const SweepPoint& point : sweep.points) {
        if (point.welfare) {
            values.push_back(point.value);
            gains.push_back(*point.welfare);
        }
    }
    ResultColumns columns{{sweep.plan.parameter, values}};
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

void addSweepFiles(FileBatch& batch, const Sweep& sweep, const std::string& folder, CsvDialect dialect) {
    addCsvFile(batch, sweepPriceTable(sweep), folder, {dialect});
    addCsvFile(batch, sweepWelfareTable(sweep), folder, {dialect});
    batch.add(pathIn(folder, "sweep.json"), formatJson(outcomesOf(sweep)));
    batch.add(pathIn(folder, "scenario.toml"), formatScenario(sweep.scenario));
}

std::vector<std::string> failuresOf(const Sweep& sweep) {
    std::vector<std::string> failures;
    for (const SweepPoint& point : sweep.points)
        if (!point.converged())
            failures.push_back(sweep.plan.parameter + " = " + formatNumber(point.value) + " failed. " +
                               point.messages.at(0));
    return failures;
}

} // namespace mfg

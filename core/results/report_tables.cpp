#include "core/results/report_tables.h"

#include "core/solve/step_means.h"

#include <array>

namespace mfg {
namespace {

ResultColumns priceColumns(const Report& report) {
    const Market& market = report.market();
    const Iteration& answer = report.solution.log.last();
    ResultColumns columns{{"t", market.timeline.times(market.timeline.timeSteps)},
                          {"price", answer.price},
                          {"supply", answer.supply(market.supply.total)},
                          {"demand", answer.demand}};
    if (report.exactPrice)
        columns.emplace_back("exact_price", *report.exactPrice);
    if (report.outlook)
        columns.insert(columns.end(), {{"foresight_price", report.outlook->foresightPrice},
                                       {"expected_price", report.outlook->expectedPrice},
                                       {"expected_supply", market.supply.expected}});
    if (report.branches && report.branches->foresightPrice)
        columns.emplace_back("foresight_price", *report.branches->foresightPrice);
    if (report.branches)
        columns.emplace_back("expected_price", report.branches->expectedPrice);
    if (market.postedPrice)
        columns.emplace_back("next_price", report.solution.summary.nextPrice());
    if (market.outside) {

        columns.emplace_back("fixed_supply", market.supply.total);
        if (market.outside.responds())
            columns.emplace_back("response", report.sales.response);
        if (market.outside.hasBand())
            columns.emplace_back("intervention", report.sales.intervention);
    }
    for (int group = 0; market.scenario.hasNamedGroups() && group < market.groupCount(); ++group)
        columns.emplace_back("demand_" + market.scenario.group(group).name,
                             market.group(group).size * answer.demandOf(group));
    for (const Party& party : market.outside.parties)
        columns.emplace_back((party.sign() > 0 ? "sold_" : "bought_") + market.scenario.nameOf(party.id),
                             Series(report.sales.of(party.id).abs()));
    return columns;
}

ResultColumns stepColumns(const Report& report) {
    const Timeline& timeline = report.market().timeline;
    const Series times = timeline.times(timeline.timeSteps + 1);
    const StepMeans means = stepMeansOf(report.solution.log);
    return {{"from", times.head(timeline.timeSteps)},
            {"to", times.tail(timeline.timeSteps)},
            {"price", means.price},
            {"supply", means.supply},
            {"demand", means.demand}};
}

ResultColumns pathColumns(const Report& report) {
    if (!report.branches)
        return {};
    const Market& market = report.market();
    const Trades& trades = report.branches->trades;
    ResultColumn::Texts names;
    ResultColumn::Numbers chances;
    std::vector<int> steps;
    for (int index = 0; const NewsPath& path : market.news.paths) {
        const std::vector<int> own = market.rows->rowsOf(index++);
        steps.insert(steps.end(), own.begin(), own.end());
        names.resize(steps.size(), path.name);
        chances.resize(steps.size(), roundToDigits(path.chance, 15));
    }
    return {{"path", names},
            {"chance", chances},
            ResultColumn::of("t", steps, [&](int k) { return market.timeline.t((*market.rows)[k].row); }),
            {"price", trades.price(steps)},
            {"supply", market.supply.atStarts(steps) + trades.outside(steps)},
            {"demand", trades.demand(steps)}};
}

ResultColumns iterationColumns(const Report& report) {
    const IterationLog& log = report.solution.log;
    ResultColumn::Counts numbers;
    ResultColumn::Numbers residuals;
    ResultColumn::Numbers priceChanges;
    ResultColumn::Numbers losses;
    ResultColumn::Numbers exploitabilities;
    constexpr double blank = std::numeric_limits<double>::quiet_NaN();
    for (int n = 0; n < log.size(); ++n) {
        const std::optional<Training>& training = log[n].training;
        numbers.push_back(n + 1);
        residuals.push_back(log[n].clearingResidual);
        priceChanges.push_back(log[n].priceChange);
        losses.push_back(training ? training->loss : blank);
        exploitabilities.push_back(training ? training->exploitability : blank);
    }
    ResultColumns columns{
        {"iteration", numbers}, {"clearing_residual", residuals}, {"price_change", priceChanges}};
    if (log.last().training)
        columns.insert(columns.end(), {{"loss", losses}, {"exploitability", exploitabilities}});
    return columns;
}

struct MarketTable {
    const char* name;
    ResultColumns (*columns)(const Report&); ///< Without any, there is no table.
    /// Lets the window name the files before the solve. Null if every market has the table.
    bool (*isExpected)(const Scenario&) = nullptr;
};

constexpr std::array marketTableList{
    MarketTable{"price", priceColumns},
    MarketTable{"steps", stepColumns},
    MarketTable{"paths", pathColumns, [](const Scenario& scenario) { return !scenario.news.empty(); }},
    MarketTable{"iterations", iterationColumns},
};

constexpr auto fieldList = std::to_array<std::pair<const char*, const Field Fields::*>>(
    {{"density", &Fields::density}, {"value", &Fields::value}, {"control", &Fields::control}});

} // namespace

std::vector<ResultTable> marketTables(const Report& report) {
    std::vector<ResultTable> tables;
    for (const MarketTable& table : marketTableList)
        if (ResultColumns columns = table.columns(report); !columns.empty())
            tables.push_back({table.name, std::move(columns)});
    return tables;
}

std::vector<std::string> marketTableNames(const Scenario& scenario) {
    std::vector<std::string> names;
    for (const MarketTable& table : marketTableList)
        if (!table.isExpected || table.isExpected(scenario))
            names.emplace_back(table.name);
    return names;
}

std::vector<ResultTable> fieldTables(const Report& report) {
    std::vector<ResultTable> tables;
    if (!report.market().scenario.hasCrowd())
        return tables;
    for (const Group& group : report.market().groups) {
        const Fields& fields = *report.solution.fields[group.index];
        for (const auto& [quantity, member] : fieldList) {
            const Field& field = fields.*member;
            GridTable grid{{"t", group.grid.times(static_cast<int>(field.rows()))},
                           {"x", group.grid.holdings()},
                           quantity,
                           [&fields, &field](int k) -> Series { return fields.window(field).row(k); }};
            tables.push_back(
                {tableNameFor(quantity, report.market().scenario.group(group.index)), std::move(grid)});
        }
    }
    return tables;
}

std::vector<std::string> fieldTableNames(const Scenario& scenario) {
    std::vector<std::string> names;
    if (!scenario.hasCrowd())
        return names;
    for (const GroupSpec& group : scenario.groups)
        for (const auto& field : fieldList)
            names.push_back(tableNameFor(field.first, group));
    return names;
}

std::vector<std::string> allReportTableNames() {
    std::vector<std::string> names = fieldTableNames({});
    for (const MarketTable& table : marketTableList)
        names.emplace_back(table.name);
    return names;
}

std::string tableNameFor(const std::string& stem, const GroupSpec& group) {
    return group.name.empty() ? stem : stem + '_' + group.name;
}

} // namespace mfg

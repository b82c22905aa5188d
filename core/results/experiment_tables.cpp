#include "core/results/experiment_tables.h"

#include "core/analysis/experiments/finite_agents.h"
#include "core/edits/experiments.h"
#include "core/results/report_tables.h"

namespace mfg {
namespace {

constexpr const char* fanName = "fan";
constexpr const char* agentDemandName = "agent_demand";
constexpr const char* histogramName = "agent_histogram";
constexpr const char* missName = "agent_miss";

ResultColumns fanColumns(const Outlook& outlook, const Grid& grid) {
    ResultColumn::Texts names;
    ResultColumn::Numbers times;
    ResultColumn::Numbers supply;
    ResultColumn::Numbers price;
    ResultColumn::Numbers foresightPrice;
    for (int number = 0; const SupplyPath& path : outlook.fan) {
        const std::string name = std::to_string(++number);
        for (int k = 0; k < grid.timeSteps; ++k) {
            names.push_back(name);
            times.push_back(grid.t(k));
            supply.push_back(path.supply[k]);
            price.push_back(path.price[k]);
            foresightPrice.push_back(path.foresightPrice[k]);
        }
    }
    return {{"path", names},
            {"t", times},
            {"supply", supply},
            {"price", price},
            {"foresight_price", foresightPrice}};
}

ResultColumns agentDemandColumns(const AgentSample& sample, const IterationLog& log) {
    const Market& market = *log.market;
    return {{"t", market.timeline.times(market.timeline.timeSteps)},
            {"supply", log.last().supply(market.supply.total)},
            {"demand", sample.demand}};
}

ResultColumns histogramColumns(const Histogram& histogram, const Grid& grid) {
    ResultColumn::Numbers times;
    ResultColumn::Numbers from;
    ResultColumn::Numbers to;
    ResultColumn::Numbers density;
    for (int k = 0; k <= grid.timeSteps; ++k) {
        for (int bin = 0; bin < histogram.density.cols(); ++bin) {
            times.push_back(grid.t(k));
            from.push_back(histogram.edges[bin]);
            to.push_back(histogram.edges[bin + 1]);
            density.push_back(histogram.density(k, bin));
        }
    }
    return {{"t", times}, {"x_from", from}, {"x_to", to}, {"density", density}};
}

ResultColumns missColumns(const MissCurve& curve) {
    return {ResultColumn::of("agents", curve.counts,
                             [](double count) { return static_cast<int>(std::lround(count)); }),
            ResultColumn::of("miss", curve.counts, [&](double count) { return curve.own(count); }),
            {"typical_miss", curve.typical},
            ResultColumn::of("theory", curve.counts,
                             [&](double count) { return curve.spread / std::sqrt(count); })};
}

} // namespace

std::vector<ResultTable> experimentTables(const Report& report, const ExportOptions& options) {
    const Market& market = report.market();
    const Grid& grid = market.agents().grid;
    std::vector<ResultTable> tables;
    if (report.outlook)
        tables.push_back({fanName, fanColumns(*report.outlook, grid)});
    if (!isSetUp(market.scenario, Experiment::FiniteAgents))
        return tables;
    const IterationLog& log = report.solution.log;
    const FiniteAgents agents = market.scenario.finiteAgents;
    const AgentSample sample = sampleAgents(log, log.size() - 1, agents, options.stop);
    tables.push_back({agentDemandName, agentDemandColumns(sample, log)});
    for (int group = 0; const Histogram& histogram : sample.histograms)
        tables.push_back(
            {tableNameFor(histogramName, market.scenario.group(group++)), histogramColumns(histogram, grid)});
    const MissCurve misses =
        measureMisses(log, log.size() - 1, agents.seed, options.stop, options.onProgress);
    tables.push_back({missName, missColumns(misses)});
    return tables;
}

std::vector<std::string> experimentTableNames(const Scenario& scenario) {
    std::vector<std::string> names;
    if (isSetUp(scenario, Experiment::RandomSupply))
        names.emplace_back(fanName);
    if (isSetUp(scenario, Experiment::FiniteAgents)) {
        names.emplace_back(agentDemandName);
        for (const GroupSpec& group : scenario.groups)
            names.push_back(tableNameFor(histogramName, group));
        names.emplace_back(missName);
    }
    return names;
}

std::vector<std::string> allExperimentTableNames() {
    return {fanName, agentDemandName, histogramName, missName};
}

} // namespace mfg

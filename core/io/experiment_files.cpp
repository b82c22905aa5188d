#include "core/io/experiment_files.h"

#include "core/analysis/experiments/finite_agents.h"
#include "core/edits/experiments.h"

#include <QDir>

namespace mfg {
namespace {

constexpr auto filesOfExperiments =
    std::to_array<std::pair<Experiment, const char*>>({{Experiment::RandomSupply, "fan.csv"},
                                                       {Experiment::FiniteAgents, "agent_demand.csv"},
                                                       {Experiment::FiniteAgents, "agent_histogram.csv"},
                                                       {Experiment::FiniteAgents, "agent_miss.csv"}});

std::string formatFan(const Outlook& outlook, const Grid& grid, CsvDialect dialect) {
    CsvWriter csv(dialect);
    csv.addHeader({"path", "t", "supply", "price", "foresight_price"});
    for (int number = 0; const SupplyPath& path : outlook.fan) {
        const std::string name = std::to_string(++number);
        for (int k = 0; k < grid.timeSteps; ++k)
            (csv << name << grid.t(k) << path.supply[k] << path.price[k] << path.foresightPrice[k]).endRow();
    }
    return csv.take();
}

std::string formatAgentDemand(const AgentSample& sample, const History& history, CsvDialect dialect) {
    const Market& market = *history.market;
    const Series supply = history.last().supply(market.supply.total);
    CsvWriter csv(dialect);
    csv.addHeader({"t", "supply", "demand"});
    for (int k = 0; k < market.timeline.timeSteps; ++k)
        (csv << market.timeline.t(k) << supply[k] << sample.demand[k]).endRow();
    return csv.take();
}

std::string formatHistogram(const Histogram& histogram, const Grid& grid, CsvDialect dialect) {
    CsvWriter csv(dialect);
    csv.addHeader({"t", "x_from", "x_to", "density"});
    for (int k = 0; k <= grid.timeSteps; ++k)
        for (int bin = 0; bin < histogram.density.cols(); ++bin)
            (csv << grid.t(k) << histogram.edges[bin] << histogram.edges[bin + 1]
                 << histogram.density(k, bin))
                .endRow();
    return csv.take();
}

std::string formatMisses(const MissCurve& curve, CsvDialect dialect) {
    CsvWriter csv(dialect);
    csv.addHeader({"agents", "miss", "typical_miss", "theory"});
    for (Eigen::Index n = 0; const double count : curve.counts)
        (csv << std::to_string(std::lround(count)) << curve.own(count) << curve.typical[n++]
             << curve.spread / std::sqrt(count))
            .endRow();
    return csv.take();
}

} // namespace

void addExperimentFiles(FileBatch& batch, const Report& report, const QString& folder,
                        const ExportOptions& options) {
    const QDir directory(folder);
    const Market& market = report.market();
    if (report.outlook)
        batch.add(directory.filePath("fan.csv"),
                  formatFan(*report.outlook, market.agents().grid, options.dialect));
    if (!isSetUp(market.scenario, Experiment::FiniteAgents))
        return;
    const History& history = report.solution.history;
    const FiniteAgents agents = market.scenario.finiteAgents;
    const AgentSample sample = sampleAgents(history, history.size() - 1, agents, options.stop);
    batch.add(directory.filePath("agent_demand.csv"), formatAgentDemand(sample, history, options.dialect));
    for (int group = 0; const Histogram& histogram : sample.histograms)
        batch.add(directory.filePath(csvNameFor("agent_histogram", market.scenario.group(group++))),
                  formatHistogram(histogram, market.agents().grid, options.dialect));
    batch.add(directory.filePath("agent_miss.csv"),
              formatMisses(
                  measureMisses(history, history.size() - 1, agents.seed, options.stop, options.onProgress),
                  options.dialect));
}

QString csvNameFor(const QString& stem, const GroupSpec& group) {
    return stem + (group.name.empty() ? "" : '_' + QString::fromStdString(group.name)) + ".csv";
}

QStringList experimentFileNames(const Scenario& scenario) {
    QStringList names;
    for (const auto& [experiment, name] : filesOfExperiments)
        if (isSetUp(scenario, experiment))
            names << name;
    if (names.removeOne("agent_histogram.csv"))
        for (const GroupSpec& group : scenario.groups)
            names << csvNameFor("agent_histogram", group);
    return names;
}

QStringList allExperimentFileNames() {
    QStringList names;
    for (const auto& file : filesOfExperiments)
        names << file.second;
    return names;
}

} // namespace mfg

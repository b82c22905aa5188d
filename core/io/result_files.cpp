#include "core/io/result_files.h"

#include "core/analysis/experiments/auction.h"
#include "core/io/experiment_files.h"
#include "core/io/scenario_file.h"

#include <QDir>
#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace mfg {
namespace {

std::string formatPrices(const Report& report, CsvDialect dialect) {
    const Market& market = report.market();
    const Iteration& answer = report.solution.history.last();
    std::vector<std::pair<std::string, Series>> columns{
        {"t", market.timeline.times(market.timeline.timeSteps)},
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
        columns.emplace_back("next_price", report.solution.summary.nextPrice);
    if (market.outside) {
        const Series response = responseIn(market, answer.price, answer.trades.outside);
        columns.emplace_back("fixed_supply", market.supply.total);
        if (market.outside.responds())
            columns.emplace_back("response", response);
        if (market.outside.hasBand())
            columns.emplace_back("intervention", answer.trades.outside - response);
    }
    for (int group = 0; market.scenario.hasNamedGroups() && group < market.groupCount(); ++group)
        columns.emplace_back("demand_" + market.scenario.group(group).name,
                             market.group(group).size * answer.demandOf(group));
    CsvWriter csv(dialect);
    for (const auto& column : columns)
        csv << column.first;
    csv.endRow();
    for (int k = 0; k < market.timeline.timeSteps; ++k) {
        for (const auto& column : columns)
            csv << column.second[k];
        csv.endRow();
    }
    return csv.take();
}

std::string formatPaths(const Market& market, const Outcome& outcome, CsvDialect dialect) {
    CsvWriter csv(dialect);
    csv.addHeader({"path", "chance", "t", "price", "supply", "demand"});
    for (int index = 0; const NewsPath& path : market.news.paths)
        for (const int k : market.steps->rowsOf(index++))
            (csv << path.name << roundToDigits(path.chance, 15) << market.timeline.t((*market.steps)[k].row)
                 << outcome.price[k] << market.supply.atStarts[k] + outcome.trades.outside[k]
                 << outcome.demand[k])
                .endRow();
    return csv.take();
}

std::string formatIterations(const History& history, CsvDialect dialect) {
    CsvWriter csv(dialect);
    std::vector<std::string_view> header{"iteration", "clearing_residual", "price_change"};
    if (history.last().training)
        header.insert(header.end(), {"loss", "exploitability"});
    csv.addHeader(header);
    for (int n = 0; n < history.size(); ++n) {
        csv << std::to_string(n + 1) << history[n].clearingResidual << history[n].priceChange;
        if (const std::optional<Training>& training = history[n].training)
            csv << training->loss << training->exploitability;
        csv.endRow();
    }
    return csv.take();
}

const char* statusNameOf(const Summary& summary) {
    switch (summary.reason) {
    case StopReason::Converged: return "converged";
    case StopReason::Trained: return "trained";
    case StopReason::Posted: return "posted";
    default: return "not_converged";
    }
}

/// The files that earlier runs wrote in the folder and that this one does not replace.
QStringList staleFiles(const QDir& folder, const QStringList& written) {
    QStringList earlier = allExperimentFileNames() + resultFileNames({}) +
                          QStringList{"paths.csv", "fit.csv", "fit.json"}; // Not every summary has the lists.
    if (QFile file(folder.filePath("summary.json"));
        folder.exists("summary.json") && file.open(QIODevice::ReadOnly)) {
        const QJsonObject summary = QJsonDocument::fromJson(file.read(1 << 20)).object();
        for (const char* key : {"files", "stale_files"})
            earlier += summary[key].toVariant().toStringList();
    }
    QStringList stale = folder.entryList(QDir::Files, QDir::Name);
    stale.removeIf([&](const QString& name) { return written.contains(name) || !earlier.contains(name); });
    return stale;
}

QJsonObject jsonOf(const Welfare& welfare) {
    QJsonObject groups;
    for (const Welfare::OfGroup& group : welfare.groups)
        groups[QString::fromStdString(group.name)] = group.gain;
    return {{"groups", groups},
            {"fixed_supply", welfare.fixedSupply},
            {"response", welfare.response},
            {"authority", welfare.authority},
            {"total", welfare.total()}};
}

constexpr auto fieldFiles = std::to_array<std::pair<const char*, const Field Fields::*>>(
    {{"density", &Fields::density}, {"value", &Fields::value}, {"control", &Fields::control}});

QJsonObject summaryOf(const Report& report) {
    const Summary& summary = report.solution.summary;
    QJsonObject json{{"status", statusNameOf(summary)},
                     {"iterations", report.solution.history.size()},
                     {"clearing_residual", summary.clearingResidual},
                     {"exploitability", summary.exploitability},
                     {"mass_error", summary.massError},
                     {"storage_error", summary.storageError},
                     {"solve_seconds", summary.seconds}};
    if (report.accuracy)
        json["price_error_estimate"] = report.accuracy->estimate;
    if (const Grid& grid = report.solution.history.scheme().market->agents().grid;
        grid != report.market().agents().grid)
        json["refined_grid"] = QJsonObject{{"space_steps", grid.spaceSteps}, {"time_steps", grid.timeSteps}};
    if (summary.resolution)
        json["resolution"] = QJsonObject{{"agents", summary.resolution->agents},
                                         {"time_nodes", summary.resolution->timeNodes},
                                         {"price_change", summary.resolution->priceChange}};
    if (report.market().postedPrice) {
        const AuctionScore score = scoreOf(report.market(), report.solution.history.last());
        json["auction"] =
            QJsonObject{{"score", score.points}, {"shortage", score.shortage}, {"surplus", score.surplus}};
    }
    if (const News& news = report.market().news)
        json["path"] = QString::fromStdString(news.path(news.shown).name);
    if (report.branches && report.branches->valueOfKnowing)
        json["value_of_knowing"] = *report.branches->valueOfKnowing;
    if (report.welfare)
        json["welfare"] = jsonOf(*report.welfare);
    if (summary.openPrice)
        json["price_not_unique"] =
            QJsonObject{{"from", summary.openPrice->min}, {"to", summary.openPrice->max}};
    if (report.errors) {
        json["errors"] = QJsonObject{{"price", report.errors->price},
                                     {"value", report.errors->value},
                                     {"density", report.errors->density}};
        json["closed_form_holds"] = report.exactHolds();
        json["closed_form"] =
            report.market().agents().isOpen() ? "exact" : "whole line only: it ignores the walls";
    }
    return json;
}

} // namespace

QStringList resultFileNames(const Scenario& scenario) {
    QStringList names{"price.csv"};
    if (!scenario.news.empty())
        names << "paths.csv";
    for (const GroupSpec& group : scenario.groups)
        for (const auto& file : fieldFiles)
            names << csvNameFor(file.first, group);
    return names + QStringList{"iterations.csv", "scenario.toml", "summary.json"} +
           experimentFileNames(scenario);
}

std::vector<std::string> addResultFiles(FileBatch& batch, const Report& report, const QString& folder,
                                        const ExportOptions& options) {
    const QDir directory(folder);
    batch.add(directory.filePath("price.csv"), formatPrices(report, options.dialect));
    if (report.branches)
        batch.add(directory.filePath("paths.csv"),
                  formatPaths(report.market(), report.branches->outcome, options.dialect));
    batch.add(directory.filePath("iterations.csv"),
              formatIterations(report.solution.history, options.dialect));
    batch.add(directory.filePath("scenario.toml"), formatScenario(report.market().scenario));
    int written = 0;
    ExportOptions part = options;
    if (options.onProgress)
        part.onProgress = [&](double done) {
            options.onProgress((written + done) / (3 * report.market().groupCount()));
        };
    for (const Group& group : report.market().groups) {
        const Fields& fields = *report.solution.fields[group.index];
        for (const auto& file : fieldFiles) {
            const Field& field = fields.*file.second;
            batch.begin(
                directory.filePath(csvNameFor(file.first, report.market().scenario.group(group.index))));
            writeGridCsv({{"t", group.grid.times(static_cast<int>(field.rows()))},
                          {"x", group.grid.holdings()},
                          file.first,
                          [&](int k) -> Series { return fields.window(field).row(k); }},
                         part, [&](std::string_view text) { batch.write(text); });
            ++written;
        }
    }
    addExperimentFiles(batch, report, folder, options);

    const QStringList files = batch.fileNames() << "summary.json";
    QJsonObject summary = summaryOf(report);
    summary["files"] = QJsonArray::fromStringList(files);
    std::vector<std::string> warnings = report.warnings;
    if (const QStringList stale = staleFiles(directory, files); !stale.isEmpty()) {
        summary["stale_files"] = QJsonArray::fromStringList(stale);
        warnings.push_back(
            "These files in the folder are from an earlier run: " + stale.join(", ").toStdString() + '.');
    }
    QJsonArray sentences;
    for (const std::string& warning : warnings)
        sentences.append(QString::fromStdString(warning));
    summary["warnings"] = sentences;
    batch.add(directory.filePath("summary.json"), viewOf(QJsonDocument(summary).toJson()));
    return warnings;
}

} // namespace mfg

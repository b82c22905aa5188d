#include "core/results/result_files.h"

#include "core/analysis/measures/measure.h"
#include "core/files/scenario_file.h"
#include "core/results/experiment_tables.h"
#include "core/results/report_tables.h"
#include "core/results/summary_json.h"

#include <algorithm>
#include <set>

namespace mfg {
namespace {

/// The files that earlier runs may have left in the folder.
std::set<std::string> earlierFiles(const std::string& folder) {
    // Not every summary has the lists.
    std::set<std::string> earlier{"fit.csv", "fit.json", "best.json"};
    for (const std::vector<std::string>& tables : {allReportTableNames(), allExperimentTableNames()})
        for (const std::string& table : tables)
            earlier.insert(table + ".csv");
    const std::string path = pathIn(folder, "summary.json");
    try {
        const std::string summary = isFile(path) ? readFile(path, 1 << 20) : "";
        for (const char* key : {"files", "stale_files"})
            for (const std::string& name : stringsListedIn(summary, key))
                earlier.insert(name);
    } catch (const FileError&) {
        // A summary that cannot be read is no reason to withhold new results.
    }
    return earlier;
}

/// Those of them that are there, and that this run does not replace.
std::vector<std::string> staleFiles(const std::string& folder, const std::vector<std::string>& written) {
    const std::set<std::string> earlier = earlierFiles(folder);
    std::vector<std::string> stale = fileNamesIn(folder);
    std::erase_if(stale, [&](const std::string& name) {
        return !earlier.contains(name) || std::ranges::count(written, name) > 0;
    });
    return stale;
}

std::vector<std::string> addSummaryFile(FileBatch& batch, const Report& report, const std::string& folder) {
    std::vector<std::string> files = batch.fileNames();
    files.emplace_back("summary.json");
    JsonObject summary = summaryOf(report);
    summary["files"] = files;
    std::vector<std::string> warnings = report.warnings;
    const std::vector<MeasureSpec>& measures = report.market().scenario.measures;
    const MeasureReader reader(measures, report.observables);
    JsonObject values;
    for (std::size_t n = 0; const Measured& measured : reader.all()) {
        const MeasureSpec& measure = measures[n++];
        values[measure.name] = measured.value ? JsonValue(*measured.value) : JsonValue();
        if (!measured.remark.empty())
            warnings.push_back(remarkOn(measure, measured));
    }
    summary["measures"] = values;
    if (const std::vector<std::string> stale = staleFiles(folder, files); !stale.empty()) {
        summary["stale_files"] = stale;
        std::string warning = "These files in the folder are from an earlier run: ";
        for (const std::string& name : stale)
            warning += name + (&name == &stale.back() ? "." : ", ");
        warnings.push_back(warning);
    }
    summary["warnings"] = warnings;
    batch.add(pathIn(folder, "summary.json"), formatJson(summary));
    return warnings;
}

} // namespace

std::vector<ResultTable> resultTables(const Report& report, const ExportOptions& options) {
    std::vector<ResultTable> tables = marketTables(report);
    std::ranges::move(fieldTables(report), std::back_inserter(tables));
    std::ranges::move(experimentTables(report, options), std::back_inserter(tables));
    return tables;
}

std::vector<std::string> resultFileNames(const Scenario& scenario) {
    std::vector<std::string> names;
    for (const std::vector<std::string>& tables :
         {marketTableNames(scenario), fieldTableNames(scenario), experimentTableNames(scenario)})
        for (const std::string& table : tables)
            names.push_back(table + ".csv");
    names.insert(names.end(), {"scenario.toml", "summary.json"});
    return names;
}

std::vector<std::string> addResultFiles(FileBatch& batch, const Report& report, const std::string& folder,
                                        const ExportOptions& options) {
    for (const ResultTable& table : marketTables(report))
        addCsvFile(batch, table, folder, options);
    batch.add(pathIn(folder, "scenario.toml"), formatScenario(report.market().scenario));
    const std::vector<ResultTable> fields = fieldTables(report);
    const double share = 1 / std::max(static_cast<double>(fields.size()), 1.0);
    for (int done = 0; const ResultTable& table : fields) {
        addCsvFile(batch, table, folder, options.part(done * share, (done + 1) * share));
        ++done;
    }
    for (const ResultTable& table : experimentTables(report, options))
        addCsvFile(batch, table, folder, options);
    return addSummaryFile(batch, report, folder);
}

} // namespace mfg

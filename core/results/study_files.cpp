#include "core/results/study_files.h"

#include "core/files/scenario_file.h"
#include "core/results/json.h"

namespace mfg {
namespace {

JsonObject findingsOf(const Study& study) {
    JsonObject methods;
    for (const MethodStudy& results : study.methods) {
        JsonObject orders;
        for (const auto& [name, error] :
             {std::pair{"price", &Errors::price}, {"value", &Errors::value}, {"density", &Errors::density}})
            if (const std::optional<double> order = results.order(error))
                orders[name] = *order;
        methods[std::string(nameOf(results.method))] = results.refusal.empty()
                                                           ? JsonObject{{"order", orders}}
                                                           : JsonObject{{"refused", results.refusal}};
    }
    const std::vector<std::string> warnings = study.failures();
    return {{"status", warnings.empty() ? "converged" : "not_converged"},
            {"reference", study.reference},
            {"price_error", study.priceIsZero ? "absolute" : "relative"},
            {"methods", methods},
            {"warnings", warnings}};
}

} // namespace

ResultTable studyTable(const Study& study) {
    ResultColumn::Texts methods;
    std::vector<StudyRun> runs;
    for (const MethodStudy& results : study.methods) {
        methods.insert(methods.end(), results.runs.size(), std::string(nameOf(results.method)));
        runs.insert(runs.end(), results.runs.begin(), results.runs.end());
    }
    return {
        "study",
        ResultColumns{
            {"method", methods},
            ResultColumn::of("space_steps", runs, [](const StudyRun& run) { return run.grid.spaceSteps; }),
            ResultColumn::of("time_steps", runs, [](const StudyRun& run) { return run.grid.timeSteps; }),
            ResultColumn::of("iterations", runs, &StudyRun::iterations),
            ResultColumn::of("seconds", runs, &StudyRun::seconds),
            ResultColumn::of("price_error", runs, [](const StudyRun& run) { return run.errors.price; }),
            ResultColumn::of("value_error", runs, [](const StudyRun& run) { return run.errors.value; }),
            ResultColumn::of("density_error", runs, [](const StudyRun& run) { return run.errors.density; })}};
}

std::vector<std::string> studyFileNames() {
    return {"study.csv", "study.json", "scenario.toml"};
}

void addStudyFiles(FileBatch& batch, const Study& study, const std::string& folder, CsvDialect dialect) {
    addCsvFile(batch, studyTable(study), folder, {dialect});
    batch.add(pathIn(folder, "study.json"), formatJson(findingsOf(study)));
    batch.add(pathIn(folder, "scenario.toml"), formatScenario(study.scenario));
}

} // namespace mfg

#include "app/commands.h"
#include "app/results.h"
#include "core/analysis/measures/best.h"
#include "core/files/files.h"
#include "core/results/json.h"
#include "core/scenario/formula.h"
#include "core/scenario/input_error.h"

#include <cmath>
#include <iostream>

namespace mfg::app {
namespace {

/// That of "NAME=FROM:TO", or the slider's own.
Interval rangeToSearch(const QString& vary, const Parameter* parameter) {
    if (!vary.contains('='))
        return parameter ? parameter->range() : Interval{};
    const QStringList ends = vary.section('=', 1).split(':');
    const std::optional<double> from = parseNumber(ends.value(0).toStdString());
    const std::optional<double> to = parseNumber(ends.value(1).toStdString());
    if (ends.size() != 2 || !from || !to)
        throw InputError("--vary " + excerpt(vary.toStdString()) +
                         ": Write NAME or NAME=FROM:TO, as in fleet=0:4.");
    return {*from, *to};
}

} // namespace

ExitStatus runBest(const QStringList& arguments) {
    const CommandLine command(arguments, ResultWriter::options() + QStringList{"vary", "maximise"}, 1,
                              ResultWriter::switches());
    const ResultWriter writer(command);
    const QString vary = command.required("vary", "NAME[=FROM:TO]");
    if (command.values("vary").size() > 1)
        throw InputError("--vary is given more than once: best moves one parameter.");
    const Scenario scenario = command.scenario();
    const std::string name = vary.section('=', 0, 0).trimmed().toStdString();

    ProgressPrinter progress;
    const Best best =
        findBest(scenario, name, rangeToSearch(vary, resolveParameter(name, scenario.parameters)),
                 formulaOfMeasure(command.required("maximise", "FORMULA").toStdString(), scenario),
                 {.onProgress = [&](double done) {
                     progress("Searched: " + std::to_string(std::lround(100 * done)) + '%');
                 }});
    std::cout << "The best is " << best.parameter << " = " << roughly(best.value, 6) << ", which gives "
              << roughly(best.objective, 6) << ".\n";
    printWarnings(best.warnings);

    const std::string folder = writer.folder().toStdString();
    createFolder(folder);
    FileBatch batch;
    batch.add(pathIn(folder, "best.json"), formatJson({{"parameter", best.parameter},
                                                       {"value", best.value},
                                                       {"objective", best.objective},
                                                       {"warnings", best.warnings}}));
    return writer.write(batch, std::make_shared<const Report>(solveScenario(
                                   withParameter(withHistoryNamed(scenario), name, best.value))));
}

} // namespace mfg::app

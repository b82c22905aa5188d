#include "app/commands.h"
#include "app/import_flags.h"
#include "app/results.h"
#include "core/import/measurements.h"
#include "core/results/fit_files.h"

#include <iostream>

namespace mfg::app {
namespace {

Scenario withObservedFile(const CommandLine& command, const Scenario& scenario) {
    if (!command.has("observed")) {
        for (const QString& option : importOptions())
            if (command.has(option))
                throw InputError("--" + option.toStdString() +
                                 " says how a table is read, so it needs --observed FILE.");
        if (!scenario.observedPrice)
            throw InputError(
                "There is nothing to fit to. Give --observed FILE, or a scenario with an [observed_price].");
        return scenario;
    }
    const ImportedSeries read = importSeries(command, command.required("observed", "FILE"));
    printNotes(read.notes);
    const Measurements prices = measurementsOf(read.series);
    const Imported imported =
        applySeries(prices, {{startOfMarketIn(prices, scenario), 0}, SeriesRole::ObservedPrice}, scenario,
                    buildMarket(scenario));
    printNotes(imported.notes);
    return imported.scenario;
}

} // namespace

ExitStatus runFit(const QStringList& arguments) {
    const CommandLine command(arguments,
                              ResultWriter::options() + importOptions() + QStringList{"free", "observed"}, 1,
                              ResultWriter::switches());
    const ResultWriter writer(command);
    command.required("free", "NAME,NAME…");
    std::vector<std::string> free;
    for (const QString& name : command.values("free").join(',').split(',', Qt::SkipEmptyParts))
        free.push_back(name.trimmed().toStdString());
    const Scenario scenario = withObservedFile(command, command.scenario());
    checkCanFit(scenario, free);
    createFolder(writer.folder().toStdString());

    ProgressPrinter progress;
    const Fit fit = fitToObservedPrice(scenario, free, {}, [&](double done) {
        progress("Fitted: " + std::to_string(std::lround(100 * done)) + '%');
    });
    for (const std::string& name : fit.free)
        std::cout << name << " = " << roughly(fit.scenario().findParameter(name)->value.value(), 5) << '\n';
    if (fit.agreement.rSquared)
        std::cout << "R² is " << roughly(*fit.agreement.rSquared, 4) << ". ";
    std::cout << "What is left over has a root mean square of " << roughly(fit.agreement.rmse, 3) << ".\n";
    std::vector<std::string> ownWarnings = fit.warnings; // The solve's are printed with its results.
    std::erase_if(ownWarnings, [&](const std::string& warning) {
        return std::ranges::count(fit.report->warnings, warning) > 0;
    });
    printWarnings(ownWarnings);
    FileBatch batch;
    addFitFiles(batch, fit, writer.folder().toStdString(), command.dialect());
    return writer.write(batch, fit.report);
}

} // namespace mfg::app

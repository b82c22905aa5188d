#include "app/commands.h"

#include "core/io/result_files.h"

#include <iostream>

namespace mfg::app {
namespace {

void printOutcome(const Report& report, const QString& folder) {
    const Summary& summary = report.solution.summary;
    const int iterations = report.solution.history.size();
    std::cout << (summary.converged() ? "Converged in " : "Not converged after ") << iterations
              << (iterations == 1 ? " iteration" : " iterations") << ": imbalance "
              << roughly(summary.clearingResidual, 2) << ", exploitability "
              << roughly(summary.exploitability, 2) << ".\n";
    if (report.errors)
        std::cout << "Relative errors against the closed form"
                  << (report.market().isOpen() ? "" : " (which ignores the walls)") << ": price "
                  << roughly(report.errors->price, 3) << ", value " << roughly(report.errors->value, 3)
                  << ", density " << roughly(report.errors->density, 3) << ".\n";
    std::cout << "Results are in " << folder.toStdString() << '\n';
    printWarnings(report.warnings);
}

} // namespace

ExitStatus runSolve(const QStringList& arguments) {
    const CommandLine command(arguments, {"out", "set", "layout"}, 1);
    const QString folder = command.required("out", "DIR");
    ProgressPrinter progress;
    const ExportOptions options{
        .layout = static_cast<FieldLayout>(command.choice("layout", {"matrix", "long"})),
        .onProgress = [&](double done) { progress("Writing: " + roughly(100 * done, 2) + '%'); }};
    auto market = std::make_shared<const Market>(buildMarket(command.scenario()));
    createFolder(
        folder); // After the checks, so that bad input leaves nothing; before the solve, which may be long.

    const auto showIteration = [&](const History& history) {
        progress("Iteration " + std::to_string(history.size()) + ": imbalance " +
                 roughly(history.last().clearingResidual, 2));
    };
    const Report report = solveMarket(std::move(market), {.onIteration = showIteration});
    FileBatch batch;
    addResultFiles(batch, report, folder, options);
    batch.commit();
    printOutcome(report, folder);
    return report.solution.summary.converged() ? ExitStatus::Done : ExitStatus::NotConverged;
}

} // namespace mfg::app

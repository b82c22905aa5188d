#include "app/commands.h"
#include "app/graphics.h"
#include "core/formula/text.h"
#include "core/results/study_files.h"
#include "core/solve/methods.h"
#include "ui/plots/study_charts.h"

#include <QApplication>

#include <iostream>

namespace mfg::app {
namespace {

void printRow(const QString& label, const QStringList& cells) {
    QString row = label.leftJustified(14);
    for (const QString& cell : cells)
        row += cell.rightJustified(12);
    std::cout << row.toStdString() << '\n';
}

void printMethod(const MethodStudy& results) {
    std::cout << '\n' << nameOf(results.method);
    if (results.runs.empty()) {
        std::cout << ": "
                  << (results.refusal.empty() ? "No run converged." : "It does not apply. " + results.refusal)
                  << '\n';
        return;
    }
    std::cout << '\n';
    printRow("  grid", {"iterations", "seconds", "price", "value", "density"});
    const auto figure = [](double value) { return std::isnan(value) ? "-" : QString::number(value, 'e', 2); };
    for (const StudyRun& run : results.runs)
        printRow("  " + QString::fromStdString(nameOf(run.grid)),
                 {QString::number(run.iterations), QString::number(run.seconds, 'f', 4),
                  figure(run.errors.price), figure(run.errors.value), figure(run.errors.density)});
    const auto order = [&](const double Errors::*error) {
        const std::optional<double> observed = results.order(error);
        return observed ? QString::number(*observed, 'f', 2) : QString("-");
    };
    if (infoOf(results.method).usesGrid)
        printRow("  order", {"", "", order(&Errors::price), order(&Errors::value), order(&Errors::density)});
}

} // namespace

ExitStatus runStudyCommand(const QStringList& arguments) {
    const CommandLine command(arguments, {"out", "set", "dialect", "figures"}, 1);
    const QString folder = command.required("out", "DIR");
    const CsvDialect dialect = command.dialect();
    const std::vector<ui::FigureFormat> formats =
        command.has("figures") ? figureFormats(command) : std::vector{ui::FigureFormat::Png};
    ProgressPrinter progress;
    const Study study = runStudy(command.scenario(), {}, [&](double done) {
        progress("Studied: " + std::to_string(std::lround(100 * done)) + '%');
    });

    createFolder(folder.toStdString());
    FileBatch batch;
    addStudyFiles(batch, study, folder.toStdString(), dialect);
    const auto application = startGraphics(Screen::None);
    addFigure(batch, folder + "/error-by-step", {ui::studyChart(study, ui::StudyAxis::Step)}, formats);
    addFigure(batch, folder + "/error-by-time", {ui::studyChart(study, ui::StudyAxis::Seconds)}, formats);
    batch.commit();

    std::cout << "Relative errors against " << study.reference
              << (study.priceIsZero ? ". The price is zero, so its errors are absolute.\n" : ".\n");
    for (const MethodStudy& results : study.methods)
        printMethod(results);
    std::cout << "\nResults are in " << folder.toStdString() << '\n';
    printWarnings(study.failures());
    return study.failures().empty() ? ExitStatus::Done : ExitStatus::NotConverged;
}

} // namespace mfg::app

#include "app/commands.h"
#include "app/graphics.h"
#include "core/results/sweep_files.h"
#include "core/scenario/input_error.h"
#include "ui/plots/sweep_charts.h"

#include <QApplication>

#include <iostream>

namespace mfg::app {
namespace {

SweepPlan parsePlan(const QString& text) {
    const QStringList parts = text.section('=', 1).split(':');
    const auto number = [&](int index) { return parseNumber(parts.value(index).toStdString()); };
    if (parts.size() != 3 || !number(0) || !number(1) || !number(2) || *number(2) != std::floor(*number(2)))
        throw InputError("--vary " + excerpt(text.toStdString()) +
                         ": Write NAME=FROM:TO:COUNT with a whole count, as in eta=0:20:11.");
    return {text.section('=', 0, 0).trimmed().toStdString(), *number(0), *number(1),
            static_cast<int>(std::clamp(*number(2), -1e9, 1e9))};
}

} // namespace

ExitStatus runSweepCommand(const QStringList& arguments) {
    const CommandLine command(arguments, {"out", "set", "vary", "dialect", "figures"}, 1);
    const QString folder = command.required("out", "DIR");
    const SweepPlan plan = parsePlan(command.required("vary", "NAME=FROM:TO:COUNT"));
    const CsvDialect dialect = command.dialect();
    const std::vector<ui::FigureFormat> formats = figureFormats(command);
    ProgressPrinter progress;
    const Sweep sweep = runSweep(command.scenario(), plan, {}, [&](double done) {
        progress("Solved: " + std::to_string(std::lround(100 * done)) + '%');
    });

    const std::vector<std::string> failures = failuresOf(sweep);
    if (std::ranges::count(sweep.points, SweepPoint::Outcome::Refused, &SweepPoint::outcome) == plan.count)
        throw InputError("Every value was refused. " + failures.front());
    createFolder(folder.toStdString());
    FileBatch batch;
    addSweepFiles(batch, sweep, folder.toStdString(), dialect);
    if (!formats.empty() && std::ssize(failures) < plan.count) {
        const auto application = startGraphics(Screen::None);
        const std::vector<ui::Chart> charts = ui::sweepCharts(sweep);
        addFigure(batch, folder + "/sweep-fan", {charts[0]}, formats);
        addFigure(batch, folder + "/sweep-map", {charts[1]}, formats);
        addFigure(batch, folder + "/sweep-gains", {charts[2]}, formats);
    }
    batch.commit();
    printWarnings(failures);
    std::cout << plan.count - std::ssize(failures) << " of " << plan.count
              << " values converged.\nResults are in " << folder.toStdString() << '\n';
    return failures.empty() ? ExitStatus::Done : ExitStatus::NotConverged;
}

} // namespace mfg::app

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

/// One or two. A parameter that is named again takes its last range.
std::vector<SweepPlan> parsePlans(const CommandLine& command) {
    command.required("vary", "NAME=FROM:TO:COUNT");
    std::vector<SweepPlan> plans;
    for (const QString& text : command.values("vary")) {
        const SweepPlan plan = parsePlan(text);
        if (std::erase_if(plans,
                          [&](const SweepPlan& earlier) { return earlier.parameter == plan.parameter; }) > 0)
            printWarnings({"--vary " + excerpt(plan.parameter) + " is given more than once, so " +
                           inQuotes(text.toStdString()) + " replaces the earlier range."});
        plans.push_back(plan);
    }
    if (plans.size() > 2)
        throw InputError("--vary is given for " + std::to_string(plans.size()) +
                         " parameters: A sweep takes one or two.");
    return plans;
}

} // namespace

ExitStatus runSweepCommand(const QStringList& arguments) {
    const CommandLine command(arguments, {"out", "set", "measure", "vary", "dialect", "figures"}, 1);
    const QString folder = command.required("out", "DIR");
    const std::vector<SweepPlan> plans = parsePlans(command);
    const CsvDialect dialect = command.dialect();
    const std::vector<ui::FigureFormat> formats = figureFormats(command);
    ProgressPrinter progress;
    const auto showProgress = [&](double done, const SweepPoint&) {
        progress("Solved: " + std::to_string(std::lround(100 * done)) + '%');
    };
    const Sweep sweep =
        runSweep(command.scenario(), plans.front(),
                 plans.size() > 1 ? std::optional(plans.back()) : std::nullopt, {{}, showProgress});
    const std::ptrdiff_t count = std::ssize(sweep.points);
    const std::vector<std::string> failures = failuresOf(sweep);
    if (std::ranges::count(sweep.points, SweepPoint::Outcome::Refused, &SweepPoint::outcome) == count)
        throw InputError("Every value was refused. " + failures.front());
    createFolder(folder.toStdString());
    FileBatch batch;
    addSweepFiles(batch, sweep, folder.toStdString(), dialect);
    if (!formats.empty() && std::ssize(failures) < count) {
        const auto application = startGraphics(Screen::None);
        for (const ui::SweepFigure& figure : ui::sweepFigures(sweep))
            addFigure(batch, folder + '/' + figure.fileStem, {figure.chart}, formats);
    }
    batch.commit();
    printWarnings(failures);
    printWarnings(remarksOnSweep(sweep));
    std::cout << count - std::ssize(failures) << " of " << count << " values converged.\nResults are in "
              << folder.toStdString() << '\n';
    return failures.empty() ? ExitStatus::Done : ExitStatus::NotConverged;
}

} // namespace mfg::app

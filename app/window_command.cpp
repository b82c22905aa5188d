#include "app/commands.h"
#include "app/graphics.h"
#include "core/files/file_batch.h"
#include "core/files/files.h"
#include "core/import/qt_bytes.h"
#include "core/scenario/limits.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QFileInfo>

namespace mfg::app {
namespace {

ExitStatus takeScreenshot(const Scenario& scenario, const QString& path) {
    ui::MainWindow window(ui::MainWindow::Memory::Forget);
    ui::SolveRunner& runner = window.session().runner;
    window.resize(1440, 860);
    window.show();
    window.session().document.open(scenario, {});
    while (runner.isBusy())
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    if (const std::optional<InputError>& refusal = runner.refusal())
        throw InputError(*refusal);
    while (window.session().analyses.isBusy() || window.session().isCompletingBaselines())
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    // Text finds its height in one round of events, and the layouts follow in the next.
    QApplication::processEvents();
    QApplication::processEvents();

    writeFileAtomically(path.toStdString(), viewOf(ui::encodePng(window.grab().toImage())));
    const Report& report = *runner.frame()->report;
    printWarnings(report.warnings);
    return report.solution.summary.failed() ? ExitStatus::NotConverged : ExitStatus::Done;
}

} // namespace

ExitStatus runWindow(const QStringList& arguments) {
    const CommandLine command(arguments, {"set", "screenshot"}, 1);
    const QString source = command.operand();
    const Scenario saved = source.isEmpty() ? presets().front().scenario : loadScenario(source.toStdString());
    Scenario scenario = saved;
    command.applySettings(scenario);

    if (!hasDisplay() && !command.has("screenshot"))
        throw FileError("There is no display, so the window cannot open. This works without one:\n"
                        "  mfg-explorer solve paper-1 --out results");
    const auto application = startGraphics(hasDisplay() ? Screen::Real : Screen::None);
    if (command.has("screenshot"))
        return takeScreenshot(scenario, command.required("screenshot", "FILE.png"));

    ui::MainWindow window;
    ui::Document& document = window.session().document;
    const QString path = QFileInfo(source).isFile() ? QFileInfo(source).absoluteFilePath() : QString();
    const ui::FileVersion file =
        path.isEmpty() ? ui::FileVersion{}
                       : ui::FileVersion::of(path, readFile(path.toStdString(), limits::scenarioBytes));
    document.open(scenario, file);
    if (!path.isEmpty()) {
        document.markSaved(saved, file); // What --set changed is not in the file yet.
        ui::ScenarioFiles::remember(path);
    }
    if (arguments.isEmpty())
        window.recoverUnsavedWork();
    window.show();
    QApplication::exec();
    return ExitStatus::Done;
}

} // namespace mfg::app

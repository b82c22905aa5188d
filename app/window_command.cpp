#include "app/commands.h"

#include "core/io/files.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QBuffer>
#include <QFileInfo>
#include <QLoggingCategory>

namespace mfg::app {
namespace {

bool hasDisplay() {
#ifdef Q_OS_LINUX
    return !(qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") &&
             qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"));
#else
    return true;
#endif
}

ExitStatus takeScreenshot(const Scenario& scenario, const QString& path) {
    ui::MainWindow window(ui::MainWindow::Memory::Forget);
    ui::SolveRunner& runner = window.session().runner;
    window.resize(1440, 860);
    window.show();
    window.session().document.open(scenario, {});
    while (runner.state() == ui::SolveRunner::State::Solving)
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    if (const std::optional<InputError>& refusal = runner.refusal())
        throw InputError(*refusal);
    QApplication::processEvents(); // Lets the layouts settle.

    QBuffer png;
    window.grab().save(&png, "PNG");
    writeFileAtomically(path, viewOf(png.data()));
    const Report& report = *runner.frame()->report;
    printWarnings(report.warnings);
    return report.solution.summary.converged() ? ExitStatus::Done : ExitStatus::NotConverged;
}

} // namespace

ExitStatus runWindow(const QStringList& arguments) {
    const CommandLine command(arguments, {"set", "screenshot"}, 1);
    const QString source = command.operand();
    const Scenario saved = source.isEmpty() ? presets().front().scenario : loadScenario(source);
    Scenario scenario = saved;
    command.applySettings(scenario);

    if (!hasDisplay() && !command.has("screenshot"))
        throw FileError("There is no display, so the window cannot open. This works without one:\n"
                        "  mfg-explorer solve paper-1 --out results");
    if (!hasDisplay()) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
        QLoggingCategory::setFilterRules(
            "default.warning=false"); // That platform remarks on each thing it lacks.
    }
    int argumentCount = 1;
    std::string name = "mfg-explorer";
    std::array<char*, 2> qtArguments{name.data(), nullptr};
    const QApplication application(argumentCount, qtArguments.data());
    ui::Appearance::instance().apply({});
    if (command.has("screenshot"))
        return takeScreenshot(scenario, command.required("screenshot", "FILE.png"));

    ui::MainWindow window;
    ui::Document& document = window.session().document;
    const QString path = QFileInfo(source).isFile() ? QFileInfo(source).absoluteFilePath() : QString();
    document.open(scenario, path);
    if (!path.isEmpty()) {
        document.markSaved(saved, path); // What --set changed is not in the file yet.
        ui::ScenarioFiles::remember(path);
    }
    if (arguments.isEmpty())
        window.recoverUnsavedWork();
    window.show();
    QApplication::exec();
    return ExitStatus::Done;
}

} // namespace mfg::app

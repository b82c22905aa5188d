#include "ui/window/transfers.h"

#include "core/market/cancellation.h"
#include "core/results/result_files.h"
#include "core/results/study_files.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/dialogs/file_prompts.h"
#include "ui/dialogs/fit_dialog.h"
#include "ui/dialogs/import_dialog.h"
#include "ui/dialogs/share_dialog.h"
#include "ui/dialogs/sweep_dialog.h"
#include "ui/plots/chart_csv.h"
#include "ui/text/worksheet.h"
#include "ui/window/saved_window.h"

#include <QApplication>
#include <QClipboard>
#include <QDir>

namespace mfg::ui {
namespace {

QStringList asQtList(const std::vector<std::string>& names) {
    QStringList list;
    for (const std::string& name : names)
        list << QString::fromStdString(name);
    return list;
}

ExportSubject resultsOf(const Session& session) {
    const FramePtr& frame = session.runner.frame();
    // A picture from a drag, a watched search or a solve that is still running is solved again from scratch.
    const Scenario scenario = session.isOutOfDate() ? frame->scenario : session.document.scenario();
    const auto finished = frame->fidelity == Fidelity::Full && !frame->watched && !session.runner.isBusy() &&
                                  frame->report && frame->report->accuracy && frame->scenario == scenario
                              ? frame->report
                              : nullptr;
    const auto solve = [scenario, finished](const ExportOptions& options) {
        auto report =
            finished ? finished : std::make_shared<const Report>(solveScenario(scenario, {options.stop}));
        throwIfStopped(options.stop);
        return report;
    };
    const auto write = [solve](const QString& folder, const ExportOptions& options) -> QString {
        FileBatch batch;
        const std::shared_ptr<const Report> report = solve(options);
        const std::vector<std::string> warnings =
            addResultFiles(batch, *report, folder.toStdString(), options);
        batch.commit();
        // Those about the solve are on screen already.
        return warnings.size() > report->warnings.size() ? ". " + QString::fromStdString(warnings.back())
                                                         : QString();
    };
    return {.title = QObject::tr("All the results"),
            .fileStem = "results",
            .folder = FolderExport{asQtList(resultFileNames(scenario)), write},
            .makeWorkbook = [solve](const ExportOptions& options) {
                return workbookOfResults(*solve(options), options);
            }};
}

ExportSubject numbersOf(const std::shared_ptr<const Study>& study) {
    const auto table = [study](const ExportOptions& options, const TextSink& sink) {
        writeCsv(studyTable(*study), options, sink);
    };
    const auto folder = [study](const QString& path, const ExportOptions& options) {
        FileBatch batch;
        addStudyFiles(batch, *study, path.toStdString(), options.dialect);
        batch.commit();
        return QString();
    };
    return {QObject::tr("The accuracy study's numbers"),     "study", {}, {}, table,
            FolderExport{asQtList(studyFileNames()), folder}};
}

void openImport(QWidget* window, Session& session, SeriesRole role,
                const std::function<Table(const ImportControl&)>& read) {
    session.document.settle();
    const FramePtr& frame = session.runner.frame();
    if (!frame) {
        session.say(QObject::tr("Open a market that solves first; the import takes its units from it."),
                    Tone::Error);
        return;
    }
    // A preview's market has a coarser grid than the scenario.
    auto market = std::make_shared<Market>(frame->market());
    market->scenario = session.runner.refusal() ? frame->scenario : session.document.scenario();
    (new ImportDialog(window, session.document, market, role, read))->open();
}

} // namespace

void Transfers::exportResults() {
    openExport(static_cast<int>(panes_.panes().size()) + 1);
}

void Transfers::exportPane(Pane* pane) {
    openExport(pane ? static_cast<int>(std::ranges::find(panes_.panes(), pane) - panes_.panes().begin()) + 1
                    : 0);
}

void Transfers::openExport(int subject) {
    session_.document.settle();
    if (!session_.runner.frame())
        return;
    std::vector<ExportSubject> subjects{{tr("Overview of the four plots"), "overview"}};
    for (const Pane* pane : panes_.panes()) {
        const Chart chart = pane->plot().chart();
        const Scene scene{pane->plot().view(), pane->plot().picture()};
        subjects.front().charts.push_back(chart);
        subjects.front().scenes.push_back(scene);
        subjects.push_back({chart.title,
                            fileNameOf(scene.view),
                            {chart},
                            {scene},
                            [chart](const ExportOptions& options, const TextSink& sink) {
                                writeChartCsv(chart, options, sink);
                            }});
    }
    for (ExportSubject& each : subjects)
        each.marketTitle =
            QString::fromStdString(session_.runner.frame()->scenario.title).simplified().left(200);
    subjects.push_back(resultsOf(session_));
    if (const auto& study = session_.analyses.study.state().result;
        study && study->scenario == session_.runner.frame()->scenario)
        subjects.push_back(numbersOf(study));
    auto* dialog = new ExportDialog(panes_.window(), std::move(subjects), subject);
    connect(dialog, &ExportDialog::exported, this,
            [this](const QString& message) { session_.say(message, Tone::Good); });
    dialog->open();
}

void Transfers::exportWorksheet() {
    session_.document.settle();
    const Scenario lesson = session_.document.lessonAtItsStart();
    if (!lesson.lesson.hasText() && lesson.lesson.exercises.empty()) {
        session_.say(tr("A worksheet needs a lesson. Write one under Edit ▸ Title, units and lesson."),
                     Tone::Warning);
        return;
    }
    const auto write = [this](const std::vector<WorksheetFile>& files, const QString& folder) {
        session_.tasks.start(tr("Writing the worksheet"), [=, this](const TaskContext&) {
            writeWorksheet(files, folder.toStdString());
            return [this, place = handOver(folder)] {
                session_.say(
                    tr("Exported the worksheet, its key, a copy for students and a quiz to %1").arg(place),
                    Tone::Good);
            };
        });
    };
    askForFolder(panes_.window(), tr("Export a worksheet to a folder"), "worksheet",
                 [=, this](const QString& folder) {
                     confirmReplacing(panes_.window(), QDir(folder).entryList(worksheetFileNames), [=, this] {
                         session_.tasks.start(tr("Working out the answers"), [=](const TaskContext& task) {
                             return [=, sheet = prepareWorksheet(lesson, task.stop)] {
                                 write(printWorksheet(sheet), folder);
                             };
                         });
                     });
                 });
}

void Transfers::share() {
    session_.document.settle();
    auto* dialog = new ShareDialog(panes_.window(), scenarioToSave(session_));
    connect(dialog, &ShareDialog::fileWanted, this, &Transfers::fileWanted);
    dialog->open();
}

void Transfers::sweep() {
    session_.document.settle();
    if (session_.document.scenario().parameters.empty())
        session_.say(tr("There is no slider to sweep. Choose a shape, or type a new name into a formula."),
                     Tone::Warning);
    else
        (new SweepDialog(panes_.window(), session_.document.scenario()))->open();
}

void Transfers::fit() {
    session_.document.settle();
    const Scenario& scenario = session_.document.scenario();
    const FramePtr& frame = session_.runner.frame();
    if (!scenario.observedPrice)
        session_.say(tr("There is nothing to fit to. Choose File ▸ Import observed prices first."),
                     Tone::Warning);
    else if (scenario.parameters.empty())
        session_.say(tr("There is no slider to move. Type a new name into a formula."), Tone::Warning);
    else if (!frame || !frame->report || !frame->scenario.observedPrice || session_.isOutOfDate())
        session_.say(tr("The market must solve before it can be fitted."), Tone::Warning);
    else
        (new FitDialog(panes_.window(), session_.document, *frame->report))->open();
}

void Transfers::chooseAndImport(SeriesRole role) {
    askForFileToOpen(panes_.window(), tr("Import a series"),
                     tr("Tables (*.csv *.tsv *.txt *.dat *.xlsx *.xls *.ods *.json)"),
                     [this, role](const QString& path) { importFile(path, role); });
}

void Transfers::importFile(const QString& path, SeriesRole role) {
    openImport(panes_.window(), session_, role,
               [path](const ImportControl& control) { return Table::read(path, {}, control); });
}

void Transfers::importClipboard() {
    openImport(panes_.window(), session_, SeriesRole::Supply,
               [cells = QApplication::clipboard()->text()](const ImportControl& control) {
                   return Table::parse(cells.toUtf8(), {}, control);
               });
}

} // namespace mfg::ui

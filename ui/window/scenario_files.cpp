#include "ui/window/scenario_files.h"

#include "core/files/file_batch.h"
#include "core/files/scenario_file.h"
#include "ui/dialogs/file_prompts.h"
#include "ui/style/controls.h"

#include <QAbstractButton>
#include <QDir>
#include <QFileInfo>
#include <QMenu>
#include <QMessageBox>
#include <QSettings>

namespace mfg::ui {

void ScenarioFiles::listPresets(QMenu& menu, Shelf shelf) {
    for (const Preset& preset : presets())
        if (preset.isLesson() == (shelf == Shelf::Lessons))
            menu.addAction(asMenuText(QString::fromStdString(preset.scenario.title)), this,
                           [this, &preset] { openPreset(preset); });
}

void ScenarioFiles::openPreset(const Preset& preset) {
    whenSafeToLeave([this, &preset] { session_.document.open(preset.scenario, {}); });
}

// The file is read first, so that nobody gives up work for a file that will not open.
void ScenarioFiles::open(const QString& path) {
    const QString name = QFileInfo(path).fileName();
    session_.tasks.start(
        tr("Opening %1").arg(name), [this, path, name](const TaskContext&) -> std::function<void()> {
            try {
                return [this, path, scenario = readScenario(path.toStdString())] {
                    whenSafeToLeave([this, path, scenario] {
                        session_.document.open(scenario, path);
                        remember(path);
                    });
                };
            } catch (const InputError& error) {
                throw InputError(tr("Could not open %1. %2").arg(name, error.what()).toStdString());
            }
        });
}

void ScenarioFiles::chooseAndOpen() {
    askForFileToOpen(&window_, tr("Open a scenario"), tr("Scenarios (*.toml)"),
                     [this](const QString& path) { open(path); });
}

void ScenarioFiles::save(const std::function<void()>& afterwards) {
    if (session_.document.path().isEmpty())
        saveAs(afterwards);
    else
        write(session_.document.path(), afterwards);
}

void ScenarioFiles::saveAs(const std::function<void()>& afterwards) {
    const Document& document = session_.document;
    const QString suggestion =
        document.path().isEmpty()
            ? fileStemOf(QString::fromStdString(document.scenario().title)) + ".mfg.toml"
            : document.path();
    askForFileToSave(&window_, tr("Save the scenario"), suggestion,
                     [this, afterwards](const QString& path) { write(path, afterwards); });
}

void ScenarioFiles::write(const QString& path, const std::function<void()>& afterwards) {
    emit session_.document.settleRequested();
    const auto work = [this, path, afterwards, scenario = session_.document.scenario()](const TaskContext&) {
        writeFileAtomically(path.toStdString(), formatScenario(scenario));
        return [this, path, afterwards, scenario] {
            session_.document.markSaved(scenario, path);
            remember(path);
            emit session_.notice(tr("Saved %1").arg(QDir::toNativeSeparators(path)), Tone::Good);
            if (afterwards)
                afterwards();
        };
    };
    session_.tasks.start(tr("Saving"), work);
}

bool ScenarioFiles::hasUnsavedWork() const {
    const Document& document = session_.document;
    return document.isModified() && !(document.path().isEmpty() && isLessonInPlay(document.scenario()));
}

void ScenarioFiles::whenSafeToLeave(const std::function<void()>& proceed) {
    emit session_.document.settleRequested();
    if (!hasUnsavedWork()) {
        proceed();
        return;
    }
    auto* question = new QMessageBox(
        QMessageBox::NoIcon, tr("Unsaved changes"), tr("Save the changes to this market first?"),
        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    question->setAttribute(Qt::WA_DeleteOnClose);
    question->setDefaultButton(QMessageBox::Save);
    question->button(QMessageBox::Discard)->setText(tr("&Don't save"));
    connect(question, &QMessageBox::finished, this, [this, proceed](int answer) {
        if (answer == QMessageBox::Save)
            save(proceed);
        else if (answer == QMessageBox::Discard)
            proceed();
    });
    question->open();
}

QStringList ScenarioFiles::recentFiles() {
    return QSettings().value("recent").toStringList();
}

void ScenarioFiles::remember(const QString& path) {
    constexpr int mostRecent = 8;
    QStringList recent = recentFiles();
    recent.prepend(QFileInfo(path).absoluteFilePath());
    recent.removeDuplicates();
    QSettings().setValue("recent", recent.mid(0, mostRecent));
}

} // namespace mfg::ui

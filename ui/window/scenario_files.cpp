#include "ui/window/scenario_files.h"

#include "core/files/file_batch.h"
#include "core/files/file_error.h"
#include "core/files/files.h"
#include "core/files/link.h"
#include "core/files/scenario_file.h"
#include "core/scenario/limits.h"
#include "ui/dialogs/file_prompts.h"
#include "ui/style/controls.h"
#include "ui/window/saved_window.h"

#include <QAbstractButton>
#include <QDir>
#include <QFileInfo>
#include <QMenu>
#include <QMessageBox>
#include <QSettings>

namespace mfg::ui {

ScenarioFiles::ScenarioFiles(Session& session, QWidget& window) : session_(session), window_(window) {
    pause_.setSingleShot(true);
    pause_.setInterval(200);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, &pause_, qOverload<>(&QTimer::start));
    connect(&watcher_, &QFileSystemWatcher::directoryChanged, this, [this] {
        if (watcher_.files().isEmpty())
            pause_.start();
    });
    connect(&pause_, &QTimer::timeout, this, [this] { lookAtTheFile(false); });
    connect(&session.document, &Document::opened, this, [this] {
        reading_.cancel();
        watch();
        emit conflictChanged(false);
    });
}

// Many editors replace a file rather than write into it, which ends its watch. So its folder is watched too.
void ScenarioFiles::watch() {
    if (const QStringList watched = watcher_.files() + watcher_.directories(); !watched.isEmpty())
        watcher_.removePaths(watched);
    if (session_.document.path().isEmpty())
        return;
    const QFileInfo file(session_.document.path());
    for (const QString& path : {file.absoluteFilePath(), file.absolutePath()})
        if (QFileInfo::exists(path))
            watcher_.addPath(path);
}

void ScenarioFiles::reload() {
    lookAtTheFile(true);
}

void ScenarioFiles::lookAtTheFile(bool reloadEvenIfEdited) {
    watch();
    if (session_.tasks.isBusy() || session_.document.inGesture()) { // It may be this window's own save.
        QTimer::singleShot(pause_.interval(), this, [=, this] { lookAtTheFile(reloadEvenIfEdited); });
        return;
    }
    const auto work = [this, reloadEvenIfEdited,
                       known = session_.document.file()](const Lane::Job&) -> Lane::Delivery {
        try {
            const std::string bytes = readFile(known.path.toStdString(), limits::scenarioBytes);
            const FileVersion found = FileVersion::of(known.path, bytes);
            if (found.digest == known.digest)
                return {};
            return [=, this, scenario = parseScenario(bytes)] {
                session_.document.settle();
                if (session_.document.file().digest != known.digest)
                    return;
                if (reloadEvenIfEdited || !session_.document.isModified())
                    take(scenario, found);
                else if (std::exchange(lastSeen_, found.digest) != found.digest)
                    emit conflictChanged(true);
            };
        } catch (const InputError& error) {
            return [this, why = QString(error.what())] {
                session_.say(tr("The file has changed on disk, but cannot be read. %1").arg(why),
                             Tone::Error);
            };
        } catch (const FileError&) { // It has gone. Save makes it again.
            return {};
        }
    };
    if (!session_.document.path().isEmpty())
        reading_.submit(work, Lane::Policy::Interrupt);
}

void ScenarioFiles::take(const Scenario& scenario, const FileVersion& version) {
    const bool keepsWindow =
        !scenario.lesson.hasText() && scenario.window == session_.document.start().window;
    const WindowState window = session_.view.state();
    session_.document.rebase(scenario, version);
    session_.reset(tr("Reload"), tr("The file has changed on disk, and was read again."));
    if (keepsWindow)
        session_.view.set(window);
    emit conflictChanged(false);
}

void ScenarioFiles::listPresets(QMenu& menu, Shelf shelf) {
    for (const Preset& preset : presets())
        if (preset.isLesson() == (shelf == Shelf::Lessons) && preset.scenario.lesson.listed)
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
                const std::string bytes = readFile(path.toStdString(), limits::scenarioBytes);
                return [this, path, version = FileVersion::of(path, bytes), scenario = parseScenario(bytes)] {
                    whenSafeToLeave([=, this] {
                        session_.document.open(scenario, version);
                        remember(path);
                    });
                };
            } catch (const InputError& error) {
                throw InputError(tr("Could not open %1. %2").arg(name, error.what()).toStdString());
            }
        });
}

void ScenarioFiles::openLink(const QString& link) {
    session_.tasks.start(tr("Opening the link"), [this, link](const TaskContext&) {
        return [this, scenario = scenarioInLink(link.toStdString())] {
            whenSafeToLeave([=, this] { session_.document.open(scenario, {}); });
        };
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
        write(session_.document.path(), session_.document.file().digest, afterwards);
}

void ScenarioFiles::saveAs(const std::function<void()>& afterwards) {
    const Document& document = session_.document;
    const QString suggestion =
        document.path().isEmpty()
            ? fileStemOf(QString::fromStdString(document.scenario().title)) + ".mfg.toml"
            : document.path();
    askForFileToSave(&window_, tr("Save the scenario"), suggestion,
                     [this, afterwards](const QString& path) { write(path, {}, afterwards); });
}

void ScenarioFiles::write(const QString& path, const std::optional<QByteArray>& expected,
                          const std::function<void()>& afterwards) {
    session_.document.settle();
    const bool rehearsed = session_.document.own() != session_.document.scenario();
    const auto work = [=, this,
                       scenario = scenarioToSave(session_)](const TaskContext&) -> std::function<void()> {
        const std::string name = path.toStdString();
        if (expected && isFile(name) &&
            FileVersion::of(path, readFile(name, limits::scenarioBytes)).digest != *expected)
            return [this, afterwards] { askAboutOverwriting(afterwards); };
        const std::string text = formatScenario(scenario);
        writeFileAtomically(name, text);
        return [=, this, version = FileVersion::of(path, text), place = handOver(path)] {
            session_.document.markSaved(scenario, version);
            remember(path);
            watch();
            emit conflictChanged(false);
            session_.say((rehearsed
                              ? tr("Saved %1. What the lesson's steps set is saved as it was at the start.")
                              : tr("Saved %1"))
                             .arg(place),
                         Tone::Good);
            if (afterwards)
                afterwards();
        };
    };
    session_.tasks.start(tr("Saving"), work);
}

void ScenarioFiles::askAboutOverwriting(const std::function<void()>& afterwards) {
    auto* question =
        new QMessageBox(QMessageBox::NoIcon, tr("The file has changed"),
                        tr("%1 has been changed by something else since it was read here.")
                            .arg(QFileInfo(session_.document.path()).fileName()),
                        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    question->setAttribute(Qt::WA_DeleteOnClose);
    question->setTextFormat(Qt::PlainText);
    question->setDefaultButton(QMessageBox::Save);
    question->button(QMessageBox::Save)->setText(tr("Save &as…"));
    question->button(QMessageBox::Discard)->setText(tr("&Overwrite it"));
    connect(question, &QMessageBox::finished, this, [this, afterwards](int answer) {
        if (answer == QMessageBox::Save)
            saveAs(afterwards);
        else if (answer == QMessageBox::Discard)
            write(session_.document.path(), {}, afterwards);
    });
    question->open();
}

bool ScenarioFiles::hasUnsavedWork() const {
    const Document& document = session_.document;
    return document.isModified() && !(document.path().isEmpty() && isLessonInPlay(document.own()));
}

void ScenarioFiles::whenSafeToLeave(const std::function<void()>& proceed) {
    session_.document.settle();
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

#include "ui/window/autosave.h"

#include "core/files/file_batch.h"
#include "core/files/file_error.h"
#include "core/files/files.h"
#include "core/files/scenario_file.h"
#include "core/scenario/limits.h"
#include "ui/window/saved_window.h"

#include <QDir>
#include <QLocale>
#include <QStandardPaths>
#include <QUrl>
#include <QUuid>

namespace mfg::ui {
namespace {

/// A copy is a scenario file whose first lines name the file that it belongs to, and the version of it.
const QByteArray originPrefix = "# Unsaved work on: ";
const QByteArray digestPrefix = "# Its digest: ";

QString autosaveFolder() {
    QString folder = QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/autosave";
    QDir().mkpath(folder);
    return folder;
}

/// Where releases that wrote format 2 kept a copy's baseline.
QString baselineBeside(const QString& copy) {
    return copy + ".baseline";
}

void removeCopy(const QString& copy) {
    QFile::remove(copy);
    QFile::remove(baselineBeside(copy));
}

/// Removes a line that starts so from the front of `bytes`, and returns the rest of it.
QByteArray takeHeading(QByteArray& bytes, const QByteArray& prefix) {
    const qsizetype end = bytes.indexOf('\n');
    if (!bytes.startsWith(prefix) || end < 0)
        return {};
    QByteArray value = bytes.mid(prefix.size(), end - prefix.size());
    bytes.remove(0, end + 1);
    return value;
}

} // namespace

Autosave::Autosave(Session& session, ScenarioFiles& files)
    : session_(session), files_(files),
      path_(autosaveFolder() + '/' + QUuid::createUuid().toString(QUuid::Id128) + ".toml"),
      lock_(path_ + ".lock") {
    lock_.tryLock();
    delay_.setSingleShot(true);
    delay_.setInterval(500);
    connect(&delay_, &QTimer::timeout, this, &Autosave::write);
    const auto schedule = [this] {
        if (!delay_.isActive()) // Not restarted, so that an endless animation is saved too.
            delay_.start();
    };
    connect(&session.document, &Document::fileStateChanged, this, schedule);
    connect(&session.view, &ViewState::baselinesChanged, this, schedule);
    connect(&session.view, &ViewState::panesChanged, this, schedule);
    connect(&session.document, &Document::opened, this, [this] {
        offer({});
        if (!session_.document.path().isEmpty())
            look(session_.document.path());
    });
}

Autosave::~Autosave() {
    writing_.abandon();
    removeCopy(path_);
}

void Autosave::write() {
    const Scenario scenario = scenarioToSave(session_);
    const std::vector<SavedBaseline>& baselines = scenario.window.baselines;
    const bool allIsSaved = !session_.document.isModified() &&
                            (baselines.empty() || baselines == session_.document.savedBaselines());
    const auto work = [scenario, allIsSaved, path = path_,
                       origin = session_.document.file()](const Lane::Job&) -> Lane::Delivery {
        try {
            if (allIsSaved)
                removeCopy(path);
            else
                writeFileAtomically(path.toStdString(),
                                    (originPrefix + QUrl::toPercentEncoding(origin.path, "/ ") + '\n' +
                                     digestPrefix + origin.digest + '\n')
                                            .toStdString() +
                                        formatScenario(scenario));
        } catch (const FileError& error) {
            qWarning("Autosave: %s", error.what());
        }
        return {};
    };
    writing_.submit(work, Lane::Policy::Follow);
}

Autosave::Copy Autosave::readCopy(const QString& path) {
    QByteArray bytes = QByteArray::fromStdString(readFile(path.toStdString(), limits::scenarioBytes));
    Copy copy{path,
              {QUrl::fromPercentEncoding(takeHeading(bytes, originPrefix))},
              {},
              QFileInfo(path).lastModified()};
    copy.origin.digest = takeHeading(bytes, digestPrefix);
    copy.scenario = parseScenario(bytes.toStdString());
    if (QFile::exists(baselineBeside(path)))
        copy.scenario.window.baselines = {
            savedBaseline(copy.scenario, readScenario(baselineBeside(path).toStdString()), {})};
    if (const QFileInfo file(copy.origin.path); file.isFile()) {
        const FileVersion now = FileVersion::of(
            copy.origin.path, readFile(copy.origin.path.toStdString(), limits::scenarioBytes));
        if (copy.origin.digest.isEmpty() && file.lastModified() <= copy.time)
            copy.origin = now;
        copy.isOlderThanItsFile = copy.origin.digest != now.digest;
    }
    return copy;
}

std::optional<Autosave::Copy> Autosave::findCopy(const std::optional<QString>& origin) {
    for (const QFileInfo& file : QDir(autosaveFolder()).entryInfoList({"*.toml"}, QDir::Files, QDir::Time)) {
        QLockFile owner(file.filePath() + ".lock");
        owner.setStaleLockTime(0); // Only a dead owner makes it stale.
        try {
            if (!owner.tryLock())
                continue;
            if (Copy copy = readCopy(file.filePath());
                !origin || QFileInfo(copy.origin.path) == QFileInfo(*origin))
                return copy;
        } catch (const std::runtime_error& error) {
            qWarning("Autosave: left %s alone. %s", qPrintable(file.filePath()), error.what());
        }
    }
    return std::nullopt;
}

void Autosave::recover() {
    look({});
}

void Autosave::look(const std::optional<QString>& origin) {
    const auto work = [this, origin](const Lane::Job&) {
        return [this, origin, copy = findCopy(origin)] {
            if (copy && !origin && !copy->isOlderThanItsFile && !session_.document.isModified())
                take(*copy, copy->origin);
            else
                offer(copy);
        };
    };
    looking_.submit(work, Lane::Policy::Interrupt);
}

void Autosave::offer(const std::optional<Copy>& copy) {
    looking_.cancel();
    offer_ = copy;
    if (!copy) {
        emit offered({});
        return;
    }
    const QString name = copy->origin.path.isEmpty() ? QString::fromStdString(excerpt(copy->scenario.title))
                                                     : QFileInfo(copy->origin.path).fileName();
    emit offered(tr("A window that did not close left work on %1, from %2.")
                     .arg(name, QLocale::c().toString(copy->time, "d MMM, hh:mm")) +
                 (copy->isOlderThanItsFile
                      ? tr(" The file has been saved since, so this opens as a new market.")
                      : QString()));
}

void Autosave::take(const Copy& copy, const FileVersion& file) {
    // It becomes this window's copy, so that it is never nowhere.
    writing_.abandon();
    removeCopy(path_);
    QFile::rename(copy.path, path_);
    removeCopy(copy.path);
    session_.document.open(copy.scenario, file, Document::Origin::Recovered);
    session_.say(tr("Your unsaved work from last time is back."), Tone::Good);
}

void Autosave::acceptOffer() {
    if (offer_)
        files_.whenSafeToLeave(
            [this, copy = *offer_] { take(copy, copy.isOlderThanItsFile ? FileVersion{} : copy.origin); });
}

void Autosave::discardOffer() {
    if (offer_)
        removeCopy(offer_->path);
    offer({});
}

} // namespace mfg::ui

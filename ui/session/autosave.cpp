#include "ui/session/autosave.h"

#include "core/files/file_batch.h"
#include "core/files/scenario_file.h"
#include "core/import/qt_bytes.h"
#include "core/market/cancellation.h"
#include "core/scenario/input_error.h"
#include "core/scenario/limits.h"

#include <QDir>
#include <QStandardPaths>
#include <QUrl>
#include <QUuid>

namespace mfg::ui {
namespace {

/// A copy is a scenario file whose first line names the file that it belongs to.
constexpr QByteArrayView originPrefix = "# Unsaved work on: ";

QString autosaveFolder() {
    QString folder = QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/autosave";
    QDir().mkpath(folder);
    return folder;
}

/// Beside a copy lies the scenario of its baseline, if it has one.
QString baselineOf(const QString& copy) {
    return copy + ".baseline";
}

} // namespace

Autosave::Autosave(Session& session)
    : document_(session.document), view_(session.view),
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
    connect(&document_, &Document::fileStateChanged, this, schedule);
    connect(&view_, &ViewState::baselineChanged, this, schedule);
}

Autosave::~Autosave() {
    worker_.cancel();
    worker_.finish();
    QFile::remove(path_);
    QFile::remove(baselineOf(path_));
}

void Autosave::write() {
    const auto baseline = view_.baseline() ? std::optional(view_.baseline()->scenario) : std::nullopt;
    const auto job = [path = path_, scenario = document_.scenario(), origin = document_.path(), baseline,
                      modified = document_.isModified()](const std::stop_token&) {
        if (!baseline)
            QFile::remove(baselineOf(path));
        if (!modified && !baseline) {
            QFile::remove(path);
            return;
        }
        try {
            if (baseline)
                writeFileAtomically(baselineOf(path).toStdString(), formatScenario(*baseline));
            writeFileAtomically(path.toStdString(), originPrefix.toByteArray().toStdString() +
                                                        QUrl::toPercentEncoding(origin, "/ ").toStdString() +
                                                        '\n' + formatScenario(scenario));
        } catch (const FileError& error) {
            qWarning("Autosave: %s", error.what());
        }
    };
    worker_.submit(job, Worker::Policy::Queue);
}

// It may be slow to solve, so the work comes back first.
void Autosave::recoverBaseline(const QString& copy, const std::shared_ptr<const bool>& taken,
                               const std::stop_token& stop) {
    if (!QFile::exists(baselineOf(copy)))
        return;
    try {
        const auto report = std::make_shared<const Report>(
            solveScenario(readScenario(baselineOf(copy).toStdString()), {stop}));
        throwIfStopped(stop);
        mailbox_.post([this, copy, taken, baseline = answerOf(report)] {
            if (*taken && QFile::remove(baselineOf(copy)) && !view_.baseline())
                view_.setBaseline(baseline);
        });
    } catch (const std::runtime_error& error) {
        qWarning("Autosave: the baseline is lost. %s", error.what());
    }
}

void Autosave::recover() {
    const auto job = [this](const std::stop_token& stop) {
        for (const QFileInfo& file :
             QDir(autosaveFolder()).entryInfoList({"*.toml"}, QDir::Files, QDir::Time)) {
            QLockFile owner(file.filePath() + ".lock");
            owner.setStaleLockTime(0); // Only a dead owner makes it stale.
            if (!owner.tryLock())
                continue;
            try {
                const QByteArray bytes =
                    QByteArray::fromStdString(readFile(file.filePath().toStdString(), limits::scenarioBytes));
                const QString origin =
                    QUrl::fromPercentEncoding(bytes.left(bytes.indexOf('\n')).mid(originPrefix.size()));
                const auto taken = std::make_shared<bool>(false);
                mailbox_.post(
                    [this, taken, scenario = parseScenario(viewOf(bytes)), origin, copy = file.filePath()] {
                        if (document_.isModified())
                            return;
                        *taken = true;
                        QFile::remove(path_);
                        QFile::rename(copy, path_);
                        document_.open(scenario, origin, Document::Origin::Recovered);
                        emit recovered();
                    });
                recoverBaseline(file.filePath(), taken, stop);
                return;
            } catch (const std::runtime_error& error) {
                qWarning("Autosave: left %s alone. %s", qPrintable(file.filePath()), error.what());
            }
        }
    };
    worker_.submit(job, Worker::Policy::Queue);
}

} // namespace mfg::ui

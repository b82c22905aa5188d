#include "ui/session/autosave.h"

#include "core/io/files.h"
#include "core/io/scenario_file.h"
#include "core/model/input_error.h"
#include "core/model/limits.h"

#include <QDir>
#include <QStandardPaths>
#include <QUrl>
#include <QUuid>

namespace mfg::ui {
namespace {

/// A copy is a scenario file whose first line names the file that it belongs to.
constexpr QByteArrayView originPrefix = "# Unsaved work on: ";

QString autosaveFolder() {
    QString folder = QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/autosave";
    QDir().mkpath(folder);
    return folder;
}

} // namespace

Autosave::Autosave(Document& document)
    : document_(document),
      path_(autosaveFolder() + '/' + QUuid::createUuid().toString(QUuid::Id128) + ".toml"),
      lock_(path_ + ".lock") {
    lock_.tryLock();
    delay_.setSingleShot(true);
    delay_.setInterval(500);
    connect(&delay_, &QTimer::timeout, this, &Autosave::write);
    connect(&document_, &Document::fileStateChanged, this, [this] {
        if (!delay_.isActive()) // Not restarted, so that an endless animation is saved too.
            delay_.start();
    });
}

Autosave::~Autosave() {
    worker_.finish();
    QFile::remove(path_);
}

void Autosave::write() {
    const auto job = [path = path_, scenario = document_.scenario(), origin = document_.path(),
                      modified = document_.isModified()](const std::stop_token&) {
        if (!modified) {
            QFile::remove(path);
            return;
        }
        try {
            writeFileAtomically(path, originPrefix.toByteArray().toStdString() +
                                          QUrl::toPercentEncoding(origin, "/ ").toStdString() + '\n' +
                                          formatScenario(scenario));
        } catch (const FileError& error) {
            qWarning("Autosave: %s", error.what());
        }
    };
    worker_.submit(job, Worker::Policy::Queue);
}

void Autosave::recover() {
    const auto job = [this](const std::stop_token&) {
        for (const QFileInfo& file :
             QDir(autosaveFolder()).entryInfoList({"*.toml"}, QDir::Files, QDir::Time)) {
            QLockFile owner(file.filePath() + ".lock");
            owner.setStaleLockTime(0); // Only a dead owner makes it stale.
            if (!owner.tryLock())
                continue;
            try {
                const QByteArray bytes = readFile(file.filePath(), limits::scenarioBytes);
                const QString origin =
                    QUrl::fromPercentEncoding(bytes.left(bytes.indexOf('\n')).mid(originPrefix.size()));
                mailbox_.post([this, scenario = parseScenario(bytes), origin, copy = file.filePath()] {
                    if (document_.isModified())
                        return;
                    QFile::remove(path_);
                    QFile::rename(copy, path_);
                    document_.open(scenario, origin, Document::Origin::Recovered);
                    emit recovered();
                });
                return;
            } catch (const std::runtime_error& error) {
                qWarning("Autosave: left %s alone. %s", qPrintable(file.filePath()), error.what());
            }
        }
    };
    worker_.submit(job, Worker::Policy::Queue);
}

} // namespace mfg::ui

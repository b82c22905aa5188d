#pragma once

#include "tests/support/fixtures.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QTemporaryDir>

#include <memory>

namespace mfg::test {

/// A base for tests of the command line.
class ProgramRuns {
protected:
    struct Outcome {
        int status;
        QString output;
        QString messages;
    };

    /// Runs the real program in the test's folder, with no display.
    Outcome run(const QString& arguments, const QString& locale = "C") const {
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"})
            environment.remove(name);
        environment.insert("HOME", folder_->path());
        environment.insert("LC_ALL", locale);
        environment.insert("LOCPATH", folder_->path());
        QProcess process;
        process.setProcessEnvironment(environment);
        process.setWorkingDirectory(folder_->path());
        process.start(MFG_PROGRAM, QProcess::splitCommand(arguments));
        process.waitForFinished(-1);
        return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
                process.readAllStandardOutput(), process.readAllStandardError()};
    }

    QString path(const QString& name) const { return folder_->filePath(name); }
    QJsonObject json(const QString& name) const {
        return QJsonDocument::fromJson(contentsOf(path(name))).object();
    }
    QJsonObject summary() const { return json("out/summary.json"); }
    void useFreshFolder() { folder_ = std::make_unique<QTemporaryDir>(); }

private:
    std::unique_ptr<QTemporaryDir> folder_;
};

} // namespace mfg::test

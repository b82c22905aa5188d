#pragma once

#include "ui/window/scenario_files.h"

#include <QDateTime>
#include <QLockFile>
#include <QTimer>

#include <optional>

namespace mfg::ui {

/// Keeps a copy of unsaved work on disk, with the window's views and baselines. A clean exit removes it.
/// After a crash it is found at the next start, or when its file is opened.
class Autosave : public QObject {
    Q_OBJECT
public:
    Autosave(Session& session, ScenarioFiles& files);
    ~Autosave() override;

    /// Opens the newest copy that a crashed window left. One that is older than its file is only offered.
    void recover();
    void acceptOffer();
    void discardOffer();

signals:
    /// An empty text withdraws the offer.
    void offered(const QString& text);

private:
    struct Copy {
        QString path;
        FileVersion origin;
        Scenario scenario;
        QDateTime time;
        bool isOlderThanItsFile = false;
    };

    /// The newest that no window owns: of one file, or of any.
    static std::optional<Copy> findCopy(const std::optional<QString>& origin);
    static Copy readCopy(const QString& path);
    void look(const std::optional<QString>& origin);
    void offer(const std::optional<Copy>& copy);
    void take(const Copy& copy, const FileVersion& file);
    void write();

    Session& session_;
    ScenarioFiles& files_;
    QString path_;
    QLockFile lock_; ///< Held while this window lives, so that other windows leave its copy alone.
    QTimer delay_;
    std::optional<Copy> offer_;
    Lane looking_;
    Lane writing_;
};

} // namespace mfg::ui

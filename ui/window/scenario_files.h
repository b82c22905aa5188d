#pragma once

#include "core/files/presets.h"
#include "ui/session/session.h"

#include <QWidget>

class QMenu;

#include <QFileSystemWatcher>
#include <QTimer>

namespace mfg::ui {

/// Opens and saves the window's scenario, and asks before unsaved work is lost.
class ScenarioFiles : public QObject {
    Q_OBJECT

public:
    ScenarioFiles(Session& session, QWidget& window);

    enum class Shelf { Markets, Lessons };

    /// Adds an item that opens each.
    void listPresets(QMenu& menu, Shelf shelf);

    void openPreset(const Preset& preset);
    void open(const QString& path);
    void openLink(const QString& link);
    void chooseAndOpen();
    void save(const std::function<void()>& afterwards = {});
    void saveAs(const std::function<void()>& afterwards = {});

    /// Playing with a built-in lesson is not work, so no question stands between two lessons.
    bool hasUnsavedWork() const;

    /// Calls `proceed` once the work is saved or the user has let it go.
    void whenSafeToLeave(const std::function<void()>& proceed);

    static QStringList recentFiles();
    static void remember(const QString& path);

    /// Takes what another program has saved in the open file. It can be undone.
    void reload();

signals:
    /// Whether the open file has changed on disk while there are edits here.
    void conflictChanged(bool conflict);

private:
    /// `expected` is what the file must still be, if it is there; with nothing it is replaced whatever it
    /// holds.
    void write(const QString& path, const std::optional<QByteArray>& expected,
               const std::function<void()>& afterwards);
    void askAboutOverwriting(const std::function<void()>& afterwards);
    void watch();
    void lookAtTheFile(bool reloadEvenIfEdited);
    void take(const Scenario& scenario, const FileVersion& version);

    Session& session_;
    QWidget& window_;
    QFileSystemWatcher watcher_;
    QTimer pause_;        ///< An editor saves in several moves.
    QByteArray lastSeen_; ///< The digest of the last version that was reported.
    Lane reading_;
};

} // namespace mfg::ui

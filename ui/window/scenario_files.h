#pragma once

#include "core/files/presets.h"
#include "ui/session/session.h"

#include <QWidget>

class QMenu;

namespace mfg::ui {

/// Opens and saves the window's scenario, and asks before unsaved work is lost.
class ScenarioFiles : public QObject {
    Q_OBJECT

public:
    ScenarioFiles(Session& session, QWidget& window) : session_(session), window_(window) {}

    enum class Shelf { Markets, Lessons };

    /// Adds an item that opens each.
    void listPresets(QMenu& menu, Shelf shelf);

    void openPreset(const Preset& preset);
    void open(const QString& path);
    void chooseAndOpen();
    void save(const std::function<void()>& afterwards = {});
    void saveAs(const std::function<void()>& afterwards = {});

    /// Playing with a built-in lesson is not work, so no question stands between two lessons.
    bool hasUnsavedWork() const;

    /// Calls `proceed` once the work is saved or the user has let it go.
    void whenSafeToLeave(const std::function<void()>& proceed);

    static QStringList recentFiles();
    static void remember(const QString& path);

private:
    void write(const QString& path, const std::function<void()>& afterwards);

    Session& session_;
    QWidget& window_;
};

} // namespace mfg::ui

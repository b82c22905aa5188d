#pragma once

#include "ui/window/arrangement.h"
#include "ui/window/autosave.h"
#include "ui/window/scenario_files.h"
#include "ui/window/transfers.h"

#include <QMainWindow>

class QSplitter;

namespace mfg::ui {

class EquationStrip;
class MarkdownView;

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    /// A window without memory neither reads nor writes settings and autosaves, so it always looks the same.
    enum class Memory { Remember, Forget };

    explicit MainWindow(Memory memory = Memory::Remember);
    ~MainWindow() override;

    Session& session() { return session_; }
    PaneGrid& panes() { return *panes_; }
    ScenarioFiles& files() { return files_; }
    Transfers& transfers() { return transfers_; }

    /// Opens a link or a scenario's file, and imports any other file.
    void take(const QString& source);
    /// At a page, or where it was left.
    void openManual(const QString& page = {});
    /// Reopens the work of a window that crashed, if there is any.
    void recoverUnsavedWork();

    /// What the View menu turns on and off.
    struct Options {
        bool dark = false;
        bool presenting = false;
        bool equations = true;
        bool notes = true;
    };
    const Options& options() const { return options_; }
    void setOptions(Options options);

signals:
    void optionsChanged();

protected:
    void closeEvent(QCloseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void layOut();
    void refreshTitle();
    void refreshStrips();
    void applyTheme();
    void setPresenting(bool presenting);
    void setNarrow(bool narrow);
    QByteArray wideSplit() const;
    void restoreSplit(const QByteArray& state);
    void restoreLayout();
    void saveLayout() const;

    Session session_;
    ScenarioFiles files_{session_, *this};
    std::optional<Autosave> autosave_;
    PaneGrid* panes_ = new PaneGrid(session_);
    Transfers transfers_{session_, *panes_};
    SidePanel* sidePanel_;
    Arrangement arrangement_{session_, *panes_, *sidePanel_};
    EquationStrip* equations_;
    MarkdownView* notes_;
    QSplitter* splitter_;
    QToolBar* toolBar_ = nullptr;
    QWidget* lessonButtons_ = nullptr;
    Options options_;
    QByteArray geometryBeforePresenting_;
    QByteArray splitBeforePresenting_;
    bool equationsBeforePresenting_ = true;
    bool narrow_ = false;
    QByteArray splitWhileWide_;
    bool mayClose_ = false;
};

} // namespace mfg::ui

#include "ui/window/commands.h"

#include "core/files/link.h"
#include "ui/dialogs/about_box.h"
#include "ui/dialogs/description_dialog.h"
#include "ui/dialogs/lesson_gallery.h"
#include "ui/plots/map_menu.h"
#include "ui/style/controls.h"
#include "ui/window/add_menu.h"
#include "ui/window/host.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QClipboard>
#include <QFileInfo>
#include <QMenuBar>

namespace mfg::ui {
namespace {

/// On a French keyboard the digits need Shift, so Ctrl also works with what their keys give without it.
QList<QKeySequence> keysForDigit(int digit) {
    constexpr std::array unshifted{Qt::Key_Agrave, Qt::Key_Ampersand, Qt::Key_Eacute, Qt::Key_QuoteDbl,
                                   Qt::Key_Apostrophe};
    return {Qt::CTRL | static_cast<Qt::Key>(Qt::Key_0 + digit),
            Qt::CTRL | unshifted.at(static_cast<std::size_t>(digit))};
}

class CommandBuilder {
    Q_DECLARE_TR_FUNCTIONS(Commands)

public:
    explicit CommandBuilder(MainWindow& window) : window_(window), session_(window.session()) {}

    ToolBarActions build() {
        QMenuBar& bar = *window_.menuBar();
        addFileMenu(*bar.addMenu(tr("&File")));
        addEditMenu(*bar.addMenu(tr("&Edit")));
        keepAddMenuFilled(*bar.addMenu(tr("&Add")), session_);
        addViewMenu(*bar.addMenu(tr("&View")));
        addRunMenu(*bar.addMenu(tr("&Run")));
        addLessonsMenu(*bar.addMenu(tr("&Lessons")));
        QMenu& help = *bar.addMenu(tr("&Help"));
        add(help, tr("&Manual"), {QKeySequence::HelpContents}, [&window = window_] { window.openManual(); });
        add(help, tr("&Keys and formulas"), {},
            [&window = window_] { window.openManual("quick-reference.md"); });
        add(help, tr("&About"), {}, [&window = window_] { showAbout(&window); });
        addPresentationKeys();
        onToolBar_.reset->setToolTip(tr("Go back to this market's or lesson's start. Ctrl+Z undoes it."));
        onToolBar_.pin->setToolTip(tr(
            "Keep the present market in the plots, to compare the next ones with. There is room for four."));
        onToolBar_.check->setToolTip(
            tr("Solve the market again in another way, to see how far its price can be trusted"));
        onToolBar_.exportFigures->setToolTip(tr("Save figures, animations and tables"));
        onToolBar_.lessons->setToolTip(tr("Choose a ready lesson"));
        onToolBar_.present->setToolTip(tr("Fill the screen, with large type. Esc leaves."));
        return onToolBar_;
    }

private:
    /// The window holds each action too, so that its keys work while the menus are hidden.
    QAction* add(QMenu& menu, const QString& text, const QList<QKeySequence>& keys,
                 const std::function<void()>& command) {
        QAction* action = menu.addAction(text);
        action->setShortcuts(keys);
        QObject::connect(action, &QAction::triggered, &window_, command);
        window_.addAction(action);
        return action;
    }

    QAction* addOption(QMenu& menu, const QString& text, const QList<QKeySequence>& keys,
                       bool MainWindow::Options::*option) {
        MainWindow* window = &window_;
        QAction* action = add(menu, text, keys, [window, option] {
            MainWindow::Options options = window->options();
            options.*option = !(options.*option);
            window->setOptions(options);
        });
        action->setCheckable(true);
        action->setChecked(window->options().*option);
        QObject::connect(window, &MainWindow::optionsChanged, action,
                         [=] { action->setChecked(window->options().*option); });
        return action;
    }

    void addFileMenu(QMenu& menu) {
        ScenarioFiles& files = window_.files();
        files.listPresets(*menu.addMenu(tr("Open a &preset")), ScenarioFiles::Shelf::Markets);
        add(menu, tr("&Open…"), {QKeySequence::Open}, [&files] { files.chooseAndOpen(); });
        QMenu* recent = menu.addMenu(tr("Open &recent"));
        recent->menuAction()->setVisible(!isInBrowser());
        QObject::connect(&menu, &QMenu::aboutToShow, recent, [recent, &files] {
            recent->clear();
            for (const QString& path : ScenarioFiles::recentFiles())
                recent->addAction(asMenuText(QFileInfo(path).fileName()), &files,
                                  [&files, path] { files.open(path); });
            recent->setEnabled(!recent->isEmpty());
        });
        add(menu, tr("&Save"), {QKeySequence::Save}, [&files] { files.save(); });
        if (!isInBrowser())
            add(menu, tr("Save &as…"), {tr("Ctrl+Shift+S")}, [&files] { files.saveAs(); });
        Transfers& transfers = window_.transfers();
        add(menu, tr("S&hare a link…"), {tr("Ctrl+Shift+L")}, [&transfers] { transfers.share(); });
        QObject::connect(&transfers, &Transfers::fileWanted, &files, [&files] { files.saveAs(); });
        menu.addSeparator();
        add(menu, tr("&Import a supply or a load…"), {tr("Ctrl+Shift+O")},
            [&transfers] { transfers.chooseAndImport(SeriesRole::Supply); });
        add(menu, tr("Import o&bserved prices…"), {},
            [&transfers] { transfers.chooseAndImport(SeriesRole::ObservedPrice); });
        onToolBar_.exportFigures =
            add(menu, tr("Export &figures…"), {tr("Ctrl+Shift+E")},
                [&transfers, &grid = window_.panes()] { transfers.exportPane(grid.maximised()); });
        add(menu, tr("&Export the results…"), {tr("Ctrl+E")}, [&transfers] { transfers.exportResults(); });
        add(menu, tr("Export a &worksheet…"), {}, [&transfers] { transfers.exportWorksheet(); });
        if (isInBrowser())
            return;
        menu.addSeparator();
        add(menu, tr("&Quit"), {tr("Ctrl+Q")}, [&window = window_] { window.close(); });
    }

    void addEditMenu(QMenu& menu) {
        Document& document = session_.document;
        QAction* undo = add(menu, tr("&Undo"), {tr("Ctrl+Z")}, [&document] { document.undo(); });
        QAction* redo =
            add(menu, tr("&Redo"), {tr("Ctrl+Shift+Z"), tr("Ctrl+Y")}, [&document] { document.redo(); });
        // They stay enabled outside the menu, because typing that is not yet applied can be undone too.
        QObject::connect(&menu, &QMenu::aboutToShow, &menu, [undo, redo, &document] {
            document.settle();
            const QUndoStack& history = document.history();
            undo->setText(history.canUndo() ? tr("&Undo: %1").arg(asMenuText(history.undoText()))
                                            : tr("Nothing to &undo"));
            redo->setText(history.canRedo() ? tr("&Redo: %1").arg(asMenuText(history.redoText()))
                                            : tr("Nothing to &redo"));
        });
        onToolBar_.reset =
            add(menu, tr("Re&set"), {tr("Ctrl+Shift+R")}, [&session = session_] { session.reset(); });
        menu.addSeparator();
        add(menu, tr("&Paste cells or a link…"), {tr("Ctrl+V")}, [&window = window_] {
            if (const QString text = QApplication::clipboard()->text().trimmed();
                isLink(text.left(4000).toStdString()))
                window.files().openLink(text);
            else
                window.transfers().importClipboard();
        });
        add(menu, tr("&Title, units and lesson…"), {}, [&window = window_] {
            editDescription(&window, window.session().document, window.panes().views());
        });
    }

    void addViewMenu(QMenu& menu) {
        Session& session = session_;
        PaneGrid& grid = window_.panes();
        onToolBar_.pin =
            add(menu, tr("Pin as &baseline"), {tr("Ctrl+B")}, [&session] { session.pinBaseline(); });
        add(menu, tr("&Remove the baselines"), {tr("Ctrl+Shift+B")},
            [&session] { session.view.set(&WindowState::baselines, {}); });
        menu.addSeparator();
        QMenu& maximise = *menu.addMenu(tr("&Maximise"));
        const QStringList places{tr("Top left"), tr("Top right"), tr("Bottom left"), tr("Bottom right")};
        for (int number = 0; Pane * pane : grid.panes()) {
            add(maximise, places[number], keysForDigit(number + 1),
                [&grid, pane] { grid.maximise(grid.maximised() == pane ? nullptr : pane); });
            ++number;
        }
        add(menu, tr("Reset &zoom and scales"), keysForDigit(0), [&session, &grid] {
            session.view.set(&WindowState::zoom, {});
            for (Pane* pane : grid.panes())
                pane->plot().refit();
        });
        fillMapMenu(*menu.addMenu(tr("&Heatmaps")), session.view);
        add(menu, tr("Standard &views"), {}, [&grid] {
            grid.maximise(nullptr);
            grid.setViews(overviewViews);
        });
        menu.addSeparator();
        addOption(menu, tr("&Equations"), {tr("Ctrl+M")}, &MainWindow::Options::equations);
        addOption(menu, tr("&Notes"), {}, &MainWindow::Options::notes);
        addOption(menu, tr("&Dark theme"), {tr("Ctrl+D")}, &MainWindow::Options::dark);
        onToolBar_.present = addOption(menu, tr("&Present"), {tr("F5"), tr("Shift+F5"), tr("F11")},
                                       &MainWindow::Options::presenting);
    }

    void addRunMenu(QMenu& menu) {
        Session& session = session_;
        Playback& playback = session.playback;
        add(menu, tr("Find the &price, or pause"), {tr("Ctrl+P")},
            [&playback] { playback.setPlaying(!playback.isPlaying()); });
        add(menu, tr("Step &forward"), {Qt::Key_PageDown}, [&session] { session.forward(); });
        add(menu, tr("Step &back"), {Qt::Key_PageUp}, [&session] { session.back(); });
        QAction* inside = add(menu, tr("Step &inside iterations"), {tr("Ctrl+I")},
                              [&playback] { playback.setInside(!playback.isInside()); });
        inside->setCheckable(true);
        QObject::connect(&playback, &Playback::changed, inside,
                         [inside, &playback] { inside->setChecked(playback.isInside()); });
        QAction* stepwise = add(menu, tr("Step by step after every &edit"), {tr("Ctrl+Shift+P")},
                                [&playback] { playback.setStepByStep(!playback.isStepByStep()); });
        stepwise->setCheckable(true);
        QObject::connect(&playback, &Playback::changed, stepwise,
                         [stepwise, &playback] { stepwise->setChecked(playback.isStepByStep()); });
        menu.addSeparator();
        // A browser keeps Ctrl+T for a new tab.
        add(menu, tr("Play or pause &time"), {isInBrowser() ? tr("Alt+T") : tr("Ctrl+T")},
            [&session] { session.view.setPlayingTime(!session.view.isPlayingTime()); });
        menu.addSeparator();
        onToolBar_.check =
            add(menu, tr("&Check this answer"), {tr("Ctrl+K")}, [&session] { session.checkAnswer(); });
        add(menu, tr("Study the acc&uracy"), {}, [&grid = window_.panes()] {
            grid.maximise(nullptr);
            grid.panes()[2]->setView(View::ErrorByStep);
            grid.panes()[3]->setView(View::ErrorByTime);
        });
        add(menu, tr("S&weep a parameter…"), {}, [&window = window_] { window.transfers().sweep(); });
        add(menu, tr("Fit to the &observed price…"), {}, [&window = window_] { window.transfers().fit(); });
        add(menu, tr("&Stop solving"), {tr("Ctrl+.")}, [&session] { session.stop(); });
        add(menu, tr("Solve &again"), {tr("Ctrl+R")}, [&session] { session.solveAgain(); });
    }

    void addLessonsMenu(QMenu& menu) {
        onToolBar_.lessons = add(menu, tr("&Gallery…"), {tr("Ctrl+L")}, [&window = window_] {
            auto* gallery = new LessonGallery(&window, builtInLessonOf(window.session().document.scenario()));
            QObject::connect(gallery, &LessonGallery::chosen, &window,
                             [&window](const Preset* lesson) { window.files().openPreset(*lesson); });
            QObject::connect(gallery, &LessonGallery::fileChosen, &window,
                             [&window](const QString& path) { window.files().open(path); });
            gallery->open();
        });
        QObject::connect(&session_.lesson, &LessonRun::finished, &window_,
                         [&window = window_, gallery = onToolBar_.lessons] {
                             const Preset* present = builtInLessonOf(window.session().document.scenario());
                             if (const Preset* next = present ? lessonAfter(*present) : nullptr)
                                 window.files().openPreset(*next);
                             else if (!QApplication::activeModalWidget())
                                 gallery->trigger();
                         });
        window_.files().listPresets(*menu.addMenu(tr("Open a &lesson")), ScenarioFiles::Shelf::Lessons);
        menu.addSeparator();
        Session& session = session_;
        menu.setToolTipsVisible(true);
        for (const ExperimentInfo& info : allExperiments()) {
            const Experiment experiment = info.experiment;
            QAction* action = menu.addAction('&' + titleOf(experiment));
            action->setCheckable(true);
            action->setToolTip(tr(info.meaning));
            const auto refresh = [=, &session] {
                action->setChecked(isSetUp(session.document.scenario(), experiment));
            };
            QObject::connect(&session.document, &Document::changed, action, refresh);
            QObject::connect(action, &QAction::triggered, action, [=, &session](bool on) {
                session.setExperiment(experiment, on);
                refresh();
            });
        }
    }

    /// Clickers send Page Down and Page Up, or Right and Left.
    void addPresentationKeys() {
        MainWindow* window = &window_;
        const auto addKey = [window](Qt::Key key, const std::function<void()>& command) {
            auto* action = new QAction(window);
            action->setShortcut(key);
            action->setEnabled(false);
            QObject::connect(action, &QAction::triggered, window, command);
            QObject::connect(window, &MainWindow::optionsChanged, action,
                             [=] { action->setEnabled(window->options().presenting); });
            window->addAction(action);
        };
        addKey(Qt::Key_Right, [window] { window->session().forward(); });
        addKey(Qt::Key_Left, [window] { window->session().back(); });
        addKey(Qt::Key_Escape, [present = onToolBar_.present] { present->trigger(); });
    }

    MainWindow& window_;
    Session& session_;
    ToolBarActions onToolBar_;
};

} // namespace

ToolBarActions installCommands(MainWindow& window) {
    return CommandBuilder(window).build();
}

} // namespace mfg::ui

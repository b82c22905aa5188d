#include "ui/window/main_window.h"

#include "core/files/link.h"
#include "ui/dialogs/manual.h"
#include "ui/panels/baseline_strip.h"
#include "ui/panels/equation_strip.h"
#include "ui/panels/experiment_strips.h"
#include "ui/panels/fact_strips.h"
#include "ui/panels/iteration_bar.h"
#include "ui/panels/lesson_faults_strip.h"
#include "ui/panels/lesson_text.h"
#include "ui/panels/markdown_view.h"
#include "ui/panels/measure_panels.h"
#include "ui/panels/message_line.h"
#include "ui/panels/news_panels.h"
#include "ui/panels/side_panel.h"
#include "ui/style/controls.h"
#include "ui/window/commands.h"
#include "ui/window/file_strips.h"
#include "ui/window/host.h"
#include "ui/window/observed_strip.h"

#include <QApplication>
#include <QBoxLayout>
#include <QCloseEvent>
#include <QDialog>
#include <QFileInfo>
#include <QMenuBar>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QSplitter>
#include <QToolBar>

namespace mfg::ui {
namespace {

QWidget* stacked(std::initializer_list<QWidget*> widgets, const QWidget* growing) {
    auto* stack = new QWidget;
    auto* layout = new QVBoxLayout(stack);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (QWidget* widget : widgets)
        if (widget)
            layout->addWidget(widget, widget == growing ? 1 : 0);
    return stack;
}

QWidget* horizontalRule() {
    auto* rule = new QWidget;
    rule->setObjectName("rule");
    rule->setFixedHeight(1);
    return rule;
}

/// A file's path or a link; empty for anything else.
QString droppedSource(const QMimeData& data) {
    const QUrl first = data.urls().value(0);
    return isLink(first.toString().toStdString()) ? first.toString() : first.toLocalFile();
}

} // namespace

MainWindow::MainWindow(Memory memory)
    : sidePanel_(new SidePanel(session_)), equations_(new EquationStrip),
      notes_(new MarkdownView(tr("Notes"), 6.5)), splitter_(new QSplitter) {
    const ToolBarActions actions = installCommands(*this);
    toolBar_ = buildToolBar(*this, actions);
    lessonButtons_ = buildLessonButtons(actions);
    if (memory == Memory::Remember)
        autosave_.emplace(session_, files_);
    layOut();
    setAcceptDrops(true);
    setMinimumSize(em(24), em(24)); // In place of what the wide layout would ask for.

    setContextMenuPolicy(Qt::NoContextMenu);
    resize(QSize(1440, 860).boundedTo(screen()->availableSize() * 0.9));
    if (memory == Memory::Remember && width() < 1440) // A projector has no room to spare.
        setWindowState(Qt::WindowMaximized);
    connect(&session_.document, &Document::fileStateChanged, this, &MainWindow::refreshTitle);
    connect(&session_.document, &Document::changed, this, &MainWindow::refreshStrips);
    connect(&session_.document, &Document::changed, this, [this, title = std::string()]() mutable {
        if (const std::string& now = session_.document.scenario().title; std::exchange(title, now) != now)
            fitToolBar(*toolBar_, narrow_, width());
    });
    connect(&session_.document, &Document::opened, this, &MainWindow::applyTheme);
    connect(&session_.document, &Document::opened, this, [this] {
        if (session_.lesson.isOpen()) // So that the arrow keys run it.
            panes_->setFocus();
    });
    connect(&session_, &Session::pageWanted, this, &MainWindow::openManual);
    keepShowing(*notes_, session_, [this] { return session_.document.scenario().notes; });
    connect(panes_, &PaneGrid::exportRequested, &transfers_, &Transfers::exportPane);
    if (memory == Memory::Remember) {
        restoreLayout();
        connect(this, &MainWindow::optionsChanged, this, &MainWindow::saveLayout);
    }
    panes_->setFocusPolicy(Qt::ClickFocus);
    panes_->setFocus(); // Not a formula, where a stray key would break the market.
}

// Widgets refer to the session, which as a member would go before them.
MainWindow::~MainWindow() {
    session_.document.blockSignals(true);
    while (const auto* dialog = findChild<QDialog*>({}, Qt::FindDirectChildrenOnly))
        delete dialog;
    delete centralWidget();
    delete toolBar_;
}

void MainWindow::layOut() {
    splitter_->addWidget(stacked({sidePanel_, lessonButtons_}, sidePanel_));
    splitter_->addWidget(stacked({notes_, equations_, horizontalRule(), panes_}, panes_));
    splitter_->setStretchFactor(1, 1);
    splitter_->setCollapsible(1, false);
    splitter_->setHandleWidth(1);
    QWidget* footer = stacked(
        {autosave_ ? makeRecoveryStrip(*autosave_) : nullptr, makeConflictStrip(files_),
         makeLessonFaultsStrip(session_), makeMeasuresStrip(session_), makeBaselineStrip(session_),
         makeBillStrip(session_), makeCheckStrip(session_), makeAuctionStrip(session_),
         makeAgentsStrip(session_), makeRandomSupplyStrip(session_), makeNewsStrip(session_),
         makeObservedStrip(session_, transfers_), new MessageLine(session_), new IterationBar(session_)},
        nullptr);
    footer->setObjectName("footer");
    setCentralWidget(stacked({splitter_, horizontalRule(), footer}, splitter_));
}

void MainWindow::openManual(const QString& page) {
    showManual(this, page, [this](const Preset& preset) {
        files_.openPreset(preset);
        activateWindow();
        session_.say(tr("F1 brings the page back."), Tone::Plain);
    });
}

void MainWindow::recoverUnsavedWork() {
    if (autosave_)
        autosave_->recover();
}

void MainWindow::refreshTitle() {
    const Document& document = session_.document;
    QString name = document.path().isEmpty() ? QString::fromStdString(excerpt(document.scenario().title))
                                             : QFileInfo(document.path()).fileName();
    name = name.simplified().replace("[*]", "[*][*]");
    setWindowTitle(tr("%1[*] — MFG Price Explorer").arg(name.isEmpty() ? tr("Untitled") : name));
    setWindowModified(document.isModified());
}

void MainWindow::refreshStrips() {
    const std::string& notes = session_.document.scenario().notes;

    notes_->setVisible(options_.notes && !options_.presenting && !narrow_ && !notes.empty());
    lessonButtons_->setVisible(options_.presenting);
    equations_->setVisible(options_.equations && !narrow_);
    equations_->follow(session_.document.scenario());
}

void MainWindow::setOptions(Options options) {
    const Options before = std::exchange(options_, options);
    if (options.presenting && !before.presenting) {
        geometryBeforePresenting_ = saveGeometry();
        splitBeforePresenting_ = wideSplit();
        equationsBeforePresenting_ = std::exchange(options_.equations, false); // The plots need their room.
    } else if (before.presenting && !options.presenting) {
        options_.equations = equationsBeforePresenting_;
    }
    applyTheme();
    refreshStrips();
    if (options.presenting != before.presenting)
        setPresenting(options.presenting);
    emit optionsChanged();
}

// A presentation's text is as large as the projector's size allows.
void MainWindow::applyTheme() {
    const double textScale =
        options_.presenting ? std::clamp(std::floor(std::min(width() / 91.1, height() / 51.2)) / 10, 1.0, 1.8)
                            : 1;
    if (const Theme theme{options_.dark, options_.presenting, textScale}; theme != Appearance::theme()) {
        Appearance::instance().apply(theme);
        sidePanel_->updateGeometry();
    }
    if (options_.presenting && !narrow_) {
        const Scenario& scenario = session_.document.scenario();
        const bool wanted =
            scenario.lesson.hasText() || std::ranges::any_of(scenario.parameters, &Parameter::present);
        const int panelWidth = wanted ? sidePanel_->sizeHint().width() : 0;
        splitter_->setSizes({panelWidth, width() - panelWidth});
    }
}

QByteArray MainWindow::wideSplit() const {
    return narrow_ ? splitWhileWide_ : splitter_->saveState();
}

void MainWindow::restoreSplit(const QByteArray& state) {
    if (narrow_)
        splitWhileWide_ = state;
    else
        splitter_->restoreState(state);
}

// A narrow window has the plots above the lesson and its sliders, and leaves the rest to the menus.
void MainWindow::setNarrow(bool narrow) {
    splitWhileWide_ = wideSplit();
    narrow_ = narrow;
    splitter_->insertWidget(0, splitter_->widget(1));
    splitter_->setOrientation(narrow ? Qt::Vertical : Qt::Horizontal);
    splitter_->setHandleWidth(narrow ? 5 : 1);
    splitter_->setStretchFactor(0, narrow ? 1 : 0);
    splitter_->setStretchFactor(1, 1);
    if (narrow)
        splitter_->setSizes({height(), height()});
    else
        splitter_->restoreState(splitWhileWide_);
    panes_->setNarrow(narrow);
    sidePanel_->refresh();
    refreshStrips();
}

void MainWindow::resizeEvent(QResizeEvent* /*event*/) {
    if (isNarrow(*this) != narrow_)
        setNarrow(!narrow_);
    fitToolBar(*toolBar_, narrow_, width());
    if (options_.presenting)
        QTimer::singleShot(0, this, &MainWindow::applyTheme);
}

// Outside a presentation the arrows come here only if no control has a use for them.
void MainWindow::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Right)
        session_.forward();
    else if (event->key() == Qt::Key_Left)
        session_.back();
    else
        QMainWindow::keyPressEvent(event);
}

void MainWindow::setPresenting(bool presenting) {
    menuBar()->setVisible(!presenting);
    toolBar_->setVisible(!presenting);
    if (presenting) {
        fillScreen(*this, true);
        panes_->setFocus();
        session_.say(tr("→ and ←, or a clicker, step forward and back. Esc leaves the presentation."),
                     Tone::Plain);
    } else {
        fillScreen(*this, false);
        if (!isInBrowser())
            restoreGeometry(geometryBeforePresenting_);
        restoreSplit(splitBeforePresenting_);
        session_.say({}, Tone::Plain);
    }
}

void MainWindow::restoreLayout() {
    const QSettings settings;
    if (!isInBrowser())
        restoreGeometry(settings.value("window/geometry").toByteArray());
    restoreSplit(settings.value("window/split").toByteArray());
    arrangement_.restore();
    setOptions({.dark = settings.value("window/dark", false).toBool(),
                .equations = settings.value("window/equations", true).toBool(),
                .notes = settings.value("window/notes", true).toBool()});
}

void MainWindow::saveLayout() const {
    QSettings settings;
    settings.setValue("window/geometry", options_.presenting ? geometryBeforePresenting_ : saveGeometry());
    settings.setValue("window/split", options_.presenting ? splitBeforePresenting_ : wideSplit());
    arrangement_.save();
    settings.setValue("window/dark", options_.dark);
    settings.setValue("window/equations",
                      options_.presenting ? equationsBeforePresenting_ : options_.equations);
    settings.setValue("window/notes", options_.notes);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    session_.document.settle();
    if (!mayClose_ && files_.hasUnsavedWork()) {
        event->ignore();
        files_.whenSafeToLeave([this] {
            mayClose_ = true;
            close();
        });
        return;
    }
    session_.runner.stop();
    if (autosave_)
        saveLayout();
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!droppedSource(*event->mimeData()).isEmpty())
        event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    take(droppedSource(*event->mimeData()));
    event->acceptProposedAction();
}

void MainWindow::take(const QString& source) {
    if (isLink(source.toStdString()))
        files_.openLink(source);
    else if (source.endsWith(".toml", Qt::CaseInsensitive))
        files_.open(source);
    else
        transfers_.importFile(source);
}

} // namespace mfg::ui

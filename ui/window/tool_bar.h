#pragma once

class QAction;
class QToolBar;
class QWidget;

namespace mfg::ui {

class MainWindow;

struct ToolBarActions {
    QAction* reset = nullptr;
    QAction* pin = nullptr;
    QAction* check = nullptr;
    QAction* exportFigures = nullptr;
    QAction* lessons = nullptr;
    QAction* present = nullptr;
};

QToolBar* buildToolBar(MainWindow& window, const ToolBarActions& actions);

/// A narrow one keeps only the market, Reset and Lessons. Any other gives up words to fit within `width`.
void fitToolBar(QToolBar& bar, bool narrow, int width);
/// What lessons ask for from the toolbar, for a presentation, which has none.
QWidget* buildLessonButtons(const ToolBarActions& actions);

} // namespace mfg::ui

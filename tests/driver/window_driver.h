#pragma once

#include "ui/window/main_window.h"

#include <QAbstractButton>
#include <QApplication>
#include <QLineEdit>
#include <QSlider>
#include <QTemporaryDir>

namespace mfg::test {

/// Gives the program a home of its own, and no need of a display. Make one before the application.
class Sandbox {
public:
    Sandbox();
    ~Sandbox();

private:
    QTemporaryDir home_;
    QString data_;
};

/// A shown main window, worked as a user would: by mouse and key events on visible controls.
class WindowDriver {
public:
    explicit WindowDriver(const Scenario& scenario = presets().front().scenario,
                          ui::MainWindow::Memory memory = ui::MainWindow::Memory::Forget);
    ~WindowDriver();

    ui::MainWindow window;

    ui::Session& session() { return window.session(); }
    const Scenario& scenario() { return session().document.scenario(); }
    const ui::Frame& frame() { return *session().runner.frame(); }
    double parameter(const char* name) { return scenario().findParameter(name)->value.value(); }

    ui::Pane& pane(int index) { return *window.panes().panes().at(static_cast<std::size_t>(index)); }
    ui::InteractivePlot& plot(int index) { return pane(index).plot(); }
    Series plotted(int index, const QString& curve);
    QPoint pixelOf(int index, double x, double y) {
        return plot(index).plotGeometry().toPixel(x, y).toPoint();
    }

    /// The visible control with that accessible or object name, or null.
    QWidget* find(const QString& name, const QMetaObject& type, const QWidget* within = nullptr);
    QAbstractButton& button(const QString& name, const QWidget* within = nullptr);
    QLineEdit& editor(const QString& name);
    QSlider& slider(const QString& name);
    QString label(const QString& name);

    void click(const QString& name, const QWidget* within = nullptr);
    void chooseFromMenu(const QString& buttonName, const QString& item, const QWidget* within = nullptr);
    void chooseView(int index, View view);
    void chooseFromMenuBar(const QString& menu, const QString& item);
    void type(const QString& editorName, const QString& text, bool enter = true);
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});

    /// Types a path into the file dialog that is open and accepts it.
    void answerFileDialog(const QString& path);

    /// Picks an item of a combo box with the arrow keys.
    void choose(const QString& boxName, const QString& item);
    void drop(const QString& path);

    void activate();

    /// Waits until the solver and the file tasks are idle and the picture is the one asked for.
    void settle();

    /// The same, and for the analyses that the panes show.
    void settleAnalyses();

    static void moveMouse(QWidget& widget, QPoint position, Qt::MouseButtons held = {});
    static void drag(QWidget& widget, const QList<QPoint>& points);
    static void turnWheel(QWidget& widget, QPoint position, int notches);
    static QPoint along(const QWidget& slider, double share);
};

/// Runs the event loop until the condition holds; aborts the test program after two minutes.
void waitUntil(const std::function<bool()>& condition);

} // namespace mfg::test

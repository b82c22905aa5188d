#include "tests/driver/window_driver.h"

#include "ui/dialogs/task_dialog.h"

#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QMenu>
#include <QMenuBar>
#include <QMimeData>
#include <QSettings>
#include <QStandardPaths>
#include <QTest>

namespace mfg::test {
namespace {

template <class Widget>
Widget& required(QWidget* widget, const QString& name) {
    if (!widget)
        qFatal("No visible control is called %s", qPrintable(name));
    return *qobject_cast<Widget*>(widget);
}

void dropPlatformChatter(QtMsgType /*type*/, const QMessageLogContext& /*context*/, const QString& message) {
    if (!message.startsWith("This plugin does not support"))
        fprintf(stderr, "%s\n", qPrintable(message)); // NOLINT(cert-err33-c): nowhere left to report to
}

} // namespace

Sandbox::Sandbox() {
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"})
        qputenv(variable, home_.path().toUtf8());
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"))
        qputenv("QT_QPA_PLATFORM", "offscreen");
    qInstallMessageHandler(dropPlatformChatter);
    // Windows and macOS ignore those variables.
    QSettings::setDefaultFormat(QSettings::IniFormat);
    QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, home_.path());
    QCoreApplication::setOrganizationName("mfg-tests-" + QFileInfo(home_.path()).fileName());
    data_ = QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + '/' +
            QCoreApplication::organizationName();
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
}

Sandbox::~Sandbox() {
    QDir(data_).removeRecursively();
}

void waitUntil(const std::function<bool()>& condition) {
    const QDeadlineTimer deadline(120'000);
    QTimer heartbeat; // Wakes the loop even if nothing else does.
    heartbeat.start(5);
    while (!condition()) {
        if (deadline.hasExpired())
            qFatal("The window never reached the expected state");
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

WindowDriver::WindowDriver(const Scenario& scenario, ui::MainWindow::Memory memory) : window(memory) {
    if (memory == ui::MainWindow::Memory::Forget)
        window.resize(1280, 720);
    session().document.open(scenario, {});
    window.show();
    // Menus ignore a click unless the pointer has come from somewhere.
    QTest::mouseMove(window.windowHandle(), {window.width() - 1, 1});
    activate();
    settle();
}

WindowDriver::~WindowDriver() {
    window.setOptions({});
}

void WindowDriver::activate() {
    window.activateWindow();
    waitUntil([this] { return QApplication::activeWindow() == &window; });
}

void WindowDriver::settle() {
    waitUntil([this] {
        const ui::FramePtr& shown = session().runner.frame();
        return !session().runner.isBusy() && !session().tasks.isBusy() &&
               !session().isCompletingBaselines() &&
               std::ranges::none_of(window.findChildren<ui::TaskDialog*>(), &ui::TaskDialog::isBusy) &&
               (!shown || shown->position == session().playback.position());
    });
    QApplication::processEvents();
    QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

void WindowDriver::settleAnalyses() {
    settle();
    waitUntil([this] { return !session().analyses.isBusy(); });
}

Series WindowDriver::plotted(int index, const QString& curve) {
    const ui::Curve* found = plot(index).chart().curve(curve);
    return found ? found->y : Series();
}

QWidget* WindowDriver::find(const QString& name, const QMetaObject& type, const QWidget* within) {
    for (QWidget* widget : (within ? within : &window)->findChildren<QWidget*>())
        if (widget->isVisible() && type.cast(widget) &&
            (widget->accessibleName() == name || widget->objectName() == name))
            return widget;
    return nullptr;
}

QAbstractButton& WindowDriver::button(const QString& name, const QWidget* within) {
    return required<QAbstractButton>(find(name, QAbstractButton::staticMetaObject, within), name);
}

QLineEdit& WindowDriver::editor(const QString& name) {
    return required<QLineEdit>(find(name, QLineEdit::staticMetaObject), name);
}

QSlider& WindowDriver::slider(const QString& name) {
    return required<QSlider>(find(name, QSlider::staticMetaObject), name);
}

QString WindowDriver::label(const QString& name) {
    return required<QLabel>(find(name, QLabel::staticMetaObject), name).text();
}

void WindowDriver::click(const QString& name, const QWidget* within) {
    QTest::mouseClick(&button(name, within), Qt::LeftButton);
    settle();
}

void WindowDriver::chooseFromMenu(const QString& buttonName, const QString& item, const QWidget* within) {
    // The click does not return until the menu has closed.
    QTimer::singleShot(0, [item] {
        auto& menu = required<QMenu>(QApplication::activePopupWidget(), item);
        for (QAction* action : menu.actions())
            if (action->text().remove('&') == item)
                return QTest::mouseClick(&menu, Qt::LeftButton, {}, menu.actionGeometry(action).center());
        qFatal("The menu has no item %s", qPrintable(item));
    });
    click(buttonName, within);
    if (!QApplication::activeModalWidget())
        activate();
}

void WindowDriver::chooseFromMenuBar(const QString& menu, const QString& item) {
    const auto clickOn = [](auto& holder, const QString& text) {
        for (QAction* action : holder.actions())
            if (action->text().remove('&') == text)
                return QTest::mouseClick(&holder, Qt::LeftButton, {}, holder.actionGeometry(action).center());
        qFatal("There is no menu item %s", qPrintable(text));
    };
    clickOn(*window.menuBar(), menu);
    clickOn(required<QMenu>(QApplication::activePopupWidget(), menu), item);
    settle();
    if (!QApplication::activeModalWidget())
        activate();
}

void WindowDriver::chooseView(int index, View view) {
    chooseFromMenu("Choose the view", ui::titleOf(view), &pane(index));
}

void WindowDriver::type(const QString& editorName, const QString& text, bool enter) {
    QLineEdit& field = editor(editorName);
    field.setFocus();
    QTest::keyClick(&field, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(&field, text);
    if (enter) {
        QTest::keyClick(&field, Qt::Key_Return);
        settle();
    }
}

void WindowDriver::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    QTest::keyClick(QApplication::focusWidget() ? QApplication::focusWidget() : &window, key, modifiers);
    settle();
}

void WindowDriver::answerFileDialog(const QString& path) {
    auto& dialog =
        required<QFileDialog>(qobject_cast<QFileDialog*>(QApplication::activeModalWidget()), "file dialog");
    auto* name = dialog.findChild<QLineEdit*>("fileNameEdit");
    name->setText(path);
    QTest::keyClick(name, Qt::Key_Return);
    settle();
    if (window.isVisible() && !QApplication::activeModalWidget())
        activate();
}

void WindowDriver::choose(const QString& boxName, const QString& item) {
    auto& box = required<QComboBox>(find(boxName, QComboBox::staticMetaObject), boxName);
    const int wanted = box.findText(item, Qt::MatchStartsWith);
    if (wanted < 0)
        qFatal("%s has no item %s", qPrintable(boxName), qPrintable(item));
    while (box.currentIndex() != wanted)
        QTest::keyClick(&box, box.currentIndex() < wanted ? Qt::Key_Down : Qt::Key_Up);
    settle();
}

void WindowDriver::drop(const QString& path) {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(path)});
    using Place = std::conditional_t<(QT_VERSION >= QT_VERSION_CHECK(6, 12, 0)), QPointF, QPoint>;
    QDragEnterEvent enter(Place(600, 300), Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(&window, &enter);
    QDropEvent release({600, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(&window, &release);
    settle();
}

void WindowDriver::moveMouse(QWidget& widget, QPoint position, Qt::MouseButtons held) {
    QMouseEvent event(QEvent::MouseMove, position, widget.mapToGlobal(position), Qt::NoButton, held, {});
    QApplication::sendEvent(&widget, &event);
}

void WindowDriver::drag(QWidget& widget, const QList<QPoint>& points) {
    QTest::mousePress(&widget, Qt::LeftButton, {}, points.front());
    for (const QPoint point : points) {
        moveMouse(widget, point, Qt::LeftButton);
        QApplication::processEvents();
    }
    QTest::mouseRelease(&widget, Qt::LeftButton, {}, points.back());
}

void WindowDriver::turnWheel(QWidget& widget, QPoint position, int notches) {
    QWheelEvent event(position, widget.mapToGlobal(position), {}, {0, 120 * notches}, Qt::NoButton, {},
                      Qt::NoScrollPhase, false);
    QApplication::sendEvent(&widget, &event);
}

QPoint WindowDriver::along(const QWidget& slider, double share) {
    return {qRound(1 + share * (slider.width() - 3)), slider.height() / 2};
}

} // namespace mfg::test

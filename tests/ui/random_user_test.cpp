#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QDialog>
#include <QLineEdit>
#include <QMenu>
#include <QMenuBar>
#include <QSlider>
#include <QToolButton>

namespace mfg::test {

class RandomUserTest : public QObject {
    Q_OBJECT

    template <class Item>
    Item pick(const QList<Item>& items) {
        return items.at(dice_.below(static_cast<int>(items.size())));
    }

    template <class Widget>
    Widget* pickVisible(const QWidget& window) {
        QList<Widget*> widgets = window.findChildren<Widget*>();
        widgets.removeIf([](const QWidget* widget) { return !widget->isVisible(); });
        return widgets.isEmpty() ? nullptr : pick(widgets);
    }

    QPoint pointIn(const QWidget& widget) {
        return {dice_.below(widget.width() + 20) - 10, dice_.below(widget.height() + 20) - 10};
    }

    void pressAButton(QAbstractButton& button) {
        const auto* tool = qobject_cast<QToolButton*>(&button);
        if (!tool || !tool->menu()) {
            QTest::mouseClick(&button, Qt::LeftButton);
        } else if (button.accessibleName() != "Choose a market" || dice_.below(4) == 0) {
            emit tool->menu()->aboutToShow(); // Some are filled only then.
            pick(tool->menu()->actions())->trigger();
        }
    }

    void typeSomething(QLineEdit& editor) {
        const QStringList numbers{"0", "1", "2", "0,5", "-1", "7", "30", "1e-3", "1e70", "", "abc"};
        const QStringList formulas{"x^2",  "abs(x)", "a^4",   "sin(9t)",     "k*x", "1/x",   "(",
                                   "-x^2", "0<x<1",  "1e9*x", "cos(5x + t)", "<b>", "exp(a)"};
        editor.setFocus();
        editor.selectAll();
        QTest::keyClicks(&editor,
                         pick(editor.objectName().isEmpty() || dice_.below(4) == 0 ? numbers : formulas));
        if (dice_.below(4) > 0)
            QTest::keyClick(&editor, Qt::Key_Return);
    }

    void pressAKey(WindowDriver& ui) {
        const QList<Qt::Key> plain{Qt::Key_PageDown, Qt::Key_PageDown, Qt::Key_PageUp, Qt::Key_Tab,
                                   Qt::Key_Left,     Qt::Key_Up,       Qt::Key_Return, Qt::Key_Escape,
                                   Qt::Key_Plus,     Qt::Key_F5};
        const QList<Qt::Key> withControl{Qt::Key_Z, Qt::Key_Z, Qt::Key_Z,      Qt::Key_Y,
                                         Qt::Key_B, Qt::Key_I, Qt::Key_P,      Qt::Key_T,
                                         Qt::Key_0, Qt::Key_2, Qt::Key_Period, Qt::Key_D};
        QWidget* target = QApplication::focusWidget() ? QApplication::focusWidget() : &ui.window;
        if (dice_.below(2) == 0)
            QTest::keyClick(target, pick(plain));
        else
            QTest::keyClick(target, pick(withControl), Qt::ControlModifier);
    }

    static QList<QAction*> experimentsMenuOf(const QMainWindow& window) {
        for (const QAction* menu : window.menuBar()->actions())
            if (menu->text() == "&Lessons")
                return menu->menu()->actions().last(std::ssize(allExperiments()));
        return {};
    }

    void act(WindowDriver& ui) {
        auto* plot = pickVisible<ui::InteractivePlot>(ui.window);
        auto* slider = pickVisible<QSlider>(ui.window);
        auto* editor = pickVisible<QLineEdit>(ui.window);
        auto* choice = pickVisible<QComboBox>(ui.window);
        const int roll = dice_.below(20);
        if (roll < 3)
            WindowDriver::drag(*slider,
                               {WindowDriver::along(*slider, dice_.uniform(0, 1)), pointIn(*slider)});
        else if (roll < 5)
            WindowDriver::drag(*plot, dice_.below(3) == 0
                                          ? QList{pointIn(*plot)}
                                          : QList{pointIn(*plot), pointIn(*plot), pointIn(*plot)});
        else if (roll < 6)
            WindowDriver::moveMouse(*plot, pointIn(*plot));
        else if (roll < 7)
            WindowDriver::turnWheel(*plot, pointIn(*plot), dice_.below(21) - 8);
        else if (roll < 9 && editor)
            typeSomething(*editor);
        else if (roll < 10 && choice)
            QTest::keyClick(choice, dice_.below(2) == 0 ? Qt::Key_Up : Qt::Key_Down);
        else if (roll == 10)
            pick(experimentsMenuOf(ui.window))->trigger();
        else if (roll < 15)
            pressAButton(*pickVisible<QAbstractButton>(ui.window));
        else
            pressAKey(ui);
    }

    static void dismissDialogs(WindowDriver& ui) {
        while (QWidget* popup = QApplication::activePopupWidget())
            popup->close();
        while (auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget()))
            dialog->reject();
        QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        ui.activate();
    }

    /// Random edits can make a market with no equilibrium, which is searched for minutes under a sanitizer.
    static void awaitOrStopTheSolve(WindowDriver& ui) {
        const QDeadlineTimer patience(2000);
        waitUntil([&] {
            if (patience.hasExpired())
                QTest::keyClick(&ui.window, Qt::Key_Period, Qt::ControlModifier);
            return ui.session().runner.state() != ui::SolveRunner::State::Solving;
        });
    }

    static bool isDrawable(const ui::Chart& chart) {
        const auto proper = [](Interval range) { return std::isfinite(range.width()) && range.width() > 0; };
        return proper(chart.x.range) && proper(chart.y.range) &&
               (!chart.heatmap || proper(chart.heatmap->scale.range)) &&
               std::ranges::all_of(chart.curves, [](const ui::Curve& curve) {
                   return curve.x.allFinite() && curve.y.allFinite();
               });
    }

    Dice dice_{static_cast<unsigned>(sizeFromEnvironment("MFG_SEED", 1))};

private slots:
    void randomActionsLeaveAnHonestPicture() {
        WindowDriver ui;
        int checked = 0;
        for (int n = 0, count = sizeFromEnvironment("MFG_RANDOM_ACTIONS", 600); n < count; ++n) {
            // A fresh start now and then, or most of the run would be spent on a broken market.
            if (n % 40 == 0)
                ui.session().document.open(
                    scenarioWith(
                        QString::fromStdString(pick(QList<Preset>(presets().begin(), presets().end())).name),
                        {"solver.space_steps=60", "solver.time_steps=16", "solver.max_iterations=60"}),
                    {});
            act(ui);
            QApplication::processEvents();
            dismissDialogs(ui);
            for (int pane = 0; pane < 4; ++pane)
                QVERIFY2(isDrawable(ui.plot(pane).chart()),
                         qPrintable(QString("action %1, %2").arg(n).arg(ui.plot(pane).chart().title)));
            if (n % 10 != 9)
                continue;
            ui.session().document.settle();
            awaitOrStopTheSolve(ui);
            QVERIFY(!ui.session().document.inGesture());
            QVERIFY(ui.session().isOutOfDate() || ui.frame().scenario == ui.scenario());
            checked += ui.session().isSettled() ? 1 : 0;
        }
        QVERIFY(checked > 0);
    }
};

MFG_TEST(RandomUserTest)

} // namespace mfg::test

#include "random_user_test.moc"

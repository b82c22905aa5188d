#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QAbstractButton>
#include <QAccessible>
#include <QLabel>
#include <QScrollArea>
#include <QScrollBar>
#include <QSlider>

namespace mfg::test {

class RoomsTest : public QObject {
    Q_OBJECT

    static QString heard(QWidget* widget, QAccessible::Text part) {
        return QAccessible::queryAccessibleInterface(widget)->text(part);
    }

private slots:
    // The last is 1366 × 768 at a scaling of 150%.
    void everyLessonFitsSmallScreens() {
        WindowDriver ui;
        for (const bool presenting : {true, false}) {
            for (const QSize screen : {QSize(1024, 768), QSize(911, 512)}) {
                for (const char* lesson : {"merit-order", "harvest", "n-agents", "clearing", "fit"}) {
                    ui.session().document.open(scenarioWith(lesson), {});
                    ui.window.setOptions({.presenting = presenting});
                    ui.window.showNormal();
                    const QSize room =
                        presenting ? screen : screen - QSize(0, 50); // A title bar and a task bar.
                    ui.window.resize(room);
                    for (int beat = 0; beat < 2; ++beat)
                        ui.press(Qt::Key_PageDown);
                    ui.window.resize(room);
                    ui.settle();
                    QVERIFY2(ui.window.size() == room, qPrintable(QString("%1 needs %2 × %3")
                                                                      .arg(lesson)
                                                                      .arg(ui.window.width())
                                                                      .arg(ui.window.height())));
                    if (!presenting)
                        QTRY_VERIFY2(ui.find("Present", QAbstractButton::staticMetaObject), lesson);
                }
            }
        }
    }

    void thePanelStaysOneScreenLongAsThingsAreAdded() {
        WindowDriver ui;
        for (const Addition addition :
             {Addition::Batteries, Addition::Stations, Addition::Consumer, Addition::Cap, Addition::News}) {
            ui.session().add(addition);
            ui.settle();
            QTest::qWait(80);
        }
        const auto* panel = ui.window.findChild<ui::SidePanel*>();
        VERIFY_BELOW(1.0 * panel->widget()->height() / panel->height(), 1.1);
    }

    void aScreenReaderHearsValuesAndTexts() {
        WindowDriver ui;
        ui.type("tau", "0.25");
        QAccessibleValueInterface* slider =
            QAccessible::queryAccessibleInterface(&ui.slider("tau"))->valueInterface();
        QCOMPARE(slider->currentValue().toDouble(), 0.25);
        QCOMPARE(heard(&ui.slider("tau"), QAccessible::Value), "0.25");
        slider->setCurrentValue(0.5);
        ui.settle();
        QCOMPARE(ui.parameter("tau"), 0.5);
        VERIFY_CONTAINS(heard(ui.find("status", QLabel::staticMetaObject), QAccessible::Name),
                        "Market clears");
        VERIFY_CONTAINS(heard(ui.find("message", QLabel::staticMetaObject), QAccessible::Name),
                        "Find the price");
        ui.plot(0).setFocus();
        ui.press(Qt::Key_Right);
        VERIFY_CONTAINS(heard(&ui.plot(0), QAccessible::Value), "Price = ");
    }

    void theDigitKeysWorkOnAFrenchKeyboard() {
        WindowDriver ui;
        ui.press(Qt::Key_Ampersand, Qt::ControlModifier);
        QCOMPARE(ui.window.panes().maximised(), &ui.pane(0));
    }
};

MFG_TEST(RoomsTest)

} // namespace mfg::test

#include "rooms_test.moc"

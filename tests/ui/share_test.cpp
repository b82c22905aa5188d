#include "core/files/link.h"
#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QClipboard>
#include <QDialog>
#include <QSettings>
#include <QTabBar>
#include <QToolTip>

namespace mfg::test {

class ShareTest : public QObject {
    Q_OBJECT

    static QString linkOn(WindowDriver& ui) {
        waitUntil([&] {
            return ui.find("Link", QLineEdit::staticMetaObject) && !ui.editor("Link").text().isEmpty();
        });
        return ui.editor("Link").text();
    }

    static int panesShownIn(WindowDriver& ui) {
        return static_cast<int>(std::ranges::count_if(ui.window.panes().panes(), &QWidget::isVisible));
    }

    std::unique_ptr<QPointingDevice> screen_{QTest::createTouchDevice()};

private slots:
    void aPastedLinkBringsTheMarketItsViewsAndItsBaselines() {
        QSettings().remove("site");
        WindowDriver lecturer(scenarioWith("seasonal"));
        lecturer.click("Pin as baseline");
        lecturer.type("Terminal cost", "3*x^2");
        lecturer.chooseView(3, View::Gains);
        lecturer.chooseFromMenuBar("File", "Share a link…");
        lecturer.type("Site", "https://example.org/mfg/", false);
        waitUntil([&] { return linkOn(lecturer).startsWith("https://example.org/mfg/#1/seasonal/"); });
        lecturer.click("Copy the link");
        lecturer.click("Close");
        lecturer.activate();
        lecturer.chooseFromMenuBar("File", "Share a link…");
        QCOMPARE(linkOn(lecturer), QApplication::clipboard()->text());
        QVERIFY(!lecturer.find("Site", QLineEdit::staticMetaObject));
        lecturer.click("Close");

        WindowDriver student(scenarioWith("paper-1"));
        student.press(Qt::Key_V, Qt::ControlModifier);
        student.settle();
        QVERIFY(student.scenario().marketAlone() == lecturer.scenario().marketAlone());
        QVERIFY(student.window.panes().views() == lecturer.window.panes().views());
        QCOMPARE(student.session().view->baselines.size(), 1U);
        QApplication::clipboard()->setText(QApplication::clipboard()->text().chopped(5));
        student.press(Qt::Key_V, Qt::ControlModifier);
        student.settle();
        VERIFY_CONTAINS(student.label("message"), "damaged");
    }

    void aLargeMarketOffersItsFile() {
        Scenario large = scenarioWith("seasonal");
        for (unsigned n = 0; n < 9000; ++n)
            large.notes += std::to_string(n * 2654435761U) + ' ';
        WindowDriver ui(large);
        ui.chooseFromMenuBar("File", "Share a link…");
        waitUntil([&] { return ui.label("dialog message").contains("too large"); });
        ui.click("Save the file…");
        const QTemporaryDir folder;
        ui.answerFileDialog(folder.filePath("large.toml"));
        ui.settle();
        QCOMPARE(scenarioWith(folder.filePath("large.toml")).notes, large.notes);
    }

    void aNarrowWindowHasItsPlotsAboveTheLesson() {
        WindowDriver ui(scenarioWith("shortage"));
        const QSize wide = ui.window.size();
        ui.window.resize(390, 844);
        QTRY_VERIFY(panesShownIn(ui) <= 2);
        QCOMPARE(ui.window.size(), QSize(390, 844));
        const auto placeOf = [&](const QWidget& widget) {
            return QRect(widget.mapTo(&ui.window, QPoint()), widget.size());
        };
        QTRY_VERIFY(placeOf(ui.plot(0)).bottom() < placeOf(ui.button("Question")).top());
        QTRY_VERIFY(ui.window.rect().contains(placeOf(ui.plot(0))) && ui.plot(0).width() > 380 &&
                    ui.plot(0).height() > 150);
        auto* tabs = qobject_cast<QTabBar*>(ui.find("Plots", QTabBar::staticMetaObject));
        QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(tabs->count() - 1).center());
        QVERIFY(ui.pane(3).isVisible() && !ui.pane(0).isVisible());
        ui.window.resize(wide);
        QTRY_COMPARE(panesShownIn(ui), 4);
        QTRY_VERIFY(placeOf(ui.button("Question")).right() < placeOf(ui.plot(0)).left());
    }

    void twoFingersZoom() {
        WindowDriver ui;
        const QPoint middle = ui.plot(0).mapTo(&ui.window, ui.plot(0).rect().center());
        QTest::touchEvent(ui.window.windowHandle(), screen_.get())
            .press(0, middle - QPoint(30, 0))
            .press(1, middle + QPoint(30, 0));
        for (int reach = 35; reach <= 90; reach += 5)
            QTest::touchEvent(ui.window.windowHandle(), screen_.get())
                .move(0, middle - QPoint(reach, 0))
                .move(1, middle + QPoint(reach, 0));
        QTest::touchEvent(ui.window.windowHandle(), screen_.get())
            .release(0, middle - QPoint(90, 0))
            .release(1, middle + QPoint(90, 0));
        VERIFY_BELOW(std::abs(ui.session().view->zoom.time.width() - 0.36), 0.05);
    }

    void aLongPressOrAKeyExplains() {
        WindowDriver ui;
        QWidget& pin = ui.button("Pin as baseline");
        const QPoint place = pin.mapTo(&ui.window, pin.rect().center());
        QTest::touchEvent(ui.window.windowHandle(), screen_.get()).press(0, place);
        QTRY_VERIFY(QToolTip::text().contains("Keep the present market"));
        QTest::touchEvent(ui.window.windowHandle(), screen_.get()).release(0, place);
        QVERIFY(ui.session().view->baselines.empty());
        QTest::qWait(600);
        ui.button("Check this answer").setFocus();
        ui.press(Qt::Key_F1, Qt::ShiftModifier);
        QTRY_VERIFY(QToolTip::text().contains("Solve the market again"));
    }
};

MFG_TEST(ShareTest)

} // namespace mfg::test

#include "share_test.moc"

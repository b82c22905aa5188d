#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QDialog>

namespace mfg::test {

class LessonRunTest : public QObject {
    Q_OBJECT

    static Key partOf(WindowDriver& ui) { return ui.session().lesson.state().beat.part; }

    static void present(WindowDriver& ui, QSize size) {
        if (!ui.window.options().presenting)
            ui.press(Qt::Key_F5);
        ui.window.showNormal();
        ui.window.resize(size);
        QTest::qWait(50);
        ui.activate();
    }

    static int scoreOn(WindowDriver& ui, int pane) {
        return ui.plot(pane).chart().curve("Your guess")->remark.section(' ', 1, 1).toInt();
    }

private slots:
    void oneKeyGivesTheWholeCourse() {
        WindowDriver ui(scenarioWith("clearing"));
        present(ui, {1366, 768});
        for (const Preset* lesson = findPreset("clearing"); lesson; lesson = lessonAfter(*lesson)) {
            const QByteArray name = QByteArray::fromStdString(lesson->name);
            QCOMPARE(ui.scenario(), lesson->scenario);
            ui.press(Qt::Key_Right);
            QCOMPARE(partOf(ui), Key::Predict);
            for (int pane = 0; pane < 4; ++pane) {
                const ui::Chart& chart = ui.plot(pane).chart();
                QVERIFY2(chart.covered ==
                             (std::ranges::count(lesson->scenario.lesson.cover, ui.plot(pane).view()) > 0),
                         name);
                QVERIFY2(!chart.covered || (!chart.heatmap && !chart.curve(ui::Role::Subject)), name);
            }
            for (std::size_t beat = 0; beat < lesson->scenario.lesson.steps.size() + 2; ++beat) {
                ui.press(beat % 2 == 0 ? Qt::Key_PageDown : Qt::Key_Right);
                QVERIFY2(!ui.session().runner.refusal() && !ui.plot(0).chart().covered, name);
                QVERIFY2(ui.frame().report->warnings.empty() == (ui.frame().market().pace.value_or(1) < 2),
                         name); // One step is meant to fail.
            }
            QCOMPARE(partOf(ui), Key::Explanation);
            ui.press(Qt::Key_Right);
        }
        QCOMPARE(QApplication::activeModalWidget()->windowTitle(), "Lessons");
    }

    void theLengthOfASearchIsCoveredUntilTry() {
        WindowDriver ui(scenarioWith("iteration"));
        ui.press(Qt::Key_P, Qt::ControlModifier);
        QCOMPARE(ui.label("position"), "Iteration 1 of ?");
        QVERIFY(!ui.label("status").contains("clears") && !ui.session().playback.isPlaying());
        ui.click("Try");
        waitUntil([&] { return ui.label("status").contains("Market clears"); });
    }

    void aGuessIsSketchedAndScored() {
        WindowDriver ui(scenarioWith("shortage"));
        const Series answer = ui.frame().price();
        const auto sketchAndUncover = [&](const std::function<double(int)>& guess) {
            QList<QPoint> stroke;
            for (int k = 1; k < 100; ++k)
                stroke << ui.pixelOf(0, k / 100.0, guess(k));
            WindowDriver::drag(ui.plot(0), stroke);
            ui.click("Try");
        };
        sketchAndUncover([](int) { return 1.0; });
        const int poor = scoreOn(ui, 0);
        QCOMPARE(largestDifference(ui.plotted(0, "Price"), answer), 0.0);
        ui.click("Predict");
        sketchAndUncover([&](int k) { return answer[k]; });
        QVERIFY2(poor < 60 && scoreOn(ui, 0) > 95,
                 qPrintable(QString("%1, %2").arg(poor).arg(scoreOn(ui, 0))));
        QVERIFY(!ui.window.isWindowModified());
        ui.type("eta", "1");
        QVERIFY(!ui.plot(0).chart().curve("Your guess"));
    }

    void aSupposedChangeIsMadeUnderTheCoverAndTakenBack() {
        WindowDriver ui(scenarioWith("impact"));
        const Series before = ui.plotted(0, "Price");
        for (int n = 0; n < 3; ++n) // Faster than the solver.
            QTest::keyClick(&ui.window, Qt::Key_PageDown);
        waitUntil([&] { return ui.parameter("c") == 0.5; });
        ui.press(Qt::Key_PageUp);
        ui.press(Qt::Key_PageUp);
        waitUntil([&] { return partOf(ui) == Key::Predict && ui.session().isSettled(); });
        QVERIFY(ui.parameter("c") == 2 && ui.plotted(0, "Price").size() == 0);
        QCOMPARE(largestDifference(ui.plotted(0, "Baseline"), before), 0.0);
        ui.press(Qt::Key_Left);
        QVERIFY(ui.parameter("c") == 1 && !ui.session().view.baseline());
    }

    void theGalleryAnswersTheKeysAndShowsTheFocus() {
        WindowDriver ui;
        ui.press(Qt::Key_L, Qt::ControlModifier);
        waitUntil([] { return QApplication::activeWindow() == QApplication::activeModalWidget(); });
        for (const Qt::Key key : {Qt::Key_Up, Qt::Key_Down, Qt::Key_Right, Qt::Key_Right, Qt::Key_Left})
            ui.press(key);
        QVERIFY(ui.find("focusRing", QWidget::staticMetaObject, QApplication::focusWidget()));
        ui.press(Qt::Key_Return);
        QCOMPARE(ui.scenario(), findPreset("shortage")->scenario); // The second of the second chapter.
    }

    void resetGoesBackToTheStartAndCanBeUndone() {
        WindowDriver ui(scenarioWith("impact"));
        ui.click("Explain");
        ui.type("size", "0.2");
        const Scenario played = ui.scenario();
        ui.click("Reset");
        QCOMPARE(ui.scenario(), findPreset("impact")->scenario);
        QVERIFY(partOf(ui) == Key::Question && !ui.session().view.baseline());
        ui.click("Undo");
        QCOMPARE(ui.scenario(), played);
        QVERIFY(partOf(ui) == Key::Explanation && ui.session().view.baseline());
    }

    void aClickDrawsNothingAndADragSaysWhatItReplaced() {
        WindowDriver ui(scenarioWith("clearing"));
        ui.click("Try");
        const QPoint point = ui.pixelOf(0, 0.5, 2);
        WindowDriver::drag(ui.plot(0), {point, point + QPoint(2, 1)});
        QVERIFY(!ui.window.isWindowModified());
        WindowDriver::drag(ui.plot(0), {point, ui.pixelOf(0, 0.6, 2), ui.pixelOf(0, 0.7, 2)});
        ui.settle();
        VERIFY_CONTAINS(ui.label("message"),
                        "replaced the formula level - dip*sin(2*pi*t). Sliders removed: Level of the price");
        ui.click("Undo");
        QVERIFY(!ui.window.isWindowModified());
    }

    void aClickOnAKnobMovesNothing() {
        WindowDriver ui;
        QSlider& slider = ui.slider("worth"); // Its knob is in the middle.
        for (const int offset : {-4, 0, 4})
            WindowDriver::drag(slider, {slider.rect().center() + QPoint(offset, 0)});
        QVERIFY(!ui.window.isWindowModified());
    }

    void dataGetsTwoFifthsOfAProjectorAndTheVerdictIsWhole() {
        WindowDriver ui(scenarioWith("impact"));
        for (const QSize size : {QSize(1366, 768), QSize(1280, 720), QSize(1920, 1080)}) {
            present(ui, size);
            ui.click("Reset");
            ui.click("Try");
            ui.click("Check");
            ui.settleAnalyses();
            QTest::qWait(50);
            double area = 0;
            for (int pane = 0; pane < 4; ++pane)
                area +=
                    ui.plot(pane).plotGeometry().area.width() * ui.plot(pane).plotGeometry().area.height();
            QCOMPARE(ui.window.size(), size);

            VERIFY_BELOW(0.4, area / (size.width() * size.height()));
            const QWidget* verdict = ui.find("Second opinion", QLabel::staticMetaObject);
            QVERIFY(ui.session().view.baseline() &&
                    verdict->height() >= verdict->heightForWidth(verdict->width()));
        }
    }
};

MFG_TEST(LessonRunTest)

} // namespace mfg::test

#include "lesson_run_test.moc"

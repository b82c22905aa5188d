#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QAbstractButton>
#include <QSet>
#include <QSlider>

namespace mfg::test {

class ViewingTest : public QObject {
    Q_OBJECT

private slots:
    void theBarStepsScrubsAndPlays() {
        WindowDriver ui(scenarioWith("paper-1"));
        const IterationLog log = ui.frame().log;
        ui.click("First iteration");
        QCOMPARE(largestDifference(ui.plotted(1, "Demand"), log[0].demand), 0.0);
        const double firstValue = ui.plot(3).chart().heatmap.value().full.row(0)[0];
        ui.click("Step forward");
        QCOMPARE(largestDifference(ui.plotted(0, "Price"), log[1].price), 0.0);
        QVERIFY(ui.plot(3).chart().heatmap.value().full.row(0)[0] != firstValue);
        QSlider& scrubber = ui.slider("Iteration");
        WindowDriver::drag(scrubber,
                           {WindowDriver::along(scrubber, 0.35), WindowDriver::along(scrubber, 0.68)});
        ui.settle();
        QCOMPARE(ui.plot(0).chart().badge.text, "Iteration 3");
        ui.click("Go on");
        ui.click("Pause");
        QVERIFY(!ui.session().playback.isPlaying());
        ui.click("Go on");
        waitUntil([&] { return ui.frame().isAnswer(); });
        QVERIFY(!ui.session().playback.isPlaying());
    }

    void steppingInsideShowsEachPhaseFromTheChosenGuess() {
        WindowDriver ui;
        const Series price = ui.plotted(0, "Price");
        ui.click("Solver");
        ui.type("solver.initial_price", "5");
        VERIFY_BELOW(largestDifference(ui.plotted(0, "Price"), price), 1e-6);
        ui.click("Step inside");
        QCOMPARE(largestDifference(ui.plotted(0, "Price"), Series::Constant(100, 5)), 0.0);
        VERIFY_CONTAINS(ui.label("message"), "backward");
        QCOMPARE(ui.plot(2).chart().heatmap.value().revealed.value().width(), 0.0);
        QCOMPARE(ui.plotted(1, "Demand").size(), 0);
        ui.press(Qt::Key_PageDown);
        VERIFY_CONTAINS(ui.label("message"), "forward");
        QVERIFY(!ui.plot(3).chart().heatmap.value().revealed && ui.plot(1).chart().bands.empty());
        ui.press(Qt::Key_PageDown);
        waitUntil([&] { return !ui.plot(1).chart().bands.empty(); });
        ui.press(Qt::Key_PageDown);
        waitUntil([&] { return ui.session().playback.reveal() == 1; });
        VERIFY_BELOW(largestDifference(ui.plotted(0, "Price"), ui.frame().log[1].trial.price), 1e-12);
    }

    void aBaselineGivesGhostsDifferencesAndAList() {
        WindowDriver ui(scenarioWith("seasonal", {"solver.space_steps=100", "solver.time_steps=25"}));
        const Series before = ui.plotted(0, "Price");
        ui.click("Pin as baseline");
        ui.type("worth", "2");
        QCOMPARE(largestDifference(ui.plotted(0, "Baseline"), before), 0.0);
        QCOMPARE(ui.label("Since the baseline"), "Worth of leftovers: 1 → 2");
        ui.click("Show the change since the baseline", &ui.pane(3));
        VERIFY_BELOW(std::abs(ui.plot(3).chart().heatmap.value().shown.interpolate(0.5, 0.8) + 0.8),
                     0.02); // u falls by x.
        for (const ui::ViewInfo& info : ui::allViews()) {
            if (ui::needOf(info.view) == ui::Need::Study || info.experiment ||
                info.view == View::Gains) // These have comparisons of their own.
                continue;
            ui.chooseView(1, info.view);
            waitUntil([&] { return ui.plot(1).chart().heatmap || ui.plot(1).chart().curve("Baseline"); });
        }
        ui.click("Remove the baseline");
        QCOMPARE(ui.plotted(0, "Baseline").size(), 0);
    }

    void aDifferenceEndsWhereTheBaselineDoes() {
        WindowDriver ui;
        ui.click("Pin as baseline");
        ui.click("Show the change since the baseline", &ui.pane(3));
        const Grid pinned = ui.frame().market().agents().grid;
        ui.click("Market");
        ui.type("Horizon", "2");
        ui.type("Highest holdings", "5");
        const Surface shown = ui.plot(3).chart().heatmap.value().full;
        VERIFY_BELOW(std::abs(shown.time().extent().max - pinned.horizon), shown.time().step);
        VERIFY_BELOW(std::abs(shown.across().extent().max - pinned.domain.max), shown.across().step);
        ui.click("Initial density m₀(x)");
        ui.type("agents.density", "1");
        ui.type("Lowest holdings", "3");
        VERIFY_CONTAINS(ui.plot(3).chart().placeholder, "nothing to compare");
    }

    void anyPaneShowsAnyViewAndCanBeMaximised() {
        WindowDriver ui(scenarioWith(
            "split", {"solver.space_steps=60", "solver.time_steps=15", "finite_agents.count=30"}));
        ui.click("Maximise", &ui.pane(2));
        QVERIFY(!ui.pane(0).isVisible());
        QCOMPARE(ui.pane(2).size(), ui.window.panes().size());
        for (const ui::ViewInfo& info : ui::allViews()) {
            if (!ui::applies(info.view, ui.scenario()))
                continue;
            ui.chooseView(2, info.view);
            waitUntil([&] {
                const ui::Chart& chart = ui.plot(2).chart();
                return chart.heatmap || chart.curves.size() + chart.bands.size() + chart.bars.size() > 0;
            });
            QCOMPARE(ui.plot(2).accessibleName(), ui::titleOf(info.view));
            QVERIFY(info.view == View::Measure || ui.plot(2).chart().title == ui::titleOf(info.view));
            for (const ui::Curve& curve : ui.plot(2).chart().curves)
                QVERIFY(curve.y.allFinite());
        }
        ui.press(Qt::Key_3, Qt::ControlModifier);
        QVERIFY(ui.pane(0).isVisible());
    }

    void hoveringMovesTheCursorAndReadsOffValues() {
        WindowDriver ui;
        ui.chooseView(3, View::DensityProfile);
        WindowDriver::moveMouse(ui.plot(0), ui.pixelOf(0, 0.3, 1));
        QCOMPARE(ui.plot(0).readout().at(0), "t = 0.3");
        VERIFY_CONTAINS(ui.plot(0).readout().join(' '),
                        "Price = " + QString::number(ui.frame().price()[30], 'g', 4));
        QCOMPARE(largestDifference(ui.plotted(3, "Density"),
                                   ui.frame().fields->window(ui.frame().fields->density).row(30)),
                 0.0);
        ui.click("Play time");
        waitUntil([&] { return ui.session().view->cursor > 0.03 && ui.session().view->cursor < 0.25; });
    }

    void zoomAndPanAreSharedAndCanBeReset() {
        WindowDriver ui;
        QCOMPARE(ui.plot(0).plotGeometry().area.right(), ui.plot(2).plotGeometry().area.right());
        WindowDriver::turnWheel(ui.plot(2), ui.pixelOf(2, 0.5, 0), 4);
        const Interval zoomed = ui.plot(1).chart().x.range;
        VERIFY_BELOW(zoomed.width(), 0.5);
        VERIFY_BELOW(ui.plot(3).chart().y.range.width(), 1.25);
        WindowDriver::drag(ui.plot(0), {ui.pixelOf(0, 0.5, 1), ui.pixelOf(0, 0.4, 1)});
        VERIFY_BELOW(std::abs(ui.plot(3).chart().x.range.min - zoomed.min - 0.1), 0.01);
        ui.click("Reset zoom");
        QCOMPARE(ui.plot(3).chart().x.range, (Interval{0, 1}));
    }

    void aClickOrEnterStartsAnAgent() {
        WindowDriver ui;
        QTest::mouseClick(&ui.plot(2), Qt::LeftButton, {}, ui.pixelOf(2, 0.2, 0.9));
        const ui::Curve path = ui.plot(2).chart().curves.back();
        QCOMPARE(path.x[0], 0.2);
        VERIFY_BELOW(std::abs(path.y[0] - 0.9), 0.02);
        VERIFY_CONTAINS(ui.label("This agent's bill"),
                        "terminal cost " + QString::number(-path.y[80], 'f', 3).replace('-', "−").chopped(2));
        ui.click("Remove the agent");
        QVERIFY(!ui.session().view->agent);
        ui.plot(3).setFocus();
        ui.press(Qt::Key_Up);
        ui.press(Qt::Key_Return);
        QVERIFY(ui.session().view->agent.value().holdings > 0);
    }

    void aPresentationShowsChosenSlidersAndAnswersAClicker() {
        WindowDriver ui;
        const int normalText = ui.slider("eta").font().pointSize();
        ui.click("Range of tau");
        QAbstractButton& present = ui.button("Show tau when presenting");
        QTest::mouseClick(&present, Qt::LeftButton, {}, {6, present.height() / 2});
        QTest::keyClick(&ui.window, Qt::Key_F5);
        QVERIFY(ui.window.isFullScreen());
        ui.settle();
        ui.window.showNormal(); // The test's screen is smaller than any projector.
        ui.window.resize(1280, 720);
        QTRY_VERIFY(ui.slider("eta").font().pointSize() > 1.3 * normalText);
        QVERIFY(!ui.find("tau", QSlider::staticMetaObject) &&
                !ui.find("agents.potential", QWidget::staticMetaObject));
        ui.activate();
        for (const auto& [key, iteration] :
             {std::pair{Qt::Key_PageDown, 0}, {Qt::Key_Right, 1}, {Qt::Key_PageUp, 0}}) {
            ui.press(key);
            QCOMPARE(ui.frame().position.iteration, iteration);
        }
        ui.press(Qt::Key_Escape);
        QVERIFY(!ui.window.isFullScreen() && ui.find("tau", QSlider::staticMetaObject));
    }

    void theDarkThemeReachesThePlots() {
        WindowDriver ui;
        QVERIFY(ui.plot(0).grab().toImage().pixelColor(3, 3).lightness() > 200);
        ui.press(Qt::Key_D, Qt::ControlModifier);
        QVERIFY(ui.plot(0).grab().toImage().pixelColor(3, 3).lightness() < 60);
    }

    void tabReachesEveryControlAndEachHasAName() {
        WindowDriver ui;
        for (const char* section : {"Initial density m₀(x)", "Market", "Solver", "Range of c"})
            ui.click(section);
        QSet<QWidget*> reached;
        for (int n = 0; n < 150; ++n) {
            ui.press(Qt::Key_Tab);
            reached << QApplication::focusWidget();
        }
        for (QWidget* widget : ui.window.findChildren<QWidget*>()) {
            const bool control = widget->inherits("QAbstractButton") || widget->inherits("QSlider") ||
                                 widget->inherits("QLineEdit") || widget->inherits("QComboBox") ||
                                 widget->inherits("mfg::ui::PlotView");
            if (control && widget->isVisible()) {
                QVERIFY2(!widget->accessibleName().isEmpty(), widget->metaObject()->className());
                QVERIFY2(reached.contains(widget), qPrintable(widget->accessibleName()));
            }
        }
    }
};

MFG_TEST(ViewingTest)

} // namespace mfg::test

#include "viewing_test.moc"

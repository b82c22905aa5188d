#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class AccuracyTest : public QObject {
    Q_OBJECT

private slots:
    void theStatusSaysHowGoodThePriceIsAndIsGreenOnlyIfItIs() {
        WindowDriver ui;
        const auto tone = [&] { return ui.find("status", QWidget::staticMetaObject)->property("tone"); };
        QVERIFY(ui.label("status").startsWith("Market clears · price good to 0.") && tone() == "good");
        ui.click("Solver");
        ui.type("Space steps", "12");
        QVERIFY(ui.label("status").startsWith("Market clears · price good only to") && tone() == "warning");
    }

    void refinementFollowsADragWithoutMovingTheScales() {
        WindowDriver ui(scenarioWith("batteries"));
        QSlider& slider = ui.slider("surplus");
        QTest::mousePress(&slider, Qt::LeftButton, {}, WindowDriver::along(slider, 0.5));
        WindowDriver::moveMouse(slider, WindowDriver::along(slider, 0.95), Qt::LeftButton);
        ui.settle();
        QVERIFY(!ui.frame().report->accuracy && ui.label("status").contains("not checked"));
        const auto scales = [&] {
            return std::array{ui.plot(0).chart().y.range, ui.plot(2).chart().heatmap.value().scale.range,
                              ui.plot(3).chart().heatmap.value().scale.range};
        };
        std::array<Interval, 3> beforeRefining;
        const QObject watcher;
        connect(&ui.session().runner, &ui::SolveRunner::frameChanged, &watcher,
                [&] { beforeRefining = scales(); });
        QTest::mouseRelease(&slider, Qt::LeftButton);
        ui.settle();
        QVERIFY(ui.frame().source().solvedOn().gridSize.spaceSteps > 400);
        QCOMPARE(scales(), beforeRefining);
    }

    void anEditTakesOverFromALongRefinementAndTheBaselineStillGetsItsOwn() {
        WindowDriver ui;
        ui.session().document.open(scenarioWith("batteries", {"solver.accuracy=2e-4"}), {});
        waitUntil([&] { return ui.frame().provisional; });
        QTest::keyClick(&ui.window, Qt::Key_B, Qt::ControlModifier);
        QVERIFY(!ui.session().view.baseline()->report->accuracy);
        ui.type("surplus", "0");
        QCOMPARE(ui.frame().scenario, ui.scenario());
        waitUntil([&] { return ui.session().view.baseline()->report->accuracy.has_value(); });
        VERIFY_BELOW(ui.session().view.baseline()->report->accuracy->estimate, 2e-4);
    }

    void oneClickChecksTheAnswerUntilTheNextEdit() {
        WindowDriver ui;
        ui.click("Check this answer");
        waitUntil([&] { return ui.plot(0).chart().curve("Check") != nullptr; });
        VERIFY_BELOW(largestDifference(ui.plotted(0, "Check"), ui.plotted(0, "Exact")), 1e-8);
        VERIFY_CONTAINS(ui.label("Second opinion"), "judged by the method of characteristics");
        ui.type("agents.terminal", "x^4");
        QVERIFY(!ui.plot(0).chart().curve("Check") && !ui.find("Second opinion", QWidget::staticMetaObject));
    }

    void aFinerGridIsOneClickFromTheVerdictEvenInAPresentation() {
        WindowDriver ui(scenarioWith("grid"));
        ui.press(Qt::Key_F5);
        ui.click("Try");
        const auto checkedError = [&] {
            waitUntil([&] { return ui.plot(0).chart().curve("Check") != nullptr; });
            return ui.session().analyses.check.state().result->error;
        };
        ui.click("Check");
        const double coarse = checkedError();
        ui.click("Finer grid");
        VERIFY_BELOW(std::abs(coarse / checkedError() - 2), 0.2);
        QCOMPARE(ui.frame().market().timeline.timeSteps, 40);
    }

    void everyViewWorksWithEveryMethod() {
        WindowDriver ui(scenarioWith("seasonal", {"solver.space_steps=48", "solver.time_steps=12"}));
        ui.click("Solver");
        for (const char* method : {"Characteristics", "Variational"}) {
            ui.choose("Method", method);
            ui.settle();
            VERIFY_CONTAINS(ui.label("status"), "Market clears");
            QVERIFY(!ui.button("Step inside").isEnabled());
            ui.click("First iteration");
            QCOMPARE(ui.frame().position.iteration, 0);
            for (const ui::ViewInfo& info : ui::allViews()) {
                if (info.experiment || info.view == View::Gains) // Only an answer has gains.
                    continue;
                ui.chooseView(0, info.view);
                waitUntil([&] { return !ui.plot(0).chart().faded && !ui.session().analyses.isComparing(); });
                waitUntil([&] {
                    return ui.plot(0).chart().heatmap ||
                           ui.plot(0).chart().curves.size() + ui.plot(0).chart().bands.size() > 0;
                });
                for (const ui::Curve& curve : ui.plot(0).chart().curves)
                    QVERIFY2(curve.y.allFinite(), info.title);
            }
        }
    }

    void aRefusalOffersAWayOut() {
        WindowDriver walls(scenarioWith("batteries"));
        walls.click("Solver");
        walls.choose("Method", "Characteristics");
        walls.settle();
        VERIFY_CONTAINS(walls.label("message"), "open boundary");
        walls.click("Use the semi-Lagrangian scheme");
        VERIFY_CONTAINS(walls.label("status"), "Market clears");
    }

    void theWindowOffersAGridForTheVariationalMethod() {
        WindowDriver ui(scenarioWith(
            "seasonal", {"solver.space_steps=4000", "solver.time_steps=1000", "solver.method=variational"}));
        VERIFY_CONTAINS(ui.label("message"), "limit");
        ui.click("Use a grid that suits the method");
        VERIFY_CONTAINS(ui.label("status"), "Market clears");
        QVERIFY(ui.scenario().solver.spaceSteps < 400);
    }

    void theStudyShowsProgressAndCanBeStopped() {
        WindowDriver ui(scenarioWith("seasonal", {"solver.timing=paper", "solver.accuracy=0"}));
        ui.chooseView(2, View::ErrorByStep);
        waitUntil([&] { return ui.plot(2).chart().badge.text.contains("Refining"); });
        ui.press(Qt::Key_Period, Qt::ControlModifier);
        VERIFY_CONTAINS(ui.plot(2).chart().placeholder, "Stopped");
        ui.press(Qt::Key_R, Qt::ControlModifier);
        waitUntil([&] { return ui.plot(2).chart().curves.size() == 4; });
        VERIFY_CONTAINS(ui.plot(2).chart().caption, "closed form");
        QCOMPARE(ui.plot(2).chart().curve("Semi-Lagrangian")->remark, "order 1.0");
        VERIFY_CONTAINS(ui.plot(2).chart().curve("Characteristics")->remark, "below, at");
        QVERIFY(ui.plot(2).chart().y.range.min > 100 * ui.plotted(2, "Characteristics").maxCoeff());
    }
};

MFG_TEST(AccuracyTest)

} // namespace mfg::test

#include "accuracy_test.moc"

#include "core/analysis/experiments/auction.h"
#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QAbstractButton>
#include <QLineEdit>
#include <QSlider>

namespace mfg::test {

class ExperimentsTest : public QObject {
    Q_OBJECT

    static Scenario small() {
        return scenarioWith("seasonal", {"solver.space_steps=100", "solver.time_steps=25"});
    }

    static double pointsOf(WindowDriver& ui) {
        return scoreOf(ui.frame().market(), ui.frame().iteration()).points;
    }

private slots:
    void theAuctioneerDrawsTypesStepsAndReveals() {
        WindowDriver ui(small());
        const Series equilibrium = ui.frame().price();
        ui.chooseFromMenuBar("Lessons", "Be the auctioneer");
        VERIFY_CONTAINS(ui.label("status"), "Posted");
        QCOMPARE(ui.plotted(0, "Posted")[7], ui.parameter("tariff"));
        QVERIFY(!ui.plot(0).chart().curve("Exact") && !ui.plot(0).chart().curve("Equilibrium"));

        WindowDriver::drag(ui.plot(0), {ui.pixelOf(0, 0.2, 2), ui.pixelOf(0, 0.4, 2), ui.pixelOf(0, 0.6, 1)});
        ui.settle();
        VERIFY_BELOW(std::abs(ui.frame().price()[8] - 2), 0.05);
        QVERIFY(!ui.scenario().findParameter("tariff") && ui.editor("Posted price").text().isEmpty());

        const double drawn = pointsOf(ui);
        VERIFY_CONTAINS(ui.label("Be the auctioneer"), QString("Score %1 of").arg(qRound(drawn)));
        for (int step = 0; step < 8; ++step)
            ui.click("Correct the price");
        QVERIFY(drawn < 70 && pointsOf(ui) > 99);

        ui.type("Posted price", "1 + t");
        QCOMPARE(ui.frame().price()[10], 1.4);
        ui.click("Reveal");
        ui.settleAnalyses();
        QCOMPARE(largestDifference(ui.plotted(0, "Equilibrium"), equilibrium), 0.0);
        ui.click("Flat tariff");
        QCOMPARE(ui.frame().price().minCoeff(), ui.frame().price().maxCoeff());

        ui.click("End the experiment: Be the auctioneer");
        QCOMPARE(ui.scenario(), small());
        QVERIFY(!ui.find("Posted price", QLineEdit::staticMetaObject) &&
                !ui.find("Draw the price", QAbstractButton::staticMetaObject));
    }

    void aStrokeNearAnEdgeLeavesNoSpike() {
        WindowDriver ui(scenarioWith("clearing"));
        ui.click("Try");
        WindowDriver::drag(ui.plot(0), {ui.pixelOf(0, 0.02, 2.5), ui.pixelOf(0, 0.97, 2.5)});
        ui.settle();
        VERIFY_BELOW((ui.frame().price() - 2.5).abs().maxCoeff(), 0.05);
    }

    void experimentsCombineAndHandBackTheirViews() {
        WindowDriver ui(small());
        ui.chooseFromMenuBar("Lessons", "N agents");
        const std::array<View, 4> ofAgents = ui.window.panes().views();
        ui.chooseFromMenuBar("Lessons", "Random supply");
        ui.chooseFromMenuBar("Lessons", "Random supply");
        QCOMPARE(ui.window.panes().views(), ofAgents);
        ui.chooseFromMenuBar("Lessons", "N agents");
        QCOMPARE(ui.window.panes().views(), overviewViews);

        ui.chooseFromMenuBar("Lessons", "Be the auctioneer");
        ui.chooseFromMenuBar("Lessons", "Random supply");
        QCOMPARE(ui.plot(1).view(), View::Market);
        ui.click("Reveal");
        for (int step = 0; step < 20; ++step)
            ui.click("Correct the price");
        ui.settleAnalyses();
        VERIFY_BELOW(largestDifference(ui.plotted(0, "Posted"), ui.plotted(0, "Equilibrium")), 1e-3);
    }

    void aRefusedExperimentOffersTheCureThatFits() {
        WindowDriver ui(scenarioWith("paper-1"));
        ui.chooseFromMenuBar("Lessons", "Random supply");
        ui.click("Turn the volatility into news");
        QVERIFY(ui.frame().report->branches);
        ui.session().document.open(scenarioWith("split"), {});
        ui.settle();
        ui.chooseFromMenuBar("Lessons", "Random supply");
        ui.click("End the experiment: Random supply");
        QCOMPARE(ui.scenario(), scenarioWith("split"));
        ui.session().document.open(
            scenarioWith("seasonal", {"solver.method=variational", "agents.noise=0.2"}), {});
        ui.settle();
        ui.click("Use the semi-Lagrangian scheme");
        QVERIFY(ui.session().isSettled());
    }

    void noiseMakesPathsJitter() {
        WindowDriver ui(small());
        const auto roughness = [&] {
            const Series path = ui.plot(2).chart().curves.front().y;
            return (path.head(24) - 2 * path.segment(1, 24) + path.tail(24)).abs().mean();
        };
        const double calm = roughness();
        ui.chooseFromMenuBar("Lessons", "Private noise");
        ui.type("sigma", "0.4");
        QVERIFY(roughness() > 3 * calm);
        ui.chooseFromMenuBar("Lessons", "Private noise");
        QCOMPARE(ui.scenario(), small());
        QCOMPARE(ui.window.panes().views(), overviewViews);
    }

    void theSliderGoesFromTwoAgentsToAHundredThousand() {
        WindowDriver ui(small());
        ui.chooseFromMenuBar("Lessons", "N agents");
        const auto missAt = [&](double share) {
            QSlider& slider = ui.slider("Number of agents");
            WindowDriver::drag(slider,
                               {WindowDriver::along(slider, 0.5), WindowDriver::along(slider, share)});
            ui.settleAnalyses();
            return std::sqrt((ui.plotted(1, "Agents") - ui.plotted(1, "Supply")).square().mean());
        };
        const double ofTwo = missAt(-0.1);
        QCOMPARE(ui.scenario().finiteAgents.count, 2);
        VERIFY_BELOW(std::abs(ui.plot(3).chart().marker.value().y / ofTwo - 1), 1e-4);
        VERIFY_BELOW(missAt(1.1), ofTwo / 20);
        QCOMPARE(ui.editor("N").text(), "100000");
        VERIFY_BELOW(std::abs(ui.plotted(2, "Agents").maxCoeff() / ui.plotted(2, "Density").maxCoeff() - 1),
                     0.05);

        ui.type("N", "1");
        VERIFY_CONTAINS(ui.label("message"), "N = 1");
        ui.type("N", "40");
        const Series before = ui.plotted(3, "This sample");
        ui.click("Other agents");
        ui.settleAnalyses();
        QCOMPARE(ui.scenario().finiteAgents, (FiniteAgents{40, 2}));
        QVERIFY(largestDifference(ui.plotted(3, "This sample"), before) > 1e-3);
    }

    void aRandomSupplyIsRedrawnUnderAStillFan() {
        WindowDriver ui(small());
        ui.chooseFromMenuBar("Lessons", "Random supply");
        const Series price = ui.plotted(0, "Price");
        const Series other = ui.plotted(2, "Path 30");
        QVERIFY(largestDifference(price, ui.plotted(0, "Foresight")) > 0.01);
        ui.click("Another path");
        QVERIFY(largestDifference(price, ui.plotted(0, "Price")) > 0.05);
        QCOMPARE(largestDifference(other, ui.plotted(2, "Path 30")), 0.0);
        ui.press(Qt::Key_K, Qt::ControlModifier);
        ui.settleAnalyses();
        VERIFY_CONTAINS(ui.label("Second opinion"), "no methods to compare");
        ui.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(largestDifference(price, ui.plotted(0, "Price")), 0.0);

        ui.type("Holding cost", "abs(x)");
        VERIFY_CONTAINS(ui.label("message"), "has a kink");
        QVERIFY(ui.plot(2).chart().faded);
    }
};

MFG_TEST(ExperimentsTest)

} // namespace mfg::test

#include "experiments_test.moc"

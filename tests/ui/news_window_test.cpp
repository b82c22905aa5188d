#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class NewsWindowTest : public QObject {
    Q_OBJECT

private slots:
    void addedNewsForksThePriceAndCanBeDraggedClickedAndRemoved() {
        WindowDriver ui;
        const Scenario before = ui.scenario();
        ui.chooseFromMenuBar("Add", "News");
        ui.settle();
        ui.settle();
        ui.click("Show all lines");
        const ui::Chart chart = ui.plot(0).chart();
        QVERIFY(chart.curve("Expected") && chart.curve("Foresight"));
        const ui::Curve poor = *std::ranges::find(chart.curves, "poor", &ui::Curve::history);
        QVERIFY(poor.thickness < chart.curve("Price")->thickness);
        VERIFY_CONTAINS(ui.label("News"), "History good, 60%. Value of knowing from the start: 0");

        const Series supply = ui.plotted(1, "Supply");
        const auto solved = ui.frame().source().last().scheme;
        QTest::mouseClick(&ui.plot(0), Qt::LeftButton, {}, ui.pixelOf(0, poor.x[20], poor.y[20]));
        ui.settle();
        QCOMPARE(ui.scenario().supply.path, "poor");
        QCOMPARE(ui.frame().source().last().scheme, solved); // Nothing was solved again.
        QVERIFY(ui.plotted(1, "Supply")[49] == supply[49] && ui.plotted(1, "Supply")[50] < supply[50] - 0.1);
        ui.click("Another history");
        ui.settle();
        QCOMPARE(ui.scenario().supply.path, "good");

        const double height = ui.plot(0).chart().y.range.centre();
        WindowDriver::drag(ui.plot(0), {ui.pixelOf(0, 0.5, height), ui.pixelOf(0, 0.4, height),
                                        ui.pixelOf(0, 0.25, height)});
        ui.settle();
        QCOMPARE(ui.parameter("when"), 0.25);
        ui.click("Remove news 1");
        QCOMPARE(ui.scenario(), before);
    }

    void outcomesAreEditedAndFaultsExplainedInPlace() {
        WindowDriver ui(richMarket("harvest", {"solver.space_steps=100"}));
        const QWidget* section = ui.find("News 2", QWidget::staticMetaObject);
        ui.click("Show the formulas", section);
        ui.click("Add an outcome to news 2");
        ui.type("Name of outcome 3 of news 2", "hail");
        ui.type("Chance of outcome 3 of news 2", "0.1");
        ui.settle();
        VERIFY_CONTAINS(ui.label("message"),
                        "Chance of hail in news 2 = 0.1: The chances of one news must add up to 1");
        ui.type("Chance of outcome 1 of news 2", "0.6");
        ui.settle();
        QCOMPARE(ui.frame().market().news.pathCount(), 6);
    }

    void aVolatilityThatNothingSolvesIsOfferedAsNews() {
        WindowDriver ui(scenarioWith("batteries", {"solver.space_steps=100", "solver.time_steps=40"}));
        ui.chooseFromMenuBar("Lessons", "Random supply");
        ui.settle();
        ui.click("Turn the volatility into news");
        ui.settle();
        QVERIFY(ui.session().isSettled() && ui.frame().market().news.pathCount() == 16);
    }

    void aNetworkIsTrainedOnceForAllPaths() {
        WindowDriver ui(marketWith({"supply.volatility=0.5", "agents.potential=8*x^4", "solver.time_steps=10",
                                    "solver.max_iterations=6"}));
        ui.chooseView(3, View::Convergence);
        QVERIFY(ui.plot(3).chart().curve("Exploitability") && ui.plot(3).chart().caption.startsWith("Loss"));
        const auto network = ui.frame().iteration().snapshot;
        const Series price = ui.plotted(0, "Price");
        ui.click("Another path");
        ui.settle();
        QCOMPARE(ui.frame().iteration().snapshot, network);
        QVERIFY(ui.plotted(0, "Price")[0] == price[0] &&
                largestDifference(ui.plotted(0, "Price"), price) > 0.05);
    }
};

MFG_TEST(NewsWindowTest)

} // namespace mfg::test

#include "news_window_test.moc"

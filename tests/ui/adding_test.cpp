#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"
#include "ui/panels/equation_strip.h"
#include "ui/plots/chart_csv.h"

#include <QToolButton>

namespace mfg::test {

class AddingTest : public QObject {
    Q_OBJECT

    static void add(WindowDriver& ui, const QString& what) {
        ui.chooseFromMenu("Add to the market", what);
        ui.settle();
    }

    static QString tableOf(const ui::Chart& chart) {
        std::string text;
        ui::writeChartCsv(chart, {}, [&](std::string_view piece) { text += piece; });
        return QString::fromStdString(text);
    }

private slots:
    void aGroupArrivesWithItsSlidersAndGoesAgain() {
        WindowDriver ui;
        const Scenario before = ui.scenario();
        const Series price = ui.plotted(0, "Price");
        QVERIFY(!ui.find("Choose the group", QToolButton::staticMetaObject));
        add(ui, "Batteries");
        QVERIFY(largestDifference(ui.plotted(0, "Price"), price) > 0.1);
        QVERIFY(ui.slider("power").isVisible());
        VERIFY_CONTAINS(ui.plot(2).chart().title, "Batteries");
        VERIFY_CONTAINS(ui.window.findChild<ui::EquationStrip*>()->accessibleDescription(), "Σ");
        ui.chooseFromMenu("Choose the group", "Agents", &ui.pane(2));
        QCOMPARE(ui.plot(2).chart().y.range, ui.frame().market().agents().grid.domain);

        const auto* section = ui.window.findChild<QWidget*>("Batteries");
        ui.click("Show the formulas", section);
        ui.type("groups.batteries.max_sell", "-1");
        ui.settle();
        VERIFY_CONTAINS(ui.label("message"), "Selling limit of batteries");
        ui.click("Remove this group", section);
        ui.settle();
        QVERIFY(ui.scenario() == before);
    }

    void partiesAreEditedInATable() {
        WindowDriver ui(scenarioWith("merit-order"));
        QVERIFY((ui.plotted(0, "Price") == 40).count() > 20);
        ui.type("Cost of producer 3", "33");
        ui.settle();
        QVERIFY((ui.plotted(0, "Price") == 33).count() > 20);
        ui.type("Name of producer 3", "lignite");
        ui.chooseFromMenu("Sliders, tax and more for producer 3", "Tax on a slider");
        ui.settle();
        QVERIFY(ui.slider("lignite_tax").isVisible() && ui.editor("producers.lignite.tax").isVisible());
        ui.type("Cost of producer 3", "33 - q");
        ui.settle();
        VERIFY_CONTAINS(ui.label("message"), "Cost of lignite");
        ui.chooseFromMenu("Sliders, tax and more for producer 3", "Remove");
        ui.click("Add a consumer");
        ui.settle();
        QVERIFY(ui.scenario().producers.size() == 3 && ui.scenario().consumers.size() == 2 &&
                !ui.scenario().findParameter("lignite_tax"));
        QVERIFY(ui.frame().report->solution.summary.converged());
    }

    void aTaxIsAWedgeAndEachChangeStandsBesideItsLevel() {
        WindowDriver ui(textbookMarket());
        ui.click("Pin as baseline");
        ui.session().add(Addition::Tax, 0);
        ui.settle();
        const double tax = ui.parameter("tax");
        VERIFY_BELOW(largestDifference(ui.plotted(0, "Price") - tax, ui.plotted(0, "Sellers get")), 1e-12);
        QCOMPARE(ui.plot(1).chart().labels.at(0).text, "Tax " + QString::number(tax));
        const ui::Bar net = ui.plot(3).chart().bars.back();
        QCOMPARE(net.name, "Net loss");
        VERIFY_BELOW(std::abs(net.value + tax * tax / 4) + std::abs(net.level.value() - net.value - 1), 1e-9);

        ui.chooseView(2, View::Density);
        VERIFY_CONTAINS(ui.plot(2).chart().placeholder, "Nobody stores");
        add(ui, "Batteries");
        QVERIFY(ui.plot(2).chart().heatmap && ui.scenario().groups.at(0).refill);
    }

    void aCapWithoutItsCostGetsNoVerdict() {
        WindowDriver ui(textbookMarket({"market.price_cap=1.5"}));
        VERIFY_CONTAINS(ui.plot(3).chart().caption, "market.cap_cost");
        QCOMPARE(ui.plot(3).chart().bars.back().name, "Authority");
        QCOMPARE(ui.plot(1).chart().labels.at(0).text, "Authority sells 1");
    }

    void addingToThePapersMarketSwitchesTheUpdate() {
        WindowDriver ui(scenarioWith("paper-1"));
        add(ui, "A producer");
        QVERIFY(!ui.session().runner.refusal() && !ui.scenario().solver.usesPaperUpdate());
        VERIFY_CONTAINS(ui.label("message"), "accelerated");
    }

    void theCapIsALineToDrag() {
        WindowDriver ui;
        add(ui, "Price cap");
        const double cap = ui.parameter("cap");
        QCOMPARE(ui.plotted(0, "Price").maxCoeff(), cap);
        WindowDriver::drag(ui.plot(0),
                           {ui.pixelOf(0, 0.1, cap), ui.pixelOf(0, 0.1, 1.4), ui.pixelOf(0, 0.1, 1.2)});
        ui.settle();
        VERIFY_BELOW(std::abs(ui.parameter("cap") - 1.2), 0.03);
        QCOMPARE(ui.plotted(0, "Price").maxCoeff(), ui.parameter("cap"));
        ui.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(ui.parameter("cap"), cap);
    }

    void aMarketThatCannotClearOffersItsRemedy() {
        WindowDriver ui(richMarket("power-limit"));
        ui.type("supply.formula", "0.5*sin(t/4)");
        ui.settle();
        ui.click("Add a price floor");
        ui.settle();
        QVERIFY(!ui.session().runner.refusal() && ui.frame().report->solution.summary.converged());
    }

    void theThreePicturesAgreeWithTheAnswer() {
        Scenario scenario = scenarioWith("merit-order");
        scenario.lesson = {};
        WindowDriver ui(scenario);
        ui.chooseView(1, View::Cross);
        ui.chooseView(2, View::Trades);
        ui.chooseView(3, View::Gains);
        WindowDriver::moveMouse(ui.plot(0), ui.pixelOf(0, 2.4, 30));
        QCOMPARE(ui.plot(1).chart().marker.value().y, 40);
        QVERIFY(tableOf(ui.plot(1).chart()).contains(",supply,40\n"));
        QVERIFY(tableOf(ui.plot(2).chart()).startsWith("t,solar,nuclear,coal,gas,homes,spilled,batteries\n"));
        Series net = Series::Zero(100);
        for (const ui::Curve& party : ui.plot(2).chart().stacked)
            net += party.y;
        VERIFY_BELOW(net.abs().maxCoeff(), 2e-6);
        const Series& second = ui.plot(2).chart().stacked.at(2).y;
        VERIFY_BELOW(std::abs(second.maxCoeff() - 0.5), 1e-9);
        QVERIFY((second < 1e-9 || ui.frame().price() >= 40).all());
        QCOMPARE(ui.plot(3).chart().bars.back().value, ui.frame().report->welfare.value().total());

        ui.click("Pin as baseline");
        add(ui, "Price cap");
        QCOMPARE(ui.plot(3).chart().bars.back().name, "Net loss");
        QVERIFY(tableOf(ui.plot(3).chart()).startsWith("party,change,gain\nSolar,0,0\nNuclear,-"));
    }

    void everyViewShowsEveryKindOfMarket_data() {
        QTest::addColumn<QString>("file");
        QTest::newRow("unnamed") << dataPath("rich/merit-order.toml");
        QTest::newRow("named") << dataPath("formats/format-3.toml");
    }

    void everyViewShowsEveryKindOfMarket() {
        QFETCH(const QString, file);
        WindowDriver ui(
            scenarioWith(file, {"solver.space_steps=40", "solver.time_steps=12", "finite_agents.count=20"}));
        ui.click("Pin as baseline");
        for (const ui::ViewInfo& info : ui::allViews()) {
            if (!ui::applies(info.view, ui.scenario()))
                continue;
            ui.chooseView(3, info.view);
            ui.plot(3).chart();
            ui.settleAnalyses();
            const ui::Chart& chart = ui.plot(3).chart();
            if (info.view == View::Measure && ui.scenario().parameters.empty()) {
                VERIFY_CONTAINS(chart.placeholder, "no slider");
                continue;
            }
            QVERIFY2(chart.placeholder.isEmpty() &&
                         (chart.heatmap || chart.curves.size() + chart.bands.size() + chart.bars.size() > 0),
                     info.title);
        }
    }
};

MFG_TEST(AddingTest)

} // namespace mfg::test

#include "adding_test.moc"

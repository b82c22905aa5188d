#include "core/files/files.h"
#include "mfg/price_model.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QTemporaryDir>

#include <numeric>

namespace mfg::test {

class PriceModelTest : public QObject {
    Q_OBJECT

private slots:
    void aScriptFindsSlidersFieldsTablesAndKeys() {
        PriceModel model = PriceModel::load("merit-order");
        const ParameterInfo gas = model.parameters().at(1);
        QVERIFY(gas.name == "gas" && gas.value == 90 && gas.min == 50 && gas.max == 150);
        const Equilibrium result = model.solve();
        const FieldValues density = result.field(FieldValues::Quantity::Density);
        QCOMPARE(density.times.size(), result.times().size() + 1);
        QCOMPARE(density.values.at(7 * density.holdings.size() + 90), result.density(7).at(90));
        QCOMPARE(std::get<std::vector<double>>(result.table("steps").at(1).cells).back(), 24);
        try {
            model.set("producers.coal.capacity", "-1");
            model.solve();
            QFAIL("It was accepted.");
        } catch (const ScenarioError& error) {
            QCOMPARE(error.key(), "producers.coal.capacity");
            QVERIFY(!error.rule().empty() && std::string(error.what()).ends_with(error.rule()));
        }
    }

    // Firms with the cost 1 + q meet homes with the worth 3 - q: a tax T leaves q = 1 - T/2, and raises most
    // at T = 1.
    void sweepsAndTheBestValue() {
        const PriceModel model = PriceModel::fromToml(
            "format = 3\n[parameters]\nlevy = {value = 0, min = 0, max = 2}\n[producers.firms]\ncost = \"1 + "
            "q\"\ntax = \"levy\"\n[consumers.homes]\nworth = \"3 - q\"\n");
        const std::vector<Measurement> sold =
            model.sweep({{"levy", {0.2, 1.5, 0.4}}}).value().measure("sold(firms)");
        VERIFY_BELOW(std::abs(sold.at(1).value.value() - 0.25) + std::abs(sold.at(2).value.value() - 0.8),
                     1e-6);
        VERIFY_BELOW(std::abs(model.best("levy", "gain(treasury)").value().value - 1), 1e-3);
        std::stop_source stopped;
        stopped.request_stop();
        QVERIFY(!model.sweep({{"levy", {0, 1}}}, stopped.get_token()) &&
                !model.best("levy", "max_price", {}, stopped.get_token()));
    }

    void groupsAndTheirGains() {
        PriceModel model = PriceModel::load("cars-and-batteries");
        model.set("groups.cars.size", 2);
        model.set("market.price_cap", 45);
        const Equilibrium result = model.solve();
        QVERIFY((result.groups() == std::vector<std::string>{"batteries", "cars"}));
        QVERIFY(result.intervention().at(58) > 0.01);
        QCOMPARE(result.fixedSupply().at(58) + result.response().at(58) + result.intervention().at(58),
                 result.supply().at(58));
        VERIFY_BELOW(std::abs(result.demand("batteries").at(10) + result.demand("cars").at(10) -
                              result.supply().at(10)),
                     2e-6);
        QCOMPARE(result.control("cars", 50).at(200), 0);
        QCOMPARE(result.welfare().value().groups.size(), 2U);
        QVERIFY_THROWS_EXCEPTION(std::out_of_range, result.density("boats", 0));
    }

    void producersConsumersAndTheTreasury() {
        PriceModel model = PriceModel::load("tax");
        model.set("producers.farms.tax", 1);
        const Equilibrium result = model.solve();
        QVERIFY(result.producers() == std::vector<std::string>{"farms"} &&
                result.consumers() == std::vector<std::string>{"homes"});
        QVERIFY(result.groups().empty() && result.holdings().empty() && result.density(0).empty());
        QCOMPARE(result.sold("farms").at(3), 0.75);
        QCOMPARE(result.bought("homes").at(3), 0.75);
        QCOMPARE(result.treasury().value(), 0.75);
        QCOMPARE(result.gain("farms").value() + result.gain("homes").value() + 0.75,
                 result.welfare().value().total);
        QVERIFY_THROWS_EXCEPTION(std::out_of_range, result.sold("boats"));
        QVERIFY(PriceModel::load("battery-profit").solve().leftoverWorth("batteries").value() > 20);
    }

    void solvesAMarketWithAKnownPrice() {
        PriceModel model = PriceModel::fromToml(
            "[parameters]\nworth = 1\n[agents]\nterminal = '-worth*x'\n[supply]\nformula = 't'");
        const PriceModel before = model;
        model.set("worth", 3);
        int calls = 0;
        const Equilibrium result = model.solve({}, [&](int, double) { ++calls; });
        QVERIFY(result.status() == Equilibrium::Status::Converged);
        QCOMPARE(calls, result.iterations());
        VERIFY_BELOW(std::abs(result.price().at(50) - (3 - result.times().at(50))), 1e-9);
        const std::vector<double> density = result.density(0);
        QCOMPARE(std::reduce(density.begin(), density.end()) * 2 / 400, 1.0);
        QCOMPARE(result.value(100).size(), result.holdings().size());
        QVERIFY_THROWS_EXCEPTION(std::out_of_range, result.control(100));
        VERIFY_CONTAINS(QString::fromStdString(before.toToml()), "worth = 1");
    }

    void aRefinedAnswerKeepsItsGridAndCountsItsOwnIterations() {
        int calls = 0;
        const Equilibrium result = PriceModel::load("solar-day").solve({}, [&](int iteration, double) {
            calls += iteration == calls + 1 ? 1 : 1000;
        });
        QCOMPARE(calls, result.iterations());
        QVERIFY(result.price().size() == 100 && result.density(100).size() == 401);
        VERIFY_BELOW(result.priceErrorEstimate().value(), 1e-3);
        QVERIFY(!PriceModel::load("clearing").solve().priceErrorEstimate());
    }

    void aPathIsUtf8() {
        const QTemporaryDir folder;
        const std::string text = PriceModel::load("paper-2").toToml();
        createFolder(folder.filePath("Übung 1").toStdString());
        writeFile(folder.filePath("Übung 1/价格.toml"), text);
        QCOMPARE(PriceModel::load(folder.path().toStdString() + "/Übung 1/价格.toml").toToml(), text);
    }

    void aPostedPriceHasItsOwnStatus() {
        PriceModel model = PriceModel::load("clearing");
        QVERIFY(model.solve().status() == Equilibrium::Status::Posted);
        model.set("posted_price.formula", "");
        QVERIFY(model.solve().status() == Equilibrium::Status::Converged);
    }

    void reportsFaultsWithStandardExceptions() {
        PriceModel model = PriceModel::load("paper-1");
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, model.set("nothing", 1));
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, PriceModel::load("missing.toml"));
        std::stop_source stop;
        stop.request_stop();
        QVERIFY(model.solve(stop.get_token()).status() == Equilibrium::Status::Cancelled);
        model.set("agents.impact", "abs(a)");
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, model.solve());
    }
};

MFG_TEST(PriceModelTest)

} // namespace mfg::test

#include "price_model_test.moc"

#include "core/analysis/economics/cross.h"
#include "core/edits/time_rescaling.h"
#include "core/files/scenario_file.h"
#include "core/results/report_tables.h"
#include "core/solve/step_means.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QJsonDocument>
#include <QJsonObject>

#include <numbers>

namespace mfg::test {

/// Named producers and consumers, and what storage needs beside them.
class PartiesTest : public QObject {
    Q_OBJECT

    static Series priceOf(const Scenario& scenario) {
        return solveScenario(scenario).solution.log.last().price;
    }

    static QString refusalWith(const std::string& text) {
        return refusalOf([&] { solveScenario(parseScenario(text)); });
    }

    /// With a store between walls, and a cost that follows the seasons.
    static Scenario withStore(std::initializer_list<std::string> settings) {
        Scenario scenario = textbookMarket({"producers.firms.cost=1 + q + 0.5*sin(2*pi*t)"});
        scenario.groups = {{.name = "store",
                            .domainMin = "0",
                            .domainMax = "2",
                            .boundary = GroupBoundary::Walls,
                            .density = "bump((x - 1)/0.3)"}};
        for (const std::string& setting : settings)
            applySetting(scenario, setting);
        return scenario;
    }

private slots:
    void theReferencesAreMet() {
        for (const QString& name : QStringList{"capped", "carbon-price", "refill", "taxed-grain"}) {
            const Report report = solveScenario(scenarioWith(dataPath("parties/" + name + ".toml")));
            const NumberTable table = readNumberTable(dataPath("parties/" + name + ".price.csv"));
            const Series times = table.column("t");
            const Series prices = table.column("price");
            const Polyline truth{{times.data(), static_cast<std::size_t>(times.size())},
                                 {prices.data(), static_cast<std::size_t>(times.size())}};
            VERIFY_BELOW(meanError(stepMeansOf(report.solution.log).price,
                                   truth.onSpans(report.market().rows->spans(), true)),
                         3e-3);
            QCOMPARE(warningsOf(report), "");

            const Welfare& welfare = report.welfare.value();
            std::map<QString, double> found{{"treasury", welfare.treasury},
                                            {"authority", welfare.authority},
                                            {"damage", welfare.damage},
                                            {"total", welfare.total()}};
            for (const auto& [prefix, gains] : {std::pair{"groups.", welfare.groups},
                                                {"producers.", welfare.producers},
                                                {"consumers.", welfare.consumers}})
                for (const Welfare::Gain& each : gains)
                    found[prefix + QString::fromStdString(each.name)] = each.gain;
            const QJsonObject expected =
                QJsonDocument::fromJson(contentsOf(dataPath("parties/" + name + ".gains.json"))).object();
            QCOMPARE(expected.size(), std::ssize(found));
            for (const auto& [party, gain] : found)
                VERIFY_BELOW(std::abs(gain - expected[party].toDouble()), 0.01 * std::abs(gain) + 1e-9);
        }
    }

    void formatThreeOpensWholeAndSavesAsItWas() {
        const std::string text = contentsOf(dataPath("formats/format-3.toml")).toStdString();
        const Scenario scenario = parseScenario(text);
        QCOMPARE(QString::fromStdString(formatScenario(scenario)), QString::fromStdString(text));
        const Report report = solveScenario(scenario);
        QVERIFY(report.solution.summary.converged() && report.welfare.value().treasury != 0);
        QVERIFY(parseScenario(formatScenario(textbookMarket())) == textbookMarket());
        QVERIFY(
            formatScenario(scenarioWith(dataPath("formats/format-2-news.toml"))).starts_with("format = 2"));
    }

    void withoutACrowdThereAreNoFields() {
        const Report report = solveScenario(textbookMarket());
        VERIFY_BELOW(maxNorm(report.solution.log.last().price - 2), 1e-9);
        QVERIFY(fieldTables(report).empty() && report.welfare.value().groups.empty() &&
                report.warnings.empty());
        const auto columns = std::get<ResultColumns>(marketTables(report).front().content);
        QCOMPARE(columns.back().name, "bought_homes");
        VERIFY_BELOW(std::abs(std::get<ResultColumn::Numbers>(columns.back().cells).at(7) - 1), 1e-9);
    }

    void thoseWhoAreTiedShareTheMarginAndEarnNothingThere() {
        Scenario scenario =
            textbookMarket({"consumers.homes.worth=", "consumers.homes.load=0.8 + 0.4*sin(2*pi*t)"});
        scenario.producers = {
            {"cheap", "10", "0.6"}, {"large", "40", "0.3"}, {"small", "40", "0.1"}, {"dear", "90", "1"}};
        const Report report = solveScenario(scenario);
        VERIFY_BELOW(largestDifference(report.sales.of({PartyKind::Producer, 1}),
                                       3 * report.sales.of({PartyKind::Producer, 2})),
                     1e-12);
        VERIFY_BELOW(largestDifference(report.sales.gross(1), report.sales.gross(-1)), 1e-9);
        // The price is 90 for a third of the time, and 40 for another.
        const Welfare& welfare = report.welfare.value();
        VERIFY_BELOW(std::abs(welfare.producers[0].gain / (0.6 * 110 / 3) - 1), 0.005);
        VERIFY_BELOW(std::abs(welfare.producers[1].gain / (0.3 * 50 / 3) - 1), 0.005);
        QCOMPARE(welfare.producers[3].gain, 0.0);
    }

    void curvesMayBendJumpAndHoldOnlyUpToTheirLimit() {
        VERIFY_BELOW(
            maxNorm(priceOf(textbookMarket({"producers.firms.cost=q^2", "consumers.homes.worth=8/q"})) - 4),
            1e-4);
        VERIFY_BELOW(maxNorm(priceOf(textbookMarket({"producers.firms.cost=1 + 5*step(q - 0.5)"})) - 2.5),
                     1e-9);
        VERIFY_BELOW(maxNorm(priceOf(textbookMarket({"producers.firms.cost=1 - sqrt(0.25 - q)",
                                                     "producers.firms.capacity=0.25"})) -
                             2.75),
                     1e-9);
        VERIFY_CONTAINS(warningsOf(solveScenario(textbookMarket({"consumers.homes.worth=8/q"}))),
                        "has no bound");
    }

    void aBriefEventOfAPartyIsSeen() {
        const Report report =
            solveScenario(textbookMarket({"producers.firms.cost=1 + q + (0.4031 < t < 0.4034)"}));
        VERIFY_BELOW(std::abs(stepMeansOf(report.solution.log).price[40] - (2 + 0.5 * 0.03)), 1e-4);
    }

    void seriesComeInStepsOrLinesAndAtAnyTime() {
        Scenario scenario = textbookMarket({"producers.firms.cost=1 + q + 2*data(t - 0.1)"});
        scenario.series = {{"data", SeriesForm::Steps, NumberList({0, 0.2, 0.6}), NumberList({0, 0.5, 0.1})}};
        const Series stepped = priceOf(scenario);
        VERIFY_BELOW(largestDifference(stepped(std::vector{0, 29, 30, 69, 70, 99}),
                                       Eigen::Array<double, 6, 1>(2, 2, 2.5, 2.5, 2.1, 2.1)),
                     1e-9);
        applySetting(scenario, "series.data.form=lines");
        VERIFY_BELOW(std::abs(priceOf(scenario)[20] - 2.25), 1e-9);
    }

    void namedNewsChangesOnlyThoseWhoCallIt() {
        Scenario scenario = textbookMarket({"consumers.homes.worth=3 - q + taste(t) + taste(t - 0.25)"});
        scenario.news = {{"0.5", {{"up", "0.5", "0.4"}, {"down", "0.5", "-2*t"}}, "taste"}};
        VERIFY_BELOW(largestDifference(priceOf(scenario)(std::vector{49, 50, 74, 75}),
                                       Eigen::Array4d(2, 2.2, 2.2, 2.4)),
                     1e-9);
        scenario.supply.path = "down";
        VERIFY_BELOW(std::abs(priceOf(scenario)[60] - 1.4), 1e-9);
        scenario.consumers.front().curve = "3 - q";
        const Report idle = solveScenario(scenario);
        VERIFY_BELOW(maxNorm(idle.solution.log.last().price - 2), 1e-9);
        VERIFY_CONTAINS(warningsOf(idle), "taste has no effect");
    }

    // With a linear terminal cost, λ(t) = 2·exp(−δ·(1 − t)), and the price solves 3 − ϖ + (λ − ϖ) = ϖ − 1 −
    // sin/2.
    void decayAndGrowthMeetTheirClosedForm() {
        for (const double decay : {0.4, -0.3}) {
            const Report report =
                solveScenario(withStore({"groups.store.terminal=-2*x", "groups.store.domain=[0.2, 2.5]",
                                         "groups.store.decay=" + formatNumber(decay)}));
            const Series t = report.market().timeline.times(100);
            const Series exact =
                (4 + 2 * (-decay * (1 - t)).exp() + 0.5 * (2 * std::numbers::pi * t).sin()) / 3;
            VERIFY_BELOW(meanError(report.solution.log.last().price, exact), 1e-4);
            VERIFY_BELOW(meanError(report.exactPrice.value(), exact), 1e-6);
            VERIFY_BELOW(report.solution.summary.storageError, 1e-6);
        }
    }

    // Its marginal value is then the mean price of 2, and it earns ∫ (sin/6)²/2 dt.
    void aGroupThatRefillsEndsAsItBegan() {
        const Report report = solveScenario(withStore({"groups.store.refill=true"}));
        VERIFY_BELOW(std::abs(momentsOf(report.solution, 100).mean - 1), 1e-5);
        VERIFY_BELOW(std::abs(report.solution.summary.groups[0].leftoverWorth.value() - 2), 1e-4);
        VERIFY_BELOW(std::abs(report.welfare.value().groups[0].gain * 144 - 1), 0.01);

        const Report posted =
            solveScenario(withStore({"groups.store.refill=true", "posted_price.formula=1 + t"}));
        VERIFY_BELOW(std::abs(momentsOf(posted.solution, 100).mean - 1), 1e-5);

        Scenario uncertain = withStore({"groups.store.refill=true", "producers.firms.cost=1 + q + fuel(t)"});
        uncertain.news = {{"0.5", {{"dear", "0.3", "1"}, {"cheap", "0.7", "-0.5"}}, "fuel"}};
        const double cheap = momentsOf(solveScenario(uncertain).solution, 100).mean;
        uncertain.supply.path = "dear";
        const double dear = momentsOf(solveScenario(uncertain).solution, 100).mean;
        QVERIFY(cheap > dear + 0.1);
        VERIFY_BELOW(std::abs(0.7 * cheap + 0.3 * dear - 1), 1e-5);
    }

    void onceNothingTradesThePriceIsTheFirstBuyers() {
        const Report report = solveScenario(scenarioWith("hotelling", {"r=0.08"}));
        VERIFY_BELOW(maxNorm(report.solution.log.last().price.tail(25) - 1), 1e-4);
        QCOMPARE(warningsOf(report), "");
        const Report apart = solveScenario(textbookMarket({"producers.firms.cost=5 + q"}));
        QVERIFY((apart.solution.log.last().price == 3).all() && apart.warnings.empty());
    }

    void aSubsidyThatPaysForRoundTripsIsPointedOut() {
        VERIFY_CONTAINS(
            warningsOf(solveScenario(withStore({"groups.store.terminal=-2*x", "groups.store.buy_tax=-0.5"}))),
            "by turns");
    }

    void theCrossHasTheTextbooksShapeInEveryMarket() {
        for (const char* name :
             {"paper-1", "hotelling", "merit-order", "carbon-price", "cars-and-batteries", "tax", "news"}) {
            const Report report = solveScenario(scenarioWith(name));
            for (int row = 3; row < 100; row += 16) {
                const double price = report.solution.log.last().price[row];
                const Cross cross =
                    crossAt(report.market(), report.solution.fields, row, price, {price - 50, price + 50});
                const Series& supply = cross.supply.whole.quantity;
                const Series& demand = cross.demand.whole.quantity;
                QVERIFY2(supply.minCoeff() >= 0 && demand.minCoeff() >= 0 &&
                             std::is_sorted(supply.begin(), supply.end()) &&
                             std::is_sorted(demand.begin(), demand.end(), std::greater()),
                         name);
            }
        }
        const Report night = solveScenario(scenarioWith("merit-order"));
        std::vector<std::string> stations;
        for (const MarketSide::Stretch& stretch :
             crossAt(night.market(), night.solution.fields, 5, 40, {0, 100}).supply.stretches)
            if (stretch.party.kind == PartyKind::Producer)
                stations.push_back(night.market().scenario.nameOf(stretch.party));
        QVERIFY((stations == std::vector<std::string>{"nuclear", "coal", "gas"}));
    }

    void timeCanBeRescaled() {
        Scenario scenario = scenarioWith(dataPath("formats/format-3.toml"), {"solver.space_steps=100"});
        const Series before = priceOf(scenario);
        rescaleTime(scenario, 2, 48);
        VERIFY_BELOW(meanError(priceOf(scenario), before), 1e-4);
    }

    void faultsNameTheKeyTheCauseAndTheRemedy() {
        const std::string homes = "\nconsumers.homes.load = 1\n";
        const std::string store = "agents.refill = true\n";
        const std::vector<std::array<std::string, 3>> cases{
            {"producers.gas.cost = '5 - q'" + homes, "producers.gas.cost", "must never fall"},
            {"producers.gas.cost = 5" + homes, "producers.gas.cost", "Give it a capacity"},
            {"consumers.mills.worth = '1 + q'", "consumers.mills.worth", "must never rise"},
            {"consumers.mills = {worth = '1 + q', load = 1}", "consumers.mills.worth", "from 1 to 2 between"},
            {"consumers.mills.tax = 1", "consumers.mills.worth", "a worth, a load or both"},
            {"producers.Homes.cost = 'q'" + homes, "Homes", "rename one"},
            {"producers.gas.capacity = 'wind(t)'" + homes, "producers.gas.capacity", "[series.wind]"},
            {"producers.gas.capacity = 'q'" + homes, "producers.gas.capacity", "only in a cost or a worth"},
            {"producers.gas.capacity = 't - 0.5'" + homes, "producers.gas.capacity", "cannot be negative"},
            {"producers.gas.capacity = 0.5" + homes, "consumers.homes.load", "Raise a capacity"},
            {"parameters.wind = 1\nseries.wind = {times = [0], values = [1]}" + homes, "wind",
             "A parameter has that name"},
            {"series.wind = {times = [1, 0], values = [1, 2]}" + homes, "series.wind.times", "must increase"},
            {store + "supply.formula = 0", "agents.refill", "already fixes"},
            {store + "agents.max_buy = 0\nagents.usage = 0.1\nconsumers.mills.worth = '1 - q'",
             "agents.refill", "Raise max_buy"},
            {store + "market.boundary = 'walls'\nproducers.gas.capacity = 0.9" + homes, "agents.refill",
             "nobody can sell it enough"},
            {store + "agents.usage = 0.1\nproducers.gas.capacity = 1" + homes, "agents.refill",
             "nobody can sell it enough"},
            {store + "agents.usage = -0.3\nconsumers.mills = {worth = 2, load = 0.2}", "agents.refill",
             "nobody can take enough"},
            {"solver.method = 'variational'\nproducers.gas.cost = 'q'" + homes, "solver.method",
             "producers or consumers"},
            {"finite_agents.count = 5\nproducers.gas.cost = 'q'" + homes, "finite_agents.count",
             "Nobody stores"}};
        for (const auto& [text, key, cause] : cases) {
            VERIFY_CONTAINS(refusalWith(text), QString::fromStdString(key));
            VERIFY_CONTAINS(refusalWith(text), QString::fromStdString(cause));
        }
        VERIFY_CONTAINS(refusalOf([] { textbookMarket({"producers.coal.tax=5"}); }), "it has firms");
    }
};

MFG_TEST(PartiesTest)

} // namespace mfg::test

#include "parties_test.moc"

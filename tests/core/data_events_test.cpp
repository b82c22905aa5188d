#include "core/analysis/accuracy/second_opinion.h"
#include "core/files/scenario_file.h"
#include "core/solve/step_means.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

namespace mfg::test {

class DataEventsTest : public QObject {
    Q_OBJECT

    static Report quickly(const Scenario& scenario) {
        return solveQuickly(std::make_shared<const Market>(buildMarket(scenario)));
    }

    /// How an event changes the market, when it lasts from `from` for `width`, and is a box or a hill.
    struct Event {
        double from;
        double width;
        bool smooth;

        std::string formula() const {
            const std::string start = formatNumber(from);
            return smooth ? "bump(2*(t - " + start + ")/" + formatNumber(width) + " - 1)"
                          : '(' + start + " < t < " + formatNumber(from + width) + ')';
        }

        /// ∫ formula dt
        double area() const { return width * (smooth ? 0.4439938161680794 / 2 : 1); }
    };

private slots:
    void theBriefReferenceMarketsAreRightWithoutBeingAsked() {
        for (const QString name : {"deadline", "outage", "nights", "fifty-days"}) {
            const Report report = solveScenario(scenarioWith(dataPath("brief/" + name + ".toml")));
            const NumberTable reference = readNumberTable(dataPath("brief/" + name + ".price.csv"));
            VERIFY_BELOW(meanError(report.solution.log.last().price, reference.column("price")), 3e-3);
            VERIFY_BELOW(meanError(stepMeansOf(report.solution.log).price, reference.column("mean_price")),
                         3e-3);
        }
    }

    // With l = a²/2, g = x²/2 and no supply, goods G that come at any time leave the price at −G at all
    // others, and a cost V = K·x makes it −K lower before.
    void anEventOfAFiftiethOfAStepIsSeenInEveryFormula() {
        Dice dice(5);
        for (int round = 0; round < 8; ++round) {
            const Event event{roundToDigits(dice.uniform(0.1, 0.9), 6), 0.01 / 50, round % 2 == 1};
            const std::string unit = event.formula() + '/' + formatNumber(event.area());
            const std::vector<std::pair<std::vector<std::string>, double>> cases{
                {{"supply.formula=0.1*" + unit}, -0.1},
                {{"supply.shock=0.1*" + unit}, -0.1},
                {{"supply.drive=1e5*0.1*" + unit, "supply.reversion=1e5", "supply.start=0"}, -0.1},
                {{"supply.response=0.1*" + unit}, -0.1},
                {{"agents.usage=-0.1*" + unit}, -0.1},
                {{"agents.potential=0.1*x*" + unit}, -0.1},
                {{"agents.max_buy=" + unit, "agents.max_sell=0", "agents.impact=1e-4*a^2",
                  "agents.terminal=-x", "supply.response=1e4*price"},
                 0}};
            for (const auto& [settings, price] : cases) {
                Scenario scenario =
                    marketWith({"supply.formula=0", "agents.terminal=x^2/2", "agents.density=bump(4*x)"});
                for (const std::string& setting : settings)
                    applySetting(scenario, setting);
                const Report report = solveScenario(scenario);
                const QByteArray where = QByteArray::fromStdString(settings.front());
                QVERIFY2(report.solution.summary.converged(), where);
                if (price != 0)
                    QVERIFY2(std::abs(report.solution.log.last().price[3] / price - 1) < 0.01,
                             where + ": " + QByteArray::number(report.solution.log.last().price[3]));
                else // The agents' one chance to buy.
                    QVERIFY2(momentsOf(report.solution, 100).mean > 0.1, where);
            }
        }
    }

    void soIsOneInSamplesNewsOrAPostedPrice() {
        const auto priceWith = [](std::initializer_list<std::string> settings) {
            Scenario scenario = marketWith(settings);
            scenario.group(0).terminal = "x^2/2";
            return solveScenario(scenario).solution.log.last().price[3];
        };
        VERIFY_BELOW(
            std::abs(priceWith({"supply.times=[0.5432, 0.5433, 0.5434]", "supply.values=[0, 1000, 0]"}) +
                     0.1),
            1e-3);
        const std::string brief = "(0.5432 < t < 0.5434)";
        Scenario news = marketWith({"supply.formula=0", "agents.terminal=x^2/2"});
        news.news = {{"0.3", {{"glut", "0.5", "1000*" + brief}, {"none", "0.5", "0"}}}};
        VERIFY_BELOW(std::abs(solveScenario(news).solution.log.last().price[3] + 0.1), 1e-3);
        VERIFY_BELOW(
            std::abs(
                momentsOf(quickly(marketWith({"posted_price.formula=-500*" + brief})).solution, 100).mean -
                0.1),
            1e-3);
    }

    // The same goods, brought in a fiftieth of a step or in half of one, move the price alike at other times.
    void aBriefEventAtARandomTimeIsSeenInAnyMarket() {
        for (unsigned seed = 0; seed < static_cast<unsigned>(sizeFromEnvironment("MFG_RANDOM_MARKETS", 20));
             ++seed) {
            Dice dice(seed);
            const Scenario calm = randomMarketWithEverything(seed);
            const double from = 0.01 * (10 + dice.below(80)) + roundToDigits(dice.uniform(0.001, 0.004), 4);
            const auto priceWith = [&](Event event) {
                Scenario scenario = calm;
                scenario.group(0).potential +=
                    " + 0.3*x*" + event.formula() + '/' + formatNumber(event.area());
                return quickly(scenario).solution.log.last().price;
            };
            const Series slow = priceWith({from, 0.005, false});
            const double effect = meanError(quickly(calm).solution.log.last().price, slow);
            QVERIFY2(meanError(priceWith({from + 0.0024, 0.0002, seed % 2 == 1}), slow) <=
                         0.1 * effect + 1e-4,
                     QByteArray::number(seed));
        }
    }

    void evenStepsThatMissAnEventSaySo() {
        for (const char* setting :
             {"solver.timing=paper", "solver.update=paper", "solver.method=variational"}) {
            const Report report = solveScenario(marketWith(
                {"agents.potential=1000*x*(0.5432 < t < 0.5434)", setting, "solver.space_steps=100"}));
            const Series truth = -report.market().supply.total -
                                 0.2 * (report.market().timeline.times(100) < 0.5432).cast<double>();
            const double error = meanError(report.solution.log.last().price, truth);
            QVERIFY2(error > 0.1 && report.accuracy.value().estimate > 0.6 * error, setting);
            QVERIFY2(seekSecondOpinion(report.solution).meanError > 0.6 * error, setting);
        }
    }

    void theSecondOpinionIsFinerInTimeToo() {
        const Report report = solveScenario(
            scenarioWith(dataPath("brief/deadline.toml"), {"solver.timing=paper", "solver.accuracy=0"}));
        const double error = meanError(report.solution.log.last().price,
                                       readNumberTable(dataPath("brief/deadline.price.csv")).column("price"));
        QVERIFY(error > 0.01 && seekSecondOpinion(report.solution).meanError > 0.9 * error);
        const Report usual = solveScenario(scenarioWith(dataPath("brief/deadline.toml")));
        VERIFY_CONTAINS(QString::fromStdString(seekSecondOpinion(usual.solution).source), "800 × 200");
    }

    void dataTooRoughToFollowAreAWarning() {
        VERIFY_CONTAINS(warningsOf(quickly(marketWith({"supply.formula=0.1*sign(sin(7001*t))"}))),
                        "more often than steps can follow");
    }

    void smoothDataLeaveTheStepsEven() {
        QCOMPARE(buildMarket(scenarioWith("seasonal")).steps->size(), 100);
        QVERIFY(!quickly(scenarioWith("seasonal")).priceIsStepped);
    }

    void stepMeansAreMeansByEveryMethod() {
        // price = 1 − Q(t), with Q = sin(9t).
        const Series edges = Timeline{1, 20}.times(21);
        const Series supply = ((9 * edges.head(20)).cos() - (9 * edges.tail(20)).cos()) / 9 * 20;
        for (const char* method : {"semi-lagrangian", "characteristics", "variational", "network"}) {
            const StepMeans means = stepMeansOf(
                quickly(marketWith({"supply.formula=sin(9*t)", "agents.terminal=-x", "solver.time_steps=20",
                                    "solver.space_steps=100", std::string("solver.method=") + method}))
                    .solution.log);
            VERIFY_BELOW(largestDifference(means.supply, supply) + largestDifference(means.demand, supply),
                         1e-5);
            VERIFY_BELOW(largestDifference(means.price, 1 - supply), 1e-3);
        }
    }
};

MFG_TEST(DataEventsTest)

} // namespace mfg::test

#include "data_events_test.moc"

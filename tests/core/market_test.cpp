#include "core/market/market.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <numbers>

namespace mfg::test {

class MarketTest : public QObject {
    Q_OBJECT

private slots:
    void refusesByFieldValueAndRule() {
        const std::vector<std::pair<std::string, QString>> cases{
            {"agents.impact=abs(a)", "strictly convex"},
            {"agents.impact=0", "strictly convex"},
            {"agents.impact=-a^2", "bends downward"},
            {"agents.impact=a^3", "strictly convex"},
            {"agents.impact=a^4 - a^2", "bends downward"},
            {"agents.impact=max(abs(a) - 0.5, 0)^2", "straight line"},
            {"agents.impact=a^2 - 0.001a^4", "bends downward"},
            {"agents.impact=a^(4/3)", "abs(a)"},
            {"agents.density=x", "negative"},
            {"agents.density=0", "empty"},
            {"agents.density=bump(x - 5)", "empty"},
            {"agents.potential=1/x", "not finite at x = 0"},
            {"agents.terminal=sqrt(x + 1)", "open boundary"},
            {"agents.terminal=x*t", "cannot use t"},
            {"supply.formula=1/(t - 0.5)", "t = 0.5"},
            {"supply.formula=1e6", "widen the domain"},
            {"market.horizon=0", "positive"},
            {"market.domain=[1, -1]", "lower end"},
            {"solver.space_steps=1", "at least 2"},
            {"solver.space_steps=1000000", "20 million"},
            {"solver.space_steps=190000", "padding"},
            {"solver.tolerance=0", "positive"},
            {"agents.noise=-0.1", "cannot be negative"},
            {"posted_price.formula=1/t", "posted_price.formula"},
            {"solver.initial_price=ln(t)", "not finite"}};
        for (const auto& mistake : cases) {
            const QString message = refusalOf([&] { buildMarket(marketWith({mistake.first})); });
            const QString setting = QString::fromStdString(mistake.first);
            VERIFY_CONTAINS(message, setting.section('=', 0, 0) + " = ");
            VERIFY_CONTAINS(message, setting.section('=', 1));
            VERIFY_CONTAINS(message, mistake.second);
        }
    }

    void aPostedPriceNeedsAValueForEachTime() {
        const QString message = refusalOf([] {
            buildMarket(marketWith({"posted_price.times=[0, 1]", "posted_price.values=[2]"}));
        });
        VERIFY_CONTAINS(message, "posted_price.values = a list of 1");
        VERIFY_CONTAINS(message, "one value for each of the 2 times");
    }

    void namesTheTimeAtWhichStorageFillsOrEmpties() {
        VERIFY_CONTAINS(refusalOf([] {
                            buildMarket(marketWith({"market.boundary=walls", "supply.formula=4"}));
                        }),
                        "storage is full by t = 0.25");
        VERIFY_CONTAINS(refusalOf([] {
                            buildMarket(marketWith({"market.boundary=walls", "supply.formula=-2"}));
                        }),
                        "storage is empty by t = 0.5");
    }

    void followsADrivenSupply() {
        for (const double reversion : {0.0, 4.0, 1e7}) {
            const Market market = buildMarket(scenarioWith("paper-1", {"xi=" + formatNumber(reversion)}));
            const Series t = market.timeline.times(100);
            const double w = 3 * std::numbers::pi;
            const double gain = 5 / (reversion * reversion + w * w);
            const Series exact = gain * (reversion * (w * t).sin() - w * (w * t).cos()) +
                                 (gain * w - 0.5) * (-reversion * t).exp();
            VERIFY_BELOW(largestDifference(market.supply.total, exact), reversion > 100 ? 1e-9 : 1e-13);
        }
    }

    void joinsSamplesAndAppliesScaleAndShock() {
        const Market market =
            buildMarket(marketWith({"supply.times=[0.25, 0.75]", "supply.values=[1, -1]", "supply.scale=0.5",
                                    "supply.shock=t", "solver.time_steps=8"}));
        Series expected(8);
        expected << 1, 1, 1, 0.5, 0, -0.5, -1, -1;
        VERIFY_BELOW(largestDifference(market.supply.total, expected / 2 + market.timeline.times(8)), 1e-15);
    }

    void samplesThatAreFinerThanTheGridDoNotAlias() {
        std::vector<double> times;
        std::vector<double> values;
        for (int i = 0; i <= 1000; ++i) {
            times.push_back(i / 1000.0);
            values.push_back(i % 2 == 0 ? 1 : -1); // Every grid time meets a +1.
        }
        Scenario scenario;
        scenario.supply = {
            .form = SupplyForm::Samples, .times = NumberList(times), .values = NumberList(values)};
        const Market market = buildMarket(scenario);
        VERIFY_BELOW(maxNorm(market.steps->expectedOnRows(market.supplyOnSteps)), 1e-9);
        scenario.solver = {.timing = Timing::Paper, .accuracy = "0"};
        VERIFY_BELOW(maxNorm(buildMarket(scenario).supplyOnSteps), 1e-9);
    }

    void refusesBadSamples() {
        VERIFY_CONTAINS(refusalOf([] {
                            buildMarket(marketWith({"supply.times=[0, 1]", "supply.values=[1]"}));
                        }),
                        "one value for each");
        VERIFY_CONTAINS(refusalOf([] {
                            buildMarket(marketWith({"supply.times=[1, 0]", "supply.values=[1, 2]"}));
                        }),
                        "must increase");
    }

    void tabulatesAnyConvexImpact() {
        for (const char* text :
             {"3/4*abs(a)^(4/3)", "abs(a)^1.2", "a^4", "a^2/2 + a^4/4", "cosh(a) - 1", "abs(a) + a^2",
              "exp(a) - a", "sqrt(1 + a^2)", "a^2 + max(a - 0.3, 0)", "(a - 1)^4 + 100"}) {
            const Market market = buildMarket(marketWith({std::string("agents.impact=") + text}));
            QVERIFY2(market.agents().impact.table(), text);
            Evaluator exact(Formula(Key::Impact, market.scenario));
            for (int n = -300; n <= 300; ++n) {
                const double rate = n * 0.0137;
                QVERIFY2(std::abs(market.agents().impact.cost(rate) - exact(rate)) <
                             2e-6 * (std::abs(exact(rate)) + 1e-3),
                         text);
                const double worth = market.agents().impact.slope(rate);
                const Trade trade = market.agents().impact.bestTrade(worth);
                QVERIFY2(std::abs(trade.rate - rate) < 1e-9, text);
            }
        }
    }

    void recognisesAQuadraticImpactHoweverItIsWritten() {
        const Market market = buildMarket(marketWith({"agents.impact=1.5*abs(a - 1)**2"}));
        QVERIFY(market.agents().impact.quadratic());
        QCOMPARE(market.agents().impact.quadratic()->curvature, 3.0);
        QCOMPARE(market.agents().impact.quadratic()->fee, -3.0);
    }
};

MFG_TEST(MarketTest)

} // namespace mfg::test

#include "market_test.moc"

#include "core/analysis/economics/agent_path.h"
#include "core/analysis/measures/sweep.h"
#include "core/files/scenario_file.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class RandomSupplyTest : public QObject {
    Q_OBJECT

    /// c = 2, V″ = 3, g″ = 1.4 and ξ = 2.5.
    static Scenario randomMarket(const std::string& setting = "supply.seed=3", int timeSteps = 100) {
        return marketWith({"agents.impact=a^2", "agents.potential=1.5*(x - 0.2)^2",
                           "agents.terminal=0.7*x^2 - x", "supply.drive=5*sin(3*pi*t)",
                           "supply.reversion=2.5", "supply.volatility=0.8", "solver.space_steps=100",
                           "solver.time_steps=" + std::to_string(timeSteps), setting});
    }

    static SupplyPath pathAfter(const Series& shocks) {
        const auto market = std::make_shared<const Market>(buildMarket(randomMarket()));
        return ExactRandomMarket::of(market).value().along(market->risk->deviationAfter(shocks));
    }

private slots:
    void thePriceDoesNotDependOnLaterShocks() {
        Series shocks = buildMarket(randomMarket()).risk.value().drawShocks({CounterRng::Use::Supply, 3});
        const SupplyPath before = pathAfter(shocks);
        VERIFY_BELOW(largestDifference(before.price, solveScenario(randomMarket()).solution.log.last().price),
                     1e-14);
        shocks.tail(40) += 0.1;
        const SupplyPath after = pathAfter(shocks);
        QCOMPARE(largestDifference(before.price.head(60), after.price.head(60)), 0.0);
        QVERIFY(after.price[60] < before.price[60] - 0.2);
        QVERIFY(after.foresightPrice[0] < before.foresightPrice[0] - 0.2);
    }

    void aShockMovesThePriceAsTheFormulaSays() {
        for (const int step : {1, 35, 99}) {
            Series shocks = Series::Zero(100);
            const double calm = pathAfter(shocks).price[step];
            shocks[step] = 1;
            const double left = 1 - step / 100.0;
            const double memory = (1 - std::exp(-2.5 * left)) / 2.5;
            VERIFY_BELOW(
                std::abs(pathAfter(shocks).price[step] - calm + 2 + 1.4 * memory + 3 * (left - memory) / 2.5),
                1e-12);
        }
    }

    void afterOneShockThePriceIsThatOfTheOrdinaryMarketWhichHasIt() {
        Series shocks = Series::Zero(100);
        shocks[25] = 1;
        const SupplyPath path = pathAfter(shocks);
        Scenario known = randomMarket("supply.shock=step(t - 0.25)*exp(-2.5*(t - 0.25))");
        known.supply.volatility = "0";
        const Series price = solveScenario(known).exact.value().price();
        VERIFY_BELOW(largestDifference(path.foresightPrice, price), 1e-10);
        VERIFY_BELOW(largestDifference(path.price.tail(75), price.tail(75)), 1e-10);
    }

    void zeroVolatilityGivesTheOrdinaryMarket() {
        const Report zero = solveScenario(randomMarket("supply.volatility=0"));
        QVERIFY(!zero.outlook && zero.solution.log.size() > 1);
        const Report tiny = solveScenario(randomMarket("supply.volatility=1e-9"));
        const Errors errors = errorsBetween(digestOf(tiny.solution), zero.exact.value().digest());
        VERIFY_BELOW(errors.price + errors.value, 1e-8);
        VERIFY_BELOW(errorsBetween(digestOf(tiny.solution), digestOf(zero.solution)).density, 0.01);
    }

    void theDensityRidesOnTheRealisedSupply() {
        for (const std::string setting :
             {"agents.noise=0", "agents.noise=0.3", "agents.potential=4000*x^2"}) {
            const Report report = solveScenario(randomMarket(setting));
            QVERIFY(report.solution.summary.converged());
            VERIFY_BELOW(report.solution.summary.clearingResidual + report.solution.summary.massError, 1e-11);
            const Market& market = report.market();
            const double expected =
                SupplyCurve(*market.supplyCurve).meansOver(market.timeline, 1e-10, 8, {}).mean();
            const double surprises =
                market.risk.value().goods() * (market.supply.total - market.supply.expected).sum();
            VERIFY_BELOW(std::abs(momentsOf(report.solution, 100).mean - expected - surprises), 1e-6);
        }
    }

    void theExploitabilityIsMeasuredAndFallsWithTheStep() {
        const double coarse =
            solveScenario(randomMarket("supply.seed=3", 25)).solution.summary.exploitability;
        const double fine = solveScenario(randomMarket()).solution.summary.exploitability;
        QVERIFY(fine > 0 && fine < 1e-6 && coarse > 30 * fine);
    }

    void shocksHaveTheirVarianceAndEveryGridSeesOnePath() {
        const SupplyRisk risk = buildMarket(randomMarket("supply.scale=2", 30)).risk.value();
        double squares = 0;
        for (int seed = 0; seed < 3000; ++seed)
            squares +=
                std::pow(risk.deviationAfter(risk.drawShocks({CounterRng::Use::Supply, seed}))[15], 2) / 3000;
        VERIFY_BELOW(std::abs(squares / (1.6 * 1.6 * (1 - std::exp(-2.5)) / 5) - 1), 0.08);
        const Series fine = buildMarket(randomMarket("supply.seed=3", 400)).supply.total;
        VERIFY_BELOW(
            largestDifference(buildMarket(randomMarket()).supply.total, fine(Eigen::seqN(0, 100, 4))), 0.02);
    }

    void savedSeedsKeepTheirPaths() {
        // From a separate implementation of the same recipe.
        QCOMPARE(CounterRng(CounterRng::Use::Supply, 7).brownian(0.25, 12), -0.3617229950643749);
    }

    void theValueIsTheMeanBill() {
        constexpr int paths = 400;
        Scenario scenario = randomMarket("supply.volatility=3", 50);
        scenario.solver.spaceSteps = 20;
        Series bills(paths);
        double value = 0;
        for (int seed = 0; seed < paths; ++seed) {
            scenario.supply.seed = seed;
            const auto market = std::make_shared<const Market>(buildMarket(scenario));
            const Solution solution = ExactRandomMarket::of(market).value().solve({});
            const Bill bill = billOf(followAgent(*market, *solution.fields, {0, 0.5}), *market,
                                     *solution.fields, solution.log.last().price);
            bills[seed] = bill.total();
            value = bill.value;
        }
        const double deviation = std::sqrt((bills - bills.mean()).square().mean() / paths);
        VERIFY_BELOW(std::abs(bills.mean() - value), 3 * deviation);
        // Without the cost of risk, the value would miss by far.
        QVERIFY(std::abs(bills.mean() -
                         solveScenario(randomMarket("supply.volatility=0")).exact.value().valueAt(0)(0.5)) >
                10 * deviation);
    }

    void otherMarketsAreRefusedWithTheReason() {
        for (const auto& refused : {std::pair{"market.boundary=walls", "open boundary"},
                                    {"agents.max_buy=3", "[[news]]"},
                                    {"agents.potential=abs(x)", "kink"},
                                    {"agents.terminal=-x^2", "convex"},
                                    {"supply.volatility=-1", "negative"}}) {
            const QString message = refusalOf([&] { solveScenario(randomMarket(refused.first)); });
            VERIFY_CONTAINS(message, "supply.volatility");
            VERIFY_CONTAINS(message, refused.second);
        }
    }

    void volatilityLiesOnTopOfAnyFormOfSupply() {
        const Series stray =
            buildMarket(marketWith({"supply.drive=0", "supply.reversion=2", "supply.volatility=0.5"}))
                .supply.deviation();
        QVERIFY(maxNorm(stray) > 0.1);
        for (const char* form : {"formula = 'sin(t)'", "times = [0, 1]\nvalues = [0.2, -0.3]"}) {
            const Scenario scenario =
                parseScenario(std::string("[supply]\nvolatility = 0.5\nreversion = 2\n") + form);
            const Report report = solveScenario(scenario);
            QVERIFY(report.solution.summary.converged() && report.outlook);
            VERIFY_BELOW(largestDifference(report.market().supply.deviation(), stray), 1e-14);
            QVERIFY(formatScenario(scenario).starts_with("format = 2"));
            QCOMPARE(parseScenario(formatScenario(scenario)), scenario);
        }
    }

    void aSweepKeepsTheNews() {
        const Sweep sweep = runSweep(scenarioWith("news"), {"nu", 0.5, 1, 2});
        QCOMPARE(largestDifference(sweep.points[0].price,
                                   solveScenario(scenarioWith("news")).solution.log.last().price),
                 0.0);
    }
};

MFG_TEST(RandomSupplyTest)

} // namespace mfg::test

#include "random_supply_test.moc"

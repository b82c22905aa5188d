#include "core/market/parallel.h"
#include "core/solve/semi_lagrangian/replay.h"
#include "core/solve/variational/variational.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

#include <thread>

namespace mfg::test {

class VariationalTest : public QObject {
    Q_OBJECT

    static Scenario onGrid(Scenario scenario, int spaceSteps, Method method = Method::Variational) {
        scenario.solver.method = method;
        scenario.solver.spaceSteps = spaceSteps;
        scenario.solver.timeSteps = spaceSteps / 4;
        return scenario;
    }

    static Scenario testOne(int spaceSteps, std::initializer_list<std::string> settings = {}) {
        return onGrid(scenarioWith("paper-1", settings), spaceSteps);
    }

    static Solution solved(const Scenario& scenario, const SolveOptions& options = {}) {
        return solve(std::make_shared<const Market>(buildMarket(scenario)), options);
    }

    static double relativeError(const Series& price, const Series& exact) {
        return largestDifference(price, exact) / exact.abs().maxCoeff();
    }

    static double priceError(const Scenario& scenario) {
        const Report report = solveScenario(scenario);
        return report.solution.summary.converged() && report.errors ? report.errors->price : 1;
    }

    static double referenceError(const QString& name, int spaceSteps) {
        const QString stem = dataPath("reference/" + name);
        const Solution solution = solved(onGrid(scenarioWith(stem + ".toml"), spaceSteps));
        const NumberTable reference = readNumberTable(stem + ".price.csv");
        const Series steps = (reference.column("t") / solution.log.market->timeline.dt()).round();
        const Series price = solution.log.last().price(steps.cast<int>());
        return solution.summary.converged() ? relativeError(price, reference.column("price")) : 1;
    }

    static double distanceFromScheme(Scenario scenario, int spaceSteps) {
        scenario.solver = {};
        const Solution solution = solved(onGrid(scenario, spaceSteps));
        const Solution fine = solved(onGrid(scenario, 1600, Method::SemiLagrangian));
        const Series finePrice = fine.log.last().price(Eigen::seqN(0, spaceSteps / 4, 1600 / spaceSteps));
        return solution.summary.converged() ? relativeError(solution.log.last().price, finePrice) : 1;
    }

    static bool isSound(const Fields& fields, const Grid& grid) {
        return fields.value.rows() == grid.timeSteps + 1 && fields.control.rows() == grid.timeSteps &&
               fields.density.cols() == grid.columns(fields.padding) && fields.value.allFinite() &&
               fields.control.allFinite() && fields.density.minCoeff() >= 0 &&
               (fields.density.rowwise().sum() * grid.dx() - 1).abs().maxCoeff() < 1e-12;
    }

private slots:
    void testOneConvergesAtSecondOrder() {
        for (const std::string boundary : {"market.boundary=walls", "market.boundary=open"}) {
            const double coarse = priceError(testOne(100, {boundary}));
            const double fine = priceError(testOne(200, {boundary}));
            VERIFY_BELOW(coarse, 5e-4);
            VERIFY_BELOW(fine, 1e-4);
            VERIFY_BELOW(fine, coarse / 3.5);
        }
    }

    void testTwo() { VERIFY_BELOW(priceError(onGrid(scenarioWith("paper-2"), 100)), 1e-5); }

    void referenceMarkets() {
        VERIFY_BELOW(referenceError("two-wells", 160), 1e-2);
        VERIFY_BELOW(referenceError("battery", 160), 5e-2);
        for (const QString name : {"stiff", "quartic", "steep-impact", "moving-target"})
            VERIFY_BELOW(referenceError(name, 80), 1e-2);
    }

    void fieldsAgreeWithThePrice() {
        const Report report = solveScenario(testOne(100, {"market.boundary=open"}));
        const Fields& fields = *report.solution.fields;
        const Market& market = report.market();
        QVERIFY(isSound(fields, market.agents().grid));
        VERIFY_BELOW(report.errors->value, 5e-3);
        VERIFY_BELOW(report.errors->density, 0.1);
        VERIFY_BELOW(report.solution.summary.storageError, 1e-7);
        const Series demand =
            (fields.density.topRows(25) * fields.control).rowwise().sum() * market.agents().grid.dx();
        VERIFY_BELOW(largestDifference(demand, market.supply.total), 1e-6);
    }

    void awkwardImpacts() {
        for (const std::string impact : {"abs(a)^3", "abs(a) + a^2/2", "max(a, 0)^2 + min(a, 0)^2/5 + a + 7"})
            VERIFY_BELOW(priceError(testOne(
                             100, {"agents.impact=" + impact, "agents.potential=x", "market.boundary=open"})),
                         1e-3);
    }

    void agentsWhoTradeUnalikeLeaveNoSpikeWhereTheSupplyTurns() {
        for (const std::string impact : {"abs(a)^1.5", "abs(a)^3/3", "a^2/2 + max(a, 0)^2"}) {
            const Scenario scenario = marketWith({"agents.impact=" + impact, "agents.potential=(x - 0.2)^2",
                                                  "supply.formula=0.3 + 0.6*sin(5*t)"});
            VERIFY_BELOW(
                relativeError(solved(onGrid(scenario, 100)).log.last().price,
                              solved(onGrid(scenario, 100, Method::Characteristics)).log.last().price),
                1e-3);
        }
    }

    void jumpingSupply() {
        VERIFY_BELOW(priceError(onGrid(marketWith({"supply.formula=0.3 - step(t - 0.522)",
                                                   "agents.potential=x^2/2", "market.boundary=open"}),
                                       100)),
                     1e-3);
    }

    void unitsDoNotMatter() {
        const Series price = solved(testOne(100)).log.last().price;
        for (const double unit : {1e-20, 1e8}) {
            const Solution solution = solved(
                testOne(100, {"parameters.c=" + formatNumber(unit), "parameters.eta=" + formatNumber(unit)}));
            QVERIFY(solution.summary.converged());
            VERIFY_BELOW(relativeError(solution.log.last().price / unit, price), 1e-6);
        }
    }

    void paddingGrowsToABetterWell() {
        const Scenario scenario =
            testOne(60, {"market.boundary=open", "agents.terminal=-30*exp(-4*(x - 3)^2)"});
        const Solution solution = solved(scenario);
        QVERIFY(solution.summary.converged());
        QVERIFY(solution.log.market->agents().grid.x(60 + solution.fields->padding.right) > 3);
        QVERIFY(solution.fields->padding.right > solution.log.market->agents().padding().right);
    }

    void runawayAgentsAreReported() {
        const Scenario scenario = testOne(40, {"market.boundary=open", "agents.potential=-5*x^2"});
        QCOMPARE(solved(scenario).summary.reason, StopReason::AgentsEscape);
    }

    void earlyIterationsReplay() {
        int reports = 0;
        const Solution solution =
            solved(testOne(40), {.onIteration = [&](const IterationLog&) { ++reports; }});
        QCOMPARE(reports, solution.log.size());
        const Solution cut = solved(testOne(40, {"solver.max_iterations=2"}));
        QCOMPARE(cut.summary.reason, StopReason::IterationLimit);
        QCOMPARE(cut.log.size(), 2);
        const Fields early = replay(solution.log, 1);
        QVERIFY(isSound(early, solution.log.market->agents().grid));
        QVERIFY((early.density == cut.fields->density).all() && (early.value == cut.fields->value).all());
    }

    void unreachableToleranceStalls() {
        const Solution solution = solved(testOne(40, {"solver.tolerance=1e-30"}));
        QCOMPARE(solution.summary.reason, StopReason::Stalled);
        QVERIFY(isSound(*solution.fields, solution.log.market->agents().grid));
    }

    void cancels() {
        std::stop_source source;

        const auto cancelSoon = [&](const IterationLog& log) {
            if (log.size() == 1)
                runOnPool([source]() mutable { source.request_stop(); });
        };
        const Solution solution = solved(testOne(200), {source.get_token(), cancelSoon});
        QCOMPARE(solution.summary.reason, StopReason::Cancelled);
        QVERIFY(!solution.fields);
    }

    void statesItsLimit() {
        QCOMPARE(refusalOf([] { checkMethodFits(buildMarket(testOne(800, {"market.boundary=open"}))); }), "");
        const QString refusal = refusalOf([] { solved(testOne(1600)); });
        for (const QString part : {"solver.space_steps = 1600", "160,000", "200 × 50"})
            VERIFY_CONTAINS(refusal, part);
        VERIFY_CONTAINS(refusalOf([] {
                            solved(testOne(800, {"market.boundary=open", "supply.scale=50"}));
                        }),
                        "400,000");
        QVERIFY(gridSuitingVariational(testOne(400).solver) == testOne(200).solver);
        QVERIFY(gridSuitingVariational(testOne(100).solver) == testOne(100).solver);
    }

    void approachesTheSchemeWhereMassPilesUp() {
        const Scenario scenario = scenarioWith("paper-1", {"agents.potential=-abs(x)"});
        const double fine = distanceFromScheme(scenario, 200);
        VERIFY_BELOW(fine, 2e-2);
        VERIFY_BELOW(fine, distanceFromScheme(scenario, 100) / 1.5);
    }

    void vastCostsInThePadding() { QVERIFY(solved(onGrid(randomMarket(121), 100)).summary.converged()); }

    void sampledSupply() {
        const Scenario scenario = testOne(100, {"market.boundary=open", "supply.times=[0, 0.1, 0.45, 0.7, 1]",
                                                "supply.values=[0, 0.3, -0.4, 0.5, 0.2]"});
        QVERIFY(scenario.supply.form == SupplyForm::Samples);
        VERIFY_BELOW(priceError(scenario), 1e-3);
    }

    void randomMarkets() {
        for (int seed = 0; seed < sizeFromEnvironment("MFG_RANDOM_MARKETS", 12); ++seed) {
            const Scenario scenario = onGrid(randomMarket(static_cast<unsigned>(seed)), 100);
            // A supply that only just fits on the default grid may overfill storage on this one.
            if (!refusalOf([&] { buildMarket(scenario); }).isEmpty())
                continue;
            const Solution solution = solved(scenario);
            QVERIFY2(solution.summary.converged() &&
                         isSound(*solution.fields, solution.log.market->agents().grid),
                     qPrintable(QString("seed %1").arg(seed)));
        }
    }
};

MFG_TEST(VariationalTest)

} // namespace mfg::test

#include "variational_test.moc"

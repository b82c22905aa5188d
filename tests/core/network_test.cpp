#include "core/solve/network/network.h"
#include "core/solve/network/rollout.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class NetworkTest : public QObject {
    Q_OBJECT

    static const Series& priceOf(const Report& report) { return report.solution.log.last().price; }
    static std::shared_ptr<const Market> marketOf(const Scenario& scenario) {
        return std::make_shared<const Market>(buildMarket(scenario));
    }

private slots:
    void theGradientAgreesWithDifferences() {
        using namespace network;
        const TrainingMarket stage(
            marketOf(marketWith({"agents.impact=a^2/2 + a^4/4", "agents.potential=cosh(x - t)",
                                 "agents.terminal=x^4", "supply.volatility=0.5", "solver.time_steps=12"})),
            {});
        const GaussRule agents = characteristics::gaussRuleFor(stage.density, 4);
        const SupplyPaths paths = stage.draw(4, {CounterRng::Use::Training, 5});
        Numbers weights = Policy::firstWeights({CounterRng::Use::Training, 6});
        weights += Numbers::NullaryExpr(
            weights.size(), [](Eigen::Index n) { return 0.1F * std::sin(static_cast<float>(n)); });
        const Numbers gradient = Rollout(stage, agents, weights, paths).gradient();
        for (Eigen::Index first = 0; first + 24 < weights.size();
             first += 24) { // Every matrix has some of these stretches.
            Numbers step = Numbers::Zero(weights.size());
            step.segment(first, 24) = 0.005F * gradient.segment(first, 24).normalized();
            const auto lossAt = [&](const Numbers& moved) {
                return Rollout(stage, agents, moved, paths).loss() / stage.costSize;
            };
            VERIFY_BELOW(
                std::abs((lossAt(weights + step) - lossAt(weights - step)) / 2 / gradient.dot(step) - 1),
                0.01);
        }
    }

    void testOneAndTheSmoothReferences() {
        const Report report = solveScenario(scenarioWith("paper-1", {"solver.method=network"}));
        QCOMPARE(report.solution.summary.reason, StopReason::Converged);
        VERIFY_BELOW(report.errors.value().price, 1e-4);
        VERIFY_BELOW(report.errors->value, 1e-3);
        VERIFY_BELOW(report.errors->density, 0.03);
        VERIFY_BELOW(report.accuracy.value().estimate, 1e-4);
        for (const QString name : {"stiff", "quartic", "steep-impact", "moving-target"}) {
            const QString stem = dataPath("reference/" + name);
            VERIFY_BELOW(
                errorAgainst(stem + ".price.csv",
                             solve(marketOf(scenarioWith(stem + ".toml", {"solver.method=network"})))),
                1e-3);
        }
    }

    void theDensityHasNoNeedleWhereAgentsRest() {
        const Report report = solveScenario(marketWith(
            {"solver.method=network", "agents.potential=x^2/2", "agents.terminal=x^2", "supply.formula=0"}));
        VERIFY_BELOW(report.errors.value().density, 5e-3);
        VERIFY_BELOW(report.solution.summary.massError, 1e-12);
    }

    void itRepeatsItselfStopsWhenAskedAndClaimsNoMoreThanItMeasured() {
        const auto market = marketOf(marketWith({"solver.method=network", "agents.potential=9*x^4",
                                                 "solver.time_steps=20", "solver.max_iterations=2"}));
        const Solution first = solve(market);
        QCOMPARE(first.summary.reason, StopReason::IterationLimit);
        QCOMPARE(largestDifference(first.log.last().price, solve(market).log.last().price), 0.0);
        QVERIFY(first.log.last().training.value().loss < first.log[0].training.value().loss);

        Scenario scenario = market->scenario;
        scenario.solver.maxIterations = 500;
        scenario.solver.tolerance = 1e-13;
        const Solution trained = solve(marketOf(scenario));
        QCOMPARE(trained.summary.reason, StopReason::Trained);
        // What further training saved cannot be more than the bound on what could be saved.
        QVERIFY(first.log.last().training->loss - trained.log.last().training.value().loss <
                first.summary.exploitability);

        const std::stop_source stop;
        const Solution stopped =
            solve(marketOf(scenario),
                  {stop.get_token(), [&](const IterationLog&) { std::stop_source(stop).request_stop(); }});
        QVERIFY(stopped.summary.reason == StopReason::Cancelled && stopped.log.size() == 1);
    }

    void wallsAreRefusedOnlyIfTheCrowdWouldPassThem() {
        VERIFY_CONTAINS(refusalOf([] {
                            solveScenario(marketWith(
                                {"solver.method=network", "market.boundary=walls", "supply.formula=0.6"}));
                        }),
                        "would pass the one at x = 1");
        VERIFY_CONTAINS(refusalOf([] {
                            solveScenario(marketWith({"solver.method=network", "agents.terminal=-x^2"}));
                        }),
                        "convex");
    }

    void oneNetworkMeetsTheClosedFormOnUnseenPaths() {
        Scenario scenario = scenarioWith("news", {"solver.method=network", "solver.time_steps=40"});
        const Report trained = solveScenario(scenario);
        for (scenario.supply.seed = 2; scenario.supply.seed < 12; ++scenario.supply.seed) {
            QVERIFY(differsOnlyInPath(trained, scenario));
            const Report other = alongAnotherPath(trained, scenario);
            VERIFY_BELOW(relativeError(priceOf(other), other.exactPrice.value()), 1e-3);
            QCOMPARE(other.solution.log.last().snapshot, trained.solution.log.last().snapshot);
        }
        scenario = trained.market().scenario;
        scenario.solver.method = Method::SemiLagrangian;
        const Outlook exact = solveScenario(scenario).outlook.value();
        VERIFY_BELOW(relativeError(trained.outlook.value().expectedPrice, exact.expectedPrice), 1e-3);
        VERIFY_BELOW(relativeError(trained.outlook->fan[7].foresightPrice, exact.fan[7].foresightPrice),
                     5e-3);
    }

    // A cost with a third derivative makes agents pay for risk. The tree has a shock of plus or minus one
    // standard deviation wherever the network has a normal one.
    void aTreeWithTheSameMomentsAgreesBeyondQuadraticCosts() {
        const Scenario random =
            marketWith({"agents.potential=exp(2*x)", "agents.terminal=exp(x)", "supply.formula=0.3",
                        "supply.volatility=1.2", "supply.reversion=1", "solver.time_steps=8"});
        const Report network = solveScenario(random);
        QVERIFY(network.solution.log.last().training);
        const SupplyRisk risk = network.market().risk.value();

        Scenario branching = random;
        branching.supply.volatility = "0";
        branching.solver.spaceSteps = 800;
        branching.solver.timeSteps = 32;
        const double calm = solve(marketOf(branching)).log.last().price[0];
        for (int k = 1; k < 8; ++k) {
            const std::string shock =
                formatNumber(risk.shockSize()) + "*exp(" + formatNumber(k / 8.0) + " - t)";
            branching.news.push_back(
                {formatNumber(k / 8.0), {{"up", "0.5", shock}, {"down", "0.5", '-' + shock}}});
        }
        const Report tree = solveQuickly(marketOf(branching));
        const double premium = priceOf(tree)[0] - calm;
        QVERIFY(std::abs(premium) > 0.05 * std::abs(calm));
        VERIFY_BELOW(std::abs((priceOf(network)[0] - calm) / premium - 1), 0.05);
        Series errors(128);
        for (int path = 0; path < 128; ++path) {
            const std::vector<int> rows = tree.market().rows->rowsOf(path);
            const Series stray = Series(tree.market().supply.atStarts(rows))(Eigen::seqN(0, 8, 4)) - 0.3;
            const Series price = Series(tree.branches.value().trades.price(rows))(Eigen::seqN(0, 8, 4));
            errors[path] = relativeError(networkPriceAlong(network.solution, stray), price);
        }
        VERIFY_BELOW(errors.mean(), 0.02);
        VERIFY_BELOW(errors.maxCoeff(), 0.05);
    }
};

MFG_TEST(NetworkTest)

} // namespace mfg::test

#include "network_test.moc"

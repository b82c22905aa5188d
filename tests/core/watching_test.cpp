#include "core/analysis/display/crowd.h"
#include "core/analysis/display/watching.h"
#include "core/files/presets.h"
#include "core/solve/semi_lagrangian/replay.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

namespace mfg::test {

class WatchingTest : public QObject {
    Q_OBJECT

    static Surface densityOf(const Solution& solution) {
        return Surface::window(solution.fields[0], &Fields::density, solution.log.market->agents().grid);
    }

    static Report quickly(const Scenario& scenario, const SolveOptions& options = {}) {
        return solveQuickly(std::make_shared<const Market>(buildMarket(scenario)), options);
    }

private slots:
    void atAQuarterPaceEveryPresetShowsASearchAndEndsAtItsPrice() {
        for (const Preset& preset : presets()) {
            const Report plain = quickly(preset.scenario);
            if (!plain.market().isSearched() || plain.market().pace)
                continue;
            const Solution paced =
                quickly(scenarioWith(QString::fromStdString(preset.name), {"solver.pace=0.25"})).solution;
            const auto seen = std::ssize(visibleIterations(asTried(paced.log, paced.log.size() - 1)));
            QVERIFY2(paced.summary.converged() && seen >= 8 && seen <= 25,
                     qPrintable(QString::fromStdString(preset.name) + QString(": %1").arg(seen)));
            QCOMPARE(paced.log[0].trial.price.minCoeff(), paced.log[0].trial.price.maxCoeff());
            VERIFY_BELOW(largestDifference(paced.log.last().price, plain.solution.log.last().price),
                         preset.scenario.solver.usesPaperUpdate() ? preset.scenario.solver.tolerance.value()
                                                                  : 1e-4);
        }
    }

    void hardMarketsClearWhenPaced() {
        for (unsigned seed = 1; seed <= 20; ++seed)
            QVERIFY2(quickly(randomMarket(seed), {.watched = true}).solution.summary.converged(),
                     qPrintable(QString::number(seed)));
    }

    void eachTriedPriceComesWithTheDemandThatItMet() {
        const IterationLog log = quickly(scenarioWith("split", {"solver.pace=0.25"})).solution.log;
        const IterationLog tried = asTried(log, log.size());
        const double dx = log.market->agents().grid.dx();
        for (int n = 0; n < tried.size(); ++n) {
            const Fields fields = replay(tried, n);
            const Series demand =
                (fields.control * fields.density.topRows(fields.control.rows())).rowwise().sum() * dx;
            VERIFY_BELOW(largestDifference(demand, tried[n].demand), 1e-10);
            QCOMPARE(largestDifference(tried[n].price, log[n].trial.price), 0.0);
        }
    }

    void aPaceIsCheckedAndNeverIgnoredInSilence() {
        for (const char* pace : {"solver.pace=0", "solver.pace=1.5"})
            VERIFY_CONTAINS(refusalOf([&] { buildMarket(marketWith({pace})); }), "above 0 and at most 1");
        const Report report = solveScenario(marketWith({"solver.pace=0.5", "solver.method=characteristics"}));
        VERIFY_CONTAINS(QString::fromStdString(report.warnings.back()), "The pace has no effect");
    }

    void campsHaveTheirSharesAndTheirShareOfThePaths() {
        QCOMPARE(campsAt(densityOf(solveScenario(scenarioWith("seasonal")).solution), 100).size(), 1U);
        for (const char* noise : {"agents.noise=0", "agents.noise=0.1"}) {
            const Solution solution =
                solveScenario(scenarioWith("two-camps", {"flow=0.1", "depth=100", noise})).solution;
            const std::vector<Camp> camps = campsAt(densityOf(solution), 100);
            QCOMPARE(camps.size(), 2U);
            VERIFY_BELOW(std::abs(camps[1].share - 0.7), 0.02);
            VERIFY_BELOW(std::abs(camps[0].share + camps[1].share - 1), 1e-6);
            const auto paths = typicalPaths(*solution.log.market, *solution.fields, camps, 10);
            QCOMPARE(std::ranges::count_if(paths, [](const Series& path) { return path[100] > 0.5; }), 7);
        }
    }

    void aPathByRankIsAnAgentsPath() {
        const Solution solution = solveScenario(scenarioWith("seasonal")).solution;
        const Market& market = *solution.log.market;
        for (const Series& path : typicalPaths(market, *solution.fields, {}, 10))
            VERIFY_BELOW(
                largestDifference(path, followAgent(market, *solution.fields, {0, path[0]}).holdings), 0.01);
    }

    void wideningTheDomainShowsTheSameMarketWhole() {
        for (const char* density :
             {"agents.density=1", "agents.density=sqrt(1 - x^2)", "agents.density=bump(x)"}) {
            Scenario scenario = marketWith({"supply.formula=1", "agents.terminal=x^2", density});
            const Report cramped = solveScenario(scenario);
            cramped.remedy.value().apply(scenario);
            const Report wide = solveScenario(scenario);
            QVERIFY(wide.warnings.empty());
            VERIFY_BELOW(relativeError(wide.solution.log.last().price, cramped.solution.log.last().price),
                         3e-3);
        }
    }

    void aMessageSuggestsOnlyWhatItsFieldAccepts() {
        const auto refusal = [](const char* setting) {
            return refusalOf([&] { buildMarket(marketWith({setting})); });
        };
        VERIFY_CONTAINS(refusal("supply.formula=sin t"), "as in sin(t)");
        VERIFY_CONTAINS(refusal("agents.impact=cosh^2(a)"), "as in cosh(a)^2");
        VERIFY_CONTAINS(refusal("market.horizon=max(2)"), "as in max(1, 2)");
        QVERIFY(!refusal("supply.formula=xx").contains("mean x?"));
    }
};

MFG_TEST(WatchingTest)

} // namespace mfg::test

#include "watching_test.moc"

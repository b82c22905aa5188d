#include "core/analysis/accuracy/study.h"
#include "core/analysis/experiments/auction.h"
#include "core/analysis/measures/sweep.h"
#include "core/edits/experiments.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class AuctionTest : public QObject {
    Q_OBJECT

private slots:
    // With g = γx²/2 an agent trades at −(ϖ + γ·x(T))/c, so mean final holdings are −∫ϖ/(c + γT).
    void demandFollowsTheClosedForm() {
        const Report report = solveScenario(marketWith(
            {"agents.impact=a^2", "agents.terminal=1.5*x^2", "posted_price.formula=1 + cos(2*pi*t)"}));
        QCOMPARE(report.solution.summary.reason, StopReason::Posted);
        QCOMPARE(report.solution.log.size(), 1);
        const Series price = 1 + (2 * std::numbers::pi * report.market().timeline.times(100)).cos();
        VERIFY_BELOW(largestDifference(report.solution.log.last().price, price), 1e-14);
        VERIFY_BELOW(largestDifference(report.solution.log.last().demand, -(price - 3.0 / 5) / 2), 1e-3);
        VERIFY_BELOW(report.solution.summary.storageError, 1e-12);
        QVERIFY(!report.exact);
    }

    void anOpenBoundaryFollowsAgentsFarOut() {
        const Report report = solveScenario(marketWith({"posted_price.formula=-20"}));
        VERIFY_BELOW((report.solution.log.last().demand - 20).abs().maxCoeff(), 1e-9);
        QVERIFY(solveScenario(marketWith({"posted_price.formula=1e4", "solver.space_steps=50"}))
                    .solution.summary.failed());
    }

    void stepsAreThoseOfThePapersUpdate() {
        for (const char* preset : {"paper-1", "paper-2"}) {
            Scenario scenario = scenarioWith(preset);
            const Report solved = solveScenario(scenario);
            Series price = -solved.market().supply.total;
            for (int n = 0; n < solved.solution.log.size(); ++n) {
                postPrice(scenario, solved.market().agents().grid, price);
                price = solveScenario(scenario).solution.summary.nextPrice();
                QCOMPARE(largestDifference(price, solved.solution.log[n].price), 0.0);
            }
        }
    }

    void theScoreMeasuresTheGap() {
        const Market market = buildMarket(marketWith({"supply.formula=0.5"}));
        const auto scoreOfDemand = [&](double demand) {
            Iteration answer;
            answer.demand = Series::Constant(100, demand);
            answer.outside = Series::Zero(100);
            return scoreOf(market, answer);
        };
        QCOMPARE(scoreOfDemand(0.5).points, 100.0);
        QCOMPARE(scoreOfDemand(0).points, 50.0);
        QCOMPARE(scoreOfDemand(1.5).shortage, 1.0);
        QCOMPARE(scoreOfDemand(-1).surplus, 1.5);
        QCOMPARE(scoreOfDemand(-1).points, 25.0);
    }

    void aSupplyThatCannotClearMayStillBeAnswered() {
        QCOMPARE(solveScenario(scenarioWith("batteries", {"surplus=3", "posted_price.formula=0"}))
                     .solution.summary.reason,
                 StopReason::Posted);
    }

    void thereIsNothingToStudyOrSweep() {
        VERIFY_CONTAINS(refusalOf([] { runStudy(scenarioWith("clearing")); }), "posted");
        VERIFY_CONTAINS(refusalOf([] { runSweep(scenarioWith("clearing"), {"dip"}); }), "posted");
    }

    void aSweepKeepsItsMemoryInBoundsByEveryMethod() {
        SolverSettings solver{.spaceSteps = 800, .timeSteps = 200};
        QCOMPARE(solvesAtOnce(solver, 8), 8);
        solver.method = Method::Variational;
        QCOMPARE(solvesAtOnce(solver, 8), 3);
        QCOMPARE(solvesAtOnce({.spaceSteps = 8000, .timeSteps = 2400}, 8), 1);
    }

    void endingAnExperimentRestoresTheScenario() {
        for (const char* preset : {"seasonal", "paper-1"}) {
            const Scenario before = scenarioWith(preset, {"market.boundary=open"});
            const Report report = solveScenario(before);
            for (const ExperimentInfo& info : allExperiments()) {
                const Experiment experiment = info.experiment;
                Scenario scenario = before;
                infoOf(experiment)
                    .begin(scenario, report.market().agents().grid, report.solution.log.last().price);
                QVERIFY(experimentsIn(scenario) == std::vector{experiment});
                const Report changed = solveScenario(scenario);
                QVERIFY(!changed.solution.summary.failed());
                VERIFY_BELOW(
                    largestDifference(changed.market().supply.expected, report.market().supply.total), 1e-15);
                endExperiment(scenario, experiment);
                QCOMPARE(scenario, before);
            }
        }
    }
};

MFG_TEST(AuctionTest)

} // namespace mfg::test

#include "auction_test.moc"

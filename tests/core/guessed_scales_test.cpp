#include "core/files/scenario_file.h"
#include "core/solve/step_means.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

/// Markets whose prices or quantities are far from what their costs suggest at first sight.
class GuessedScalesTest : public QObject {
    Q_OBJECT

    static Report solved(const QString& name, std::initializer_list<std::string> settings = {}) {
        return solveScenario(scenarioWith(dataPath("faults/" + name + ".toml"), settings));
    }

    static const Series& priceOf(const Report& report) { return report.solution.log.last().price; }

private slots:
    void discountingDoesNotMakeAgentsGoWithout() {
        // Each buys 0.6 in the first year, with 1.1·price − 0.1 growing at the rate of interest.
        const double first = (1.66 * 0.2 / std::expm1(0.2) + 0.1) / 1.1;
        const Report report = solved("fine-discounted");
        VERIFY_BELOW(std::abs(priceOf(report)[0] / first - 1), 0.01);
        QCOMPARE(warningsOf(report), "");
    }

    void aPriceFarAboveTheGuessIsFound() {
        // A tenth as many sellers supply 0.7, each at a marginal impact of 4·7³.
        const Report report = solved("fine-false-refusal");
        QVERIFY(report.solution.summary.converged());
        VERIFY_BELOW((priceOf(report) / 1372 - 1).abs().maxCoeff(), 1e-3);
    }

    void aPenaltyIsRaisedAboveAnyPrice() {
        // Now the users could go without by day, and what they buy at night costs 4·(0.2/0.5/0.05)³.
        const Report report =
            solved("fine-false-refusal", {"groups.users.usage=t >= 0.5", "groups.users.max_buy=2*(t < 0.5)",
                                          "groups.sellers.size=0.05", "solver.accuracy=0"});
        QVERIFY(report.solution.summary.converged());
        QVERIFY(report.solution.log.solvedOn().agents().violationPenalty >
                report.market().agents().violationPenalty);
        VERIFY_BELOW(report.solution.summary.groups[0].goneWithout, tolerance::goingWithout);
        VERIFY_BELOW(std::abs(priceOf(report)[20] / 2048 - 1), 1e-3);
    }

    void anIdleCapLeavesThePenaltyAlone() {
        VERIFY_BELOW(meanError(priceOf(solved("fine-cap-moves-price", {"market.price_cap=1e5"})),
                               priceOf(solved("fine-cap-moves-price"))),
                     1e-6);
    }

    void aBriefHoldingCostDoesNotRefuseAFloor() {
        const Report report = solved("cars-with-a-floor", {"market.price_floor=0"});
        QVERIFY(report.solution.summary.converged());
        QCOMPARE(priceOf(report).minCoeff(), 0.0);
    }

    void aFeeLeavesThePriceOpenWhateverTheFirstGuess() {
        const Report report = solved("fee", {"solver.initial_price=3+0.9*sin(40*t)"});
        VERIFY_BELOW(largestDifference(priceOf(report), priceOf(solved("fee"))), 1e-5);
        VERIFY_CONTAINS(warningsOf(report), "not unique");
    }

    void hugeUnitsClear() {
        const Report report = solved("large-units", {"S=1e11"});
        QVERIFY(report.solution.summary.converged());
        VERIFY_BELOW(meanError(priceOf(report), report.exactPrice.value()), 1e-3);
    }

    void anEmptyGroupThatWouldRunAwayChangesNothing() {
        Scenario without = scenarioWith(dataPath("faults/empty-group.toml"));
        without.groups.pop_back();
        const Report report = solved("empty-group");
        QCOMPARE(largestDifference(priceOf(report), priceOf(solveScenario(without))), 0.0);
        QCOMPARE(warningsOf(report), "");
    }

    void aGlutThatOnlyWasteClearsIsRefusedWithItsCause() {
        VERIFY_CONTAINS(refusalOf([] { solved("losses-glut-not-cleared"); }), "buying and selling in turns");
    }

    void goodsThatAWallMakesOfNoiseAreNamed() {
        const Report report = solved("noise-makes-goods", {"solver.accuracy=0"});
        const double sold = -report.market().timeline.dt() * stepMeansOf(report.solution.log).demand.sum();
        const double made = sold + momentsOf(report.solution, 100).mean - momentsOf(report.solution, 0).mean;
        VERIFY_CONTAINS(warningsOf(report), QString("makes %1 of the good").arg(roughly(made, 3).c_str()));
    }

    void anInfeasibleMarketIsAStatus() {
        const Solution solution = solve(std::make_shared<const Market>(buildMarket(
            richMarket("merit-order", {"market.price_floor=", "groups.batteries.efficiency=1",
                                       "groups.cars.size=50", "supply.formula=0.3*(6 < t < 18)"}))));
        QCOMPARE(solution.summary.reason, StopReason::Infeasible);
        QVERIFY(solution.summary.refusal && !solution.fields);
    }

    void aResponseOfZeroIsNoneHoweverItIsSpelt() {
        for (const char* none : {"supply.response=0.0", "supply.response=(1 - 1)", "agents.usage=0e0"})
            QCOMPARE(largestDifference(priceOf(solveScenario(scenarioWith("paper-1", {none}))),
                                       priceOf(solveScenario(scenarioWith("paper-1")))),
                     0.0);
    }

    void thePapersUpdateWorksInAnyMoney() {
        const Series price = priceOf(solveScenario(scenarioWith("paper-1")));
        for (const double money : {1e-3, 1e5}) {
            const Report report = solveScenario(
                scenarioWith("paper-1", {"c=" + formatNumber(money), "eta=" + formatNumber(money)}));
            QVERIFY(report.solution.summary.converged());
            VERIFY_BELOW(largestDifference(priceOf(report) / money, price),
                         2 * report.market().scenario.solver.tolerance.value());
        }
    }
};

MFG_TEST(GuessedScalesTest)

} // namespace mfg::test

#include "guessed_scales_test.moc"

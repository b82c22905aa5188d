#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class OpenBoundaryTest : public QObject {
    Q_OBJECT

    static QString warningsOf(std::initializer_list<std::string> settings) {
        QString all;
        for (const std::string& warning : solveScenario(marketWith(settings)).warnings)
            all += QString::fromStdString(warning);
        return all;
    }

private slots:
    void wideningTheWindowLeavesThePrice() {
        for (const char* cost :
             {"agents.potential=(x - 0.25)^2", "agents.potential=-0.9*x^2", "agents.terminal=5*cos(2x)",
              "agents.potential=abs(x)", "agents.terminal=-40*exp(-(x - 5)^2*4)"}) {
            const Report narrow = solveScenario(marketWith({cost, "solver.space_steps=400"}));
            const Report wide =
                solveScenario(marketWith({cost, "market.domain=[-7, 7]", "solver.space_steps=2800"}));
            QVERIFY2(narrow.solution.summary.converged() && wide.solution.summary.converged(), cost);
            VERIFY_BELOW(largestDifference(narrow.solution.log.last().price, wide.solution.log.last().price),
                         1e-4);
        }
    }

    void aMarketWithoutEquilibriumDoesNotClaimOne() {
        const Report report = solveScenario(
            marketWith({"agents.potential=-x^4", "solver.space_steps=40", "solver.time_steps=20"}));
        QVERIFY(!report.solution.summary.converged());
        QVERIFY(report.solution.fields->value.allFinite());
    }

    void warnsOnlyWhereTheAnswerIsPoor() {
        QCOMPARE(warningsOf({}), "");
        QCOMPARE(warningsOf({"agents.density=0 < x < 0.5", "supply.formula=step(t - 0.5)/4"}), "");
        VERIFY_CONTAINS(warningsOf({"supply.formula=1"}), "leaves the window");
        VERIFY_CONTAINS(warningsOf({"agents.density=bump(150x)"}), "cannot resolve the initial density");
        VERIFY_CONTAINS(warningsOf({"supply.formula=sin(200*pi*t)"}), "cannot resolve the supply");
    }
};

MFG_TEST(OpenBoundaryTest)

} // namespace mfg::test

#include "open_boundary_test.moc"

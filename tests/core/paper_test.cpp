#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class PaperTest : public QObject {
    Q_OBJECT

    static Report onGrid(const QString& preset, int spaceSteps, const std::string& boundary = "walls") {
        return solveScenario(scenarioWith(preset, {"solver.space_steps=" + std::to_string(spaceSteps),
                                                   "solver.time_steps=" + std::to_string(spaceSteps / 4),
                                                   "market.boundary=" + boundary}));
    }

private slots:
    void reproducesTheTables() {
        struct Row {
            const char* preset;
            int spaceSteps;
            int iterations;
            Errors errors;
        };
        for (const Row& row : {Row{"paper-1", 100, 4, {1.23e-2, 2.52e-2, 8.85e-2}},
                               Row{"paper-1", 200, 4, {6.04e-3, 1.16e-2, 4.23e-2}},
                               Row{"paper-1", 400, 4, {3.27e-3, 4.69e-3, 1.83e-2}},
                               Row{"paper-1", 800, 4, {2.07e-3, 1.19e-3, 6.67e-3}},
                               Row{"paper-2", 100, 3, {2.66e-2, 8.53e-3, 5.27e-2}},
                               Row{"paper-2", 200, 3, {1.33e-2, 7.38e-3, 2.64e-2}},
                               Row{"paper-2", 400, 3, {6.63e-3, 6.78e-3, 1.32e-2}},
                               Row{"paper-2", 800, 3, {3.32e-3, 6.45e-3, 6.62e-3}}}) {
            const Report report = onGrid(row.preset, row.spaceSteps);
            QVERIFY(report.solution.summary.converged());
            QCOMPARE(report.solution.log.size(), row.iterations);
            VERIFY_BELOW(std::abs(report.errors.value().price / row.errors.price - 1), 0.02);
            VERIFY_BELOW(std::abs(report.errors.value().value / row.errors.value - 1), 0.02);
            VERIFY_BELOW(std::abs(report.errors.value().density / row.errors.density - 1), 0.02);
            VERIFY_BELOW(report.solution.summary.massError, 1e-12);
            QVERIFY(report.solution.fields->density.minCoeff() >= 0);
        }
    }

    void anOpenBoundaryRemovesTheStallInTestTwo() {
        VERIFY_BELOW(onGrid("paper-2", 800, "open").errors.value().value, 1e-4);
    }

    void bothUpdatesFindTheSamePrice() {
        for (const char* impact : {"agents.impact=a^2/2", "agents.impact=a^2/2 + a^4/4"}) {
            const Report paper = solveScenario(scenarioWith("paper-1", {impact, "solver.tolerance=1e-8"}));
            const Report fast =
                solveScenario(scenarioWith("paper-1", {impact, "solver.tolerance=1e-8",
                                                       "solver.update=accelerated", "solver.timing=paper"}));
            QVERIFY(paper.solution.summary.converged());
            VERIFY_BELOW(largestDifference(paper.solution.log.last().price, fast.solution.log.last().price),
                         1e-6);
        }
    }

    void aStalledUpdateSaysWhatToTry() {
        const Report report = solveScenario(scenarioWith(
            dataPath("reference/stiff.toml"), {"solver.update=paper", "solver.max_iterations=30"}));
        QCOMPARE(report.solution.summary.reason, StopReason::IterationLimit);
        VERIFY_CONTAINS(QString::fromStdString(report.warnings.at(0)), "accelerated");
    }
};

MFG_TEST(PaperTest)

} // namespace mfg::test

#include "paper_test.moc"

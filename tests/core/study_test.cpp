#include "core/analysis/accuracy/second_opinion.h"
#include "core/analysis/accuracy/study.h"
#include "core/market/cancellation.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class StudyTest : public QObject {
    Q_OBJECT

    static Study smallStudy(const QString& source, const std::string& setting = "title=Small") {
        return runStudy(scenarioWith(
            source, {"solver.space_steps=160", "solver.time_steps=40", "solver.timing=paper", setting}));
    }

private slots:
    void observesEachMethodsOrder() {
        const Study study = smallStudy("seasonal");
        QCOMPARE(study.reference, "the closed form");
        QVERIFY(study.failures().empty());
        VERIFY_BELOW(std::abs(study.methods.at(0).order(&Errors::price).value() - 1), 0.1);
        QVERIFY(!study.methods.at(1).order(&Errors::price));
        VERIFY_BELOW(study.methods.at(1).runs.at(3).errors.price, 1e-12);
        QVERIFY(study.methods.at(2).order(&Errors::price).value() > 1.8);
    }

    void choosesTheBestReferenceAndSaysWhich() {
        const Study smooth = smallStudy(dataPath("reference/quartic.toml"));
        VERIFY_CONTAINS(QString::fromStdString(smooth.reference), "characteristics");
        VERIFY_BELOW(std::abs(smooth.methods.at(0).order(&Errors::price).value() - 1), 0.3);

        // Its costs have a closed form, but that ignores the walls, which the agents reach.
        const Study walls = smallStudy("batteries");
        QCOMPARE(walls.reference, "the semi-Lagrangian scheme on 1280 × 320");
        VERIFY_CONTAINS(QString::fromStdString(walls.methods.at(1).refusal), "open boundary");
    }

    void leavesOutWhatDidNotConverge() {
        const Study study = smallStudy("seasonal", "solver.max_iterations=1");
        QVERIFY(study.methods.at(0).runs.empty());
        VERIFY_CONTAINS(QString::fromStdString(study.failures().at(0)),
                        "semi-lagrangian on 40 × 10. Not converged");
    }

    void reportsProgressAndCancels() {
        std::stop_source source;
        double reached = 0;
        const auto stopEarly = [&](double done) {
            reached = done;
            if (done > 0.2)
                source.request_stop();
        };
        QVERIFY_THROWS_EXCEPTION(Cancelled,
                                 runStudy(scenarioWith("seasonal"), source.get_token(), stopEarly));
        QCOMPARE(reached, 4.0 / 15);
    }

    void theSecondOpinionIsHonestOnTheReferenceMarkets() {
        for (const QString name :
             {"stiff", "quartic", "steep-impact", "moving-target", "battery", "two-wells"}) {
            const QString stem = dataPath("reference/" + name);
            const double referenceError = name == "battery" ? 3e-3 : 1e-6;
            for (const auto& [method, steps] :
                 {std::pair{"semi-lagrangian", 20}, {"semi-lagrangian", 100}, {"variational", 20}}) {
                const Solution solution =
                    solveScenario(
                        scenarioWith(stem + ".toml", {std::string("solver.method=") + method,
                                                      "solver.time_steps=" + std::to_string(steps),
                                                      "solver.space_steps=" + std::to_string(4 * steps)}))
                        .solution;
                const SecondOpinion opinion = seekSecondOpinion(solution);
                const double error = errorAgainst(stem + ".price.csv", solution);
                qInfo("%s, %s, %d steps: error %.2g, estimate %.2g", qPrintable(name), method, steps, error,
                      opinion.error);

                VERIFY_BELOW(error - referenceError, opinion.error);
                VERIFY_BELOW(opinion.error, 10 * (error + referenceError));
                VERIFY_BELOW(opinion.error, std::pow(10, -opinion.digits()));
            }
        }
    }

    void theSecondOpinionOnCharacteristicsIsHonestToo() {
        const QString stem = dataPath("reference/steep-impact");
        const Solution solution =
            solveScenario(scenarioWith(stem + ".toml", {"solver.method=characteristics"})).solution;
        const SecondOpinion opinion = seekSecondOpinion(solution);
        QVERIFY(opinion.digits() >= 7);
        VERIFY_BELOW(errorAgainst(stem + ".price.csv", solution), opinion.error);
    }

    void theSecondOpinionCountsSupplyThatTheGridAveragesOut() {
        Scenario scenario = marketWith({"solver.method=characteristics", "solver.time_steps=20"});
        const Series times = Series::LinSpaced(401, 0, 1);
        const Series values = 1 + 0.2 * (120 * std::numbers::pi * times).cos();
        scenario.supply = {.form = SupplyForm::Samples,
                           .times = NumberList({times.begin(), times.end()}),
                           .values = NumberList({values.begin(), values.end()})};
        const Report report = solveScenario(scenario);
        VERIFY_CONTAINS(QString::fromStdString(report.warnings.back()), "averaged over each time step");

        // With no cost of holding the price is minus the supply, which peaks at each of these times.
        const double error = relativeError(report.solution.log.last().price, Series::Constant(20, -1.2));
        const SecondOpinion opinion = seekSecondOpinion(report.solution);
        QVERIFY(error > 0.1);
        VERIFY_BELOW(error, opinion.error);
        VERIFY_BELOW(0.9 * error, report.accuracy.value().estimate);
    }

    void aPriceThatSymmetryMakesZeroIsNotCondemned() {
        for (const std::string terminal : {"agents.terminal=5*(x^2 - 0.25)^2", "agents.terminal=x^4"}) {
            const Scenario scenario =
                marketWith({terminal, "supply.formula=0", "solver.space_steps=100", "solver.time_steps=24"});
            const SecondOpinion opinion = seekSecondOpinion(solveScenario(scenario).solution);
            VERIFY_CONTAINS(QString::fromStdString(opinion.verdict()), "zero throughout");
            VERIFY_BELOW(opinion.error, 1e-12);
            const Study study = runStudy(scenario);
            QVERIFY(study.priceIsZero && !study.methods.front().order(&Errors::price));
            VERIFY_BELOW(study.methods.front().runs.back().errors.price, 1e-12);
        }
        const Scenario smallUnits = marketWith({"agents.impact=1e-9*a^2", "agents.potential=1e-9*x^4"});
        QVERIFY(!seekSecondOpinion(solveScenario(smallUnits).solution).priceIsZero);
    }

    void aVeryFineGridIsCheckedToo() {
        const QString stem = dataPath("reference/two-wells");
        const Solution solution =
            solveScenario(scenarioWith(stem + ".toml", {"solver.space_steps=2800", "solver.time_steps=700"}))
                .solution;
        const SecondOpinion opinion = seekSecondOpinion(solution);
        VERIFY_CONTAINS(QString::fromStdString(opinion.verdict()), "the semi-Lagrangian scheme on");
        VERIFY_BELOW(errorAgainst(stem + ".price.csv", solution), opinion.error);
    }
};

MFG_TEST(StudyTest)

} // namespace mfg::test

#include "study_test.moc"

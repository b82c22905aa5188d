#include "core/analysis/accuracy/needles.h"
#include "core/files/scenario_file.h"
#include "core/solve/semi_lagrangian/resampler.h"
#include "core/solve/semi_lagrangian/semi_lagrangian.h"
#include "core/solve/step_means.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

namespace mfg::test {

class RefinementTest : public QObject {
    Q_OBJECT

    static const Series& priceOf(const Report& report) { return report.solution.log.last().price; }
    static GridSize schemeGridOf(const Report& report) { return report.solution.log.solvedOn().gridSize; }
    /// The price on a grid that is finer both ways and shares few nodes with the answer's: three times, or as
    /// far as the limit on nodes allows.
    static Series finerPrice(const Report& report, int leastSpaceSteps) {
        const Market& solved = report.solution.log.solvedOn();
        GridSize size{std::max(leastSpaceSteps, 3 * solved.gridSize.spaceSteps),
                      std::max(400, 3 * solved.gridSize.timeSteps)};
        const auto nodes = [&] {
            return solved.nodes() * size.spaceSteps / solved.gridSize.spaceSteps * size.timeSteps /
                   solved.gridSize.timeSteps;
        };
        if (nodes() > 1.9e7)
            size.timeSteps = 2 * solved.gridSize.timeSteps;
        size.spaceSteps = static_cast<int>(size.spaceSteps * std::min(1.0, 1.9e7 / nodes())) | 1;
        const auto market = std::make_shared<const Market>(discretise(solved, size, Stepping::OnEvents));
        const auto* added = report.solution.summary.diagnostic<Regularisation>();
        const SchemeRun run = searchOnSteps(market, {.warmStart = report.solution.log.stepPrice(),
                                                     .mostIterations = 80,
                                                     .regularisation = added ? added->share / 2 : 1});
        return Resampler(*market, report.market(), Resampler::Rows::Shown).atInstants(run.answer()).price;
    }

    /// No estimate may be below two thirds of the error, and any miss of the accuracy must be a warning.
    static void checkEstimates(Scenario (*draw)(unsigned), int leastSpaceSteps) {
        const int first = sizeFromEnvironment("MFG_SEED", 0);
        const int count = sizeFromEnvironment("MFG_RANDOM_MARKETS", 12);
        std::vector<double> ratios;
        int missedInSilence = 0;
        int understated = 0;
        for (int seed = first; seed < first + count; ++seed) {
            const Report report = solveScenario(draw(static_cast<unsigned>(seed)));
            QVERIFY2(report.accuracy, qPrintable(QString("Seed %1 has no estimate").arg(seed)));
            // Where a range of prices clears the market, none of them is an error.
            const SchemeSolution& answer = *report.solution.log.last().scheme;
            Series gaps = (priceOf(report) - finerPrice(report, leastSpaceSteps)).abs();
            if (answer.nonUnique.size() > 0)
                gaps *=
                    1 - answer.market().steps->meansOverRows(answer.nonUnique, report.market().news.shown);
            const double error = gaps.mean() / scaleOfPrice(report.solution);
            const double estimate = report.accuracy->estimate;
            qInfo("seed %d: error %.2g, estimate %.2g, on %s", seed, error, estimate,
                  nameOf(schemeGridOf(report)).c_str());
            missedInSilence +=
                std::max(error, estimate) > 1e-3 && !warningsOf(report).contains("The price is good to") ? 1
                                                                                                         : 0;
            understated += estimate < error * 2 / 3 ? 1 : 0;
            if (error > 2e-5) // Below that, the estimate is only its own floor.
                ratios.push_back(estimate / error);
        }
        std::ranges::sort(ratios);
        qInfo("Of %d: %d above 1e-3 with no warning, %d understated", count, missedInSilence, understated);
        if (!ratios.empty())
            qInfo("The median estimate is %.2g times the error", ratios[ratios.size() / 2]);
        QCOMPARE(missedInSilence, 0);
        QCOMPARE(understated, 0);
    }

private slots:
    void centringIsOfSecondOrderInTime() {
        const auto error = [](int steps) {
            const Report report = solveScenario(
                marketWith({"agents.potential=(1 + t)*(x - sin(3t)/2)^2", "agents.terminal=x^2/4 - x",
                            "solver.space_steps=20000", "solver.time_steps=" + std::to_string(steps)}));
            return meanError(priceOf(report), report.exact.value().price());
        };
        VERIFY_BELOW(error(40), error(20) / 3.3);
    }

    void aJumpInTheSupplyIsNotSmearedAndOpensNoGap() {
        for (const char* jump : {"0.5", "0.503", "0.507", "0.4999"}) {
            for (const char* impact : {"agents.impact=a^2/2", "agents.impact=abs(a)^1.5 + abs(a)"}) {
                const Report report = solveScenario(marketWith(
                    {impact, "agents.potential=x",
                     std::string("supply.formula=0.3 - 0.8*step(t - ") + jump + ')', "solver.accuracy=0"}));
                VERIFY_BELOW(largestDifference(priceOf(report), report.exact.value().price()), 1e-4);
                const Fields& fields = *report.solution.fields;
                const Series demand = (fields.density.topRows(100) * fields.control).rowwise().sum() *
                                      report.market().agents().grid.dx();
                VERIFY_BELOW(largestDifference(demand, report.market().supply.total), 1e-6);
            }
        }
    }

    void thePapersTimingOnItsOwnGridGivesTheReleasedPrice() {
        for (const QString name : {"seasonal", "batteries", "split", "paper-1"}) {
            const Report report =
                solveScenario(scenarioWith(name, {"solver.timing=paper", "solver.accuracy=0"}));
            VERIFY_BELOW(largestDifference(
                             priceOf(report),
                             readNumberTable(dataPath("released/" + name + ".price.csv")).column("price")),
                         1e-10);
        }
    }

    void aGridThatIsNamedIsKeptAndSavedAsFormatOne() {
        QCOMPARE(buildMarket(marketWith({})).accuracy, 1e-3);
        for (const char* setting :
             {"solver.space_steps=400", "solver.time_steps=50", "solver.update=paper", "solver.accuracy=0"}) {
            const Scenario scenario = marketWith({setting});
            QCOMPARE(buildMarket(scenario).accuracy, 0.0);
            QVERIFY(formatScenario(scenario).starts_with("format = 1"));
            QCOMPARE(parseScenario(formatScenario(scenario)), scenario);
        }
        QCOMPARE(buildMarket(marketWith({"solver.accuracy=0.01", "solver.time_steps=50"})).accuracy, 0.01);
        VERIFY_CONTAINS(refusalOf([] { buildMarket(marketWith({"solver.accuracy=-1"})); }),
                        "solver.accuracy = -1");
    }

    void theReferenceMarketsAreRightWithoutBeingAsked() {
        for (const QString name : {"stiff", "quartic", "steep-impact", "moving-target", "two-wells"}) {
            const QString stem = dataPath("reference/" + name);
            const Report report = solveScenario(scenarioWith(stem + ".toml"));
            const NumberTable reference = readNumberTable(stem + ".price.csv");
            const double error = meanError(
                priceOf(report)(
                    (100 * reference.column("t") / report.market().timeline.horizon).round().cast<int>()),
                reference.column("price"));
            qInfo("%s: error %.2g, estimate %.2g, on %s", qPrintable(name), error,
                  report.accuracy.value().estimate, nameOf(schemeGridOf(report)).c_str());
            VERIFY_BELOW(error, 1.5 * report.accuracy->estimate);
            VERIFY_BELOW(std::max(error, report.accuracy->estimate), 1e-3);
            QVERIFY(priceOf(report).size() == 100 &&
                    report.solution.fields->window(report.solution.fields->density).cols() == 401);
        }
    }

    void everySolveIsJudgedWhateverItsGridOrMethod() {
        for (const char* setting : {"solver.timing=centred", "solver.timing=paper", "solver.update=paper",
                                    "solver.method=variational"}) {
            for (const int steps : {3, 25}) {
                const Report report =
                    solveScenario(scenarioWith("seasonal", {setting, "solver.space_steps=80",
                                                            "solver.time_steps=" + std::to_string(steps)}));
                // The estimate is for the rows or the means, whichever is worse.
                const Report best =
                    solveScenario(scenarioWith("seasonal", {"solver.method=characteristics",
                                                            "solver.time_steps=" + std::to_string(steps)}));
                const double inMeans =
                    meanError(stepMeansOf(report.solution.log).price, stepMeansOf(best.solution.log).price);
                const double error = std::max(meanError(priceOf(report), report.exact.value().price()),
                                              rowPricesOf(report.solution.log).means ? inMeans : 0);
                // The errors in space and in time may cancel on one grid, which the estimate must not count
                // on.
                const Report other = solveScenario(
                    scenarioWith("seasonal", {setting, "solver.space_steps=80",
                                              "solver.time_steps=" + std::to_string(2 * steps)}));
                const double uncancelled =
                    std::max(error, meanError(priceOf(other), other.exact.value().price()));
                QVERIFY2(error < 1.5 * report.accuracy.value().estimate &&
                             report.accuracy->estimate < 6 * uncancelled,
                         qPrintable(QString("%1, %2: %3 for %4")
                                        .arg(setting)
                                        .arg(steps)
                                        .arg(report.accuracy->estimate)
                                        .arg(error)));
                QVERIFY(schemeGridOf(report) == report.market().gridSize);
            }
        }
    }

    void randomMarketsAgainstMuchFinerSolves() { checkEstimates(randomMarket, 9000); }

    void marketsWithEveryFeatureAgainstMuchFinerSolves() { checkEstimates(randomMarketWithEverything, 3000); }

    void theUsualAccuracyHasABudgetAndANamedOneHasNone() {
        const auto refined = [](const Scenario& scenario) {
            Solution solution = solve(std::make_shared<const Market>(buildMarket(scenario)));
            int iterations = 0;
            return refine(solution, {.budget = 1e6}, iterations).value();
        };
        const Accuracy brief = refined(scenarioWith("split"));
        QVERIFY(brief.heldBack && brief.estimate > 1e-3);
        QCOMPARE(refined(scenarioWith("split")).estimate, brief.estimate);
        const Accuracy named = refined(scenarioWith("split", {"solver.accuracy=0.001"}));
        QVERIFY(!named.heldBack && named.estimate <= 1e-3);
    }

    void aBudgetThatRanOutIsSaidWithItsRemedy() {
        const Report report = solveScenario(scenarioWith(dataPath("faults/month-no-warning.toml")));
        VERIFY_CONTAINS(warningsOf(report), "The price is good to " + QString::fromStdString(asPercentage(
                                                                          report.accuracy.value().estimate)));
        QCOMPARE(report.remedy.value().label, "Refine further");
        Scenario further = report.market().scenario;
        report.remedy->apply(further);
        QCOMPARE(further.solver.accuracy, "0.001");
        QVERIFY(report.total.iterations > report.solution.log.size() &&
                report.total.seconds > report.solution.summary.seconds);
    }

    void anAccuracyBeyondReachIsAWarning() {
        const Report report =
            solveScenario(marketWith({"agents.potential=x^4", "solver.accuracy=1e-9", "market.boundary=walls",
                                      "solver.space_steps=5000", "solver.time_steps=2000"}));
        QVERIFY(report.solution.summary.converged());
        VERIFY_CONTAINS(QString::fromStdString(report.warnings.at(0)), "asked for");
    }

    void theCampsHaveNoTallNeedles() {
        const auto tallestOnTheHill = [](const Report& report) {
            const Series row = report.solution.fields->density.row(50);
            Series crowd = row;
            std::sort(crowd.begin(), crowd.end(), std::greater());
            return row.maxCoeff() / crowd[crowd.size() * 3 / 400 + 2] -
                   1; // The fifth or sixth tallest node is the hill.
        };
        const Report coarse =
            solveScenario(scenarioWith("two-camps", {"flow=0.1", "solver.space_steps=1200"}));
        const Report refined = solveScenario(scenarioWith("two-camps", {"flow=0.1"}));
        qInfo("needles: %.2g on 1200 steps; %.2g on %s", tallestOnTheHill(coarse), tallestOnTheHill(refined),
              nameOf(schemeGridOf(refined)).c_str());
        QVERIFY(tallestNeedle(coarse.solution) > 0.3);
        VERIFY_BELOW(tallestOnTheHill(refined), 0.05);
    }

    void theClosedFormIsNoYardstickWhereTheCrowdPressesOnAWall() {
        QVERIFY(!solveScenario(scenarioWith("solar-day")).exactHolds());
        QVERIFY(solveScenario(scenarioWith("paper-1")).exactHolds());
    }

    void aPercentageIsRoundedUp() {
        QCOMPARE(asPercentage(3.1e-4), "0.04%");
        QCOMPARE(asPercentage(1e-3), "0.1%");
        QCOMPARE(asPercentage(0.0123), "1.3%");
        QCOMPARE(asPercentage(1e-12), "0.001%");
    }
};

MFG_TEST(RefinementTest)

} // namespace mfg::test

#include "refinement_test.moc"

#include "core/analysis/display/contours.h"
#include "core/analysis/display/crowd.h"
#include "core/analysis/display/surface.h"
#include "core/analysis/economics/price_response.h"
#include "core/analysis/economics/price_split.h"
#include "core/edits/shapes.h"
#include "core/files/presets.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class AnalysisTest : public QObject {
    Q_OBJECT

private slots:
    void theResponseMapMatchesFamilyA() {
        const double potentialBend = 3;
        const double terminalBend = 2;
        const PriceResponse response =
            measurePriceResponse(marketWith({"agents.potential=3*(x - 0.25)^2/2", "agents.terminal=x^2"}));
        QCOMPARE(response.failures, 0);
        const Grid& grid = response.grid;
        const Field exact =
            Field::NullaryExpr(grid.timeSteps, grid.timeSteps, [&](Eigen::Index t, Eigen::Index s) {
                // A trade in one step changes holdings from the end of that step.
                return -terminalBend -
                       potentialBend * (grid.horizon - grid.t(static_cast<int>(std::max(t, s)) + 1));
            });
        VERIFY_BELOW((response.change - exact).abs().maxCoeff() / exact.abs().maxCoeff(), 1e-2);
    }

    void theSplitAddsUpToThePrice() {
        const Report report = solveScenario(scenarioWith(
            dataPath("reference/steep-impact.toml"), {"solver.space_steps=1600", "solver.time_steps=400"}));
        const Fields& fields = *report.solution.fields;
        const Series& price = report.solution.log.last().price;
        const PriceSplit split = splitPrice(report.market(), fields, price);
        // The marginal worth again, by differences of the value.
        const Eigen::Index inner = fields.value.cols() - 2;
        const Field fall = (fields.value.leftCols(inner) - fields.value.rightCols(inner)) / 2;
        const Series worth = (fall * fields.density.middleCols(1, inner)).rowwise().sum().head(price.size());
        VERIFY_BELOW(largestDifference(split.marginalImpact + worth, price), 1e-3);
        VERIFY_BELOW(largestDifference(split.marginalValue, worth), 1e-3);
    }

    void theBillAddsUpToTheValueWithinTheGridsError() {
        for (const char* preset : {"seasonal", "batteries", "split", "paper-2"}) {
            const auto worstMiss = [&](int steps) {
                const Report report =
                    solveScenario(scenarioWith(preset, {"solver.space_steps=" + std::to_string(4 * steps),
                                                        "solver.time_steps=" + std::to_string(steps)}));
                const Solution& solution = report.solution;
                double worst = 0;
                for (const Series& typical : typicalPaths(report.market(), *report.solution.fields, {}, 12)) {
                    AgentStart start{0, typical[0]};
                    start.time = start.holdings > 0.3 ? 0.4 : 0;
                    const Bill bill = billOf(followAgent(report.market(), *solution.fields, start),
                                             report.market(), *solution.fields, solution.log.last().price);
                    worst = std::max(worst, std::abs(bill.total() - bill.value));
                }
                return worst;
            };
            VERIFY_BELOW(worstMiss(100), 1e-3);
            VERIFY_BELOW(worstMiss(400), 2e-4);
        }
    }

    void reducingKeepsThinFeatures() {
        auto field = std::make_shared<Field>(Field::Zero(1000, 3000));
        (*field)(517, 1234) = 9;
        (*field)(999, 2999) = -4;
        const Surface full(field, {0, 1, 1000}, {0, 1, 3000});
        const Surface small = reduce(full, {}, {{0, 999}, 70}, {{0, 2999}, 90});
        QVERIFY(small.time().count <= 70 && small.across().count <= 90);
        QCOMPARE(rangeOf(small).all, (Interval{-4, 9}));
        QCOMPARE(small.row(small.time().nearest(517))[small.across().nearest(1234)], 9.0);
    }

    void contoursLieOnTheirLevels() {
        const auto plane = [](Eigen::Index k, Eigen::Index i) { return static_cast<double>(k + 2 * i); };
        const Surface surface(std::make_shared<Field>(Field::NullaryExpr(30, 200, plane)), {0, 1, 30},
                              {0, 1, 200});
        const auto segments = contoursOf(surface, {0, 500}, 50);
        QVERIFY(segments.size() > 100);
        for (const ContourSegment& segment : segments)
            VERIFY_BELOW(std::abs(segment.to[0] + 2 * segment.to[1] - segment.level), 1e-9);
    }

    void everyShapeClearsInAnyUnits() {
        const Scenario large =
            marketWith({"market.horizon=24", "market.domain=[0, 4000]", "agents.density=bump(x/1000 - 2)",
                        "agents.impact=(a/100)^2", "supply.formula=30*sin(t/2)"});
        for (const Scenario& start : {presets().front().scenario, scenarioWith("batteries"), large}) {
            for (const Shape& shape : allShapes()) {
                Scenario scenario = start;
                applyShape(scenario, shape, buildGrid(scenario));
                const std::string formula = *scenario.formula(shape.key);
                const QString refusal = refusalOf(
                    [&] { QVERIFY2(solveScenario(scenario).solution.summary.converged(), formula.c_str()); });
                QVERIFY2(refusal.isEmpty() ||
                             (scenario.boundary == Boundary::Walls && refusal.contains("storage")),
                         qPrintable(refusal));
            }
        }
    }
};

MFG_TEST(AnalysisTest)

} // namespace mfg::test

#include "analysis_test.moc"

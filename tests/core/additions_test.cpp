#include "core/edits/additions.h"
#include "core/edits/news_edits.h"
#include "core/edits/response_terms.h"
#include "core/files/scenario_file.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class AdditionsTest : public QObject {
    Q_OBJECT

private slots:
    void eachChangesThePriceAtOnceAndLeavesNoTrace() {
        for (const char* preset : {"seasonal", "batteries", "solar-day"}) {
            const Scenario before = scenarioWith(preset, {"solver.space_steps=100", "solver.time_steps=50"});
            const Report report = solveQuickly(std::make_shared<const Market>(buildMarket(before)));
            const Iteration& answer = report.solution.log.last();
            for (const AdditionInfo& info : allAdditions()) {
                const std::string name = std::string(preset) + ", " + info.title;
                Scenario scenario = before;
                info.add(scenario, {report.market(), answer.price, {answer.demand}}, 0);
                QVERIFY2(scenario.parameters.size() > before.parameters.size() &&
                             parseScenario(formatScenario(scenario)) == scenario,
                         name.c_str());
                Solution solution;
                const QString refusal = refusalOf([&] {
                    solution = solveQuickly(std::make_shared<const Market>(buildMarket(scenario))).solution;
                });
                QVERIFY2(solution.summary.converged(), (name + ": " + refusal.toStdString()).c_str());
                // With a fixed supply a limit must lie above the mean rate, so it cannot bind where all trade
                // alike.
                const Fields& fields = *report.solution.fields;
                const double fastest =
                    (fields.density.topRows(50) > 1e-3).select(fields.control.abs(), 0).maxCoeff();
                const bool idle =
                    info.addition == Addition::Limits && solution.log.market->agents().reach.max > fastest;
                QVERIFY2((largestDifference(solution.log.last().price, answer.price) >
                          0.005 * (answer.price.maxCoeff() - answer.price.minCoeff())) != idle,
                         name.c_str());
                if (info.isIn)
                    removeAddition(scenario, info.addition);
                else if (info.addition == Addition::News)
                    removeNews(scenario, 0);
                else
                    removeGroup(scenario, 1);
                QVERIFY2(scenario == before, name.c_str());
            }
        }
    }

    void stationsAreFoundAmongOtherTerms() {
        const ResponseTerms terms("0.4*step(price - 10) + 1e+2*sqrt(max(price + 1, 0)) + big * "
                                  "step(price-(-5)) + step(price)*t - 2");
        QVERIFY((terms.stations == std::vector<Station>{{"10", "0.4"}, {"-5", "big"}}));
        QCOMPARE(terms.formula(), "0.4*step(price - 10) + big*step(price - (-5)) + 1e+2*sqrt(max(price + 1, "
                                  "0)) + step(price)*t - 2");
        ResponseTerms comparison("price + 1 > 30");
        comparison.stations.push_back({"5", "1"});
        QCOMPARE(comparison.formula(), "1*step(price - 5) + (price + 1 > 30)");
    }
};

MFG_TEST(AdditionsTest)

} // namespace mfg::test

#include "additions_test.moc"

#include "core/edits/additions.h"
#include "core/edits/news_edits.h"
#include "core/edits/party_edits.h"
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
                // These need someone else who answers the price, and are tried below.
                if (info.addition == Addition::CarbonPrice || info.addition == Addition::Refill)
                    continue;
                addTo(scenario, info.addition, {report.market(), answer.price, {answer.demand}});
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
                else if (info.scope == AdditionInfo::Scope::NewGroup || info.addition == Addition::Copy)
                    removeGroup(scenario, 1);
                while (scenario.hasParties())
                    removeParty(scenario, scenario.parties().front());
                QVERIFY2(scenario == before, name.c_str());
            }
        }
    }

    void eachSuitsMarketsWithPartiesAndThePapers() {
        for (const char* preset : {"tax", "battery-profit", "hotelling", "paper-1", "paper-2"}) {
            const Scenario before = scenarioWith(preset, {"solver.space_steps=100", "solver.time_steps=50"});
            const Report report = solveQuickly(std::make_shared<const Market>(buildMarket(before)));
            const Iteration& answer = report.solution.log.last();
            for (const AdditionInfo& info : allAdditions()) {
                const int owner = static_cast<int>(ownersOf(info.addition, before).size()) - 1;
                if (owner < 0 || !canAdd(info.addition, before, owner) ||
                    (info.addition == Addition::Refill && !before.hasParties()))
                    continue;
                Scenario scenario = before;
                const Added added =
                    addTo(scenario, info.addition, {report.market(), answer.price, answer.groups}, owner);
                Solution solution;
                const QString refusal = refusalOf(
                    [&] { solution = solve(std::make_shared<const Market>(buildMarket(scenario))); });
                const std::string name =
                    std::string(preset) + ", " + info.title + ": " + refusal.toStdString();
                QVERIFY2(solution.summary.converged() && scenario.has(added.field) &&
                             parseScenario(formatScenario(scenario)) == scenario,
                         name.c_str());
                QCOMPARE(added.note.empty(), !before.solver.usesPaperUpdate());
            }
        }
    }

    void stationsEmitAsTheirNamesSuggest() {
        Scenario scenario = scenarioWith("merit-order");
        const Report report = solveQuickly(std::make_shared<const Market>(buildMarket(scenario)));
        const Iteration& answer = report.solution.log.last();
        addTo(scenario, Addition::CarbonPrice, {report.market(), answer.price, answer.groups});
        QStringList emissions;
        for (const PartySpec& station : scenario.producers)
            emissions << QString::fromStdString(station.name + ' ' + station.emissions);
        QCOMPARE(emissions.join(", "), "solar 0, nuclear 0, coal 0.9, gas 0.4");
    }

    void namedNewsIsRenamedAndRemovedWithItsCalls() {
        Scenario scenario = scenarioWith("harvest");
        renameNews(scenario, 0, "crop");
        QCOMPARE(scenario.producers.front().limit, "1 + crop(t)");
        VERIFY_CONTAINS(refusalOf([&] { renameNews(scenario, 0, "stock"); }), "A parameter has that name");
        removeNews(scenario, 0);
        QCOMPARE(scenario.producers.front().limit, "1");
    }

    void aCellThatBecomesASliderKeepsItsValue() {
        const Scenario before = scenarioWith("carbon-price", {"carbon=50"});
        const Report report = solveQuickly(std::make_shared<const Market>(buildMarket(before)));
        const Iteration& answer = report.solution.log.last();
        Scenario scenario = before;
        for (const Key key : {Key::Cost, Key::Capacity, Key::Emissions, Key::ProducerTax, Key::FixedCost})
            makeSlider(scenario, {key, 1}, {report.market(), answer.price, answer.groups});
        QCOMPARE(scenario.parameters.size(), before.parameters.size() + 5);
        VERIFY_BELOW(meanError(solve(std::make_shared<const Market>(buildMarket(scenario))).log.last().price,
                               answer.price),
                     1e-9);
    }
};

MFG_TEST(AdditionsTest)

} // namespace mfg::test

#include "additions_test.moc"

#include "core/analysis/fitting/fit.h"
#include "core/analysis/measures/sweep.h"
#include "core/files/scenario_file.h"
#include "core/market/cancellation.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class FitTest : public QObject {
    Q_OBJECT

    /// The scenario, which has observed the price that it would have with other settings.
    static Scenario observing(Scenario scenario, std::initializer_list<std::string> settings) {
        Scenario truth = scenario;
        for (const std::string& setting : settings)
            applySetting(truth, setting);
        const Report report = solveScenario(truth);
        const Series times = report.market().timeline.times(report.market().timeline.timeSteps);
        const Series& price = report.solution.log.last().price;
        scenario.observedPrice = {NumberList({times.begin(), times.end()}),
                                  NumberList({price.begin(), price.end()})};
        return scenario;
    }

    static double valueIn(const Fit& fit, const std::string& name) {
        return fit.scenario().findParameter(name)->value.value();
    }
    static QString warningsOf(const Fit& fit) {
        QStringList all;
        for (const std::string& warning : fit.warnings)
            all << QString::fromStdString(warning);
        return all.join(' ');
    }

private slots:
    void knownParametersAreFoundAgain() {
        const auto check = [](const char* preset, const std::vector<std::pair<std::string, double>>& truth,
                              std::initializer_list<std::string> settings) {
            std::vector<std::string> free;
            free.reserve(truth.size());
            for (const auto& each : truth)
                free.push_back(each.first);
            const Fit fit = fitToObservedPrice(observing(scenarioWith(preset), settings), free);
            for (const auto& [name, value] : truth)
                VERIFY_BELOW(std::abs(valueIn(fit, name) / value - 1), 0.01);
            QCOMPARE(warningsOf(fit), "");
            VERIFY_BELOW(1 - fit.agreement.rSquared.value(), 1e-4);
        };
        check("seasonal", {{"c", 2.3}, {"eta", 9}}, {"c=2.3", "eta=9"});
        check("battery-profit", {{"fleet", 2.2}}, {"fleet=2.2"});
        check("merit-order", {{"sun", 0.65}, {"gas", 130}}, {"sun=0.65", "gas=130"});
    }

    void whatTheDataCannotTellIsSaid() {
        Scenario scenario = marketWith({"agents.impact=(c + d)*a^2/2", "agents.terminal=-worth*x",
                                        "agents.potential=idle", "solver.space_steps=100"});
        scenario.parameters = {{"c", 1, 0.1, 3}, {"d", 1, 0.1, 3}, {"worth", 1, 0, 2}, {"idle", 1, 0, 4}};
        const QString warnings =
            warningsOf(fitToObservedPrice(observing(scenario, {"c=2"}), {"c", "d", "idle"}));
        VERIFY_CONTAINS(warnings, "cannot tell c and d apart");
        VERIFY_CONTAINS(warnings, "idle hardly moves the price");
        const Fit bounded = fitToObservedPrice(observing(scenario, {"worth=2.5"}), {"worth"});
        QCOMPARE(valueIn(bounded, "worth"), 2.0);
        VERIFY_CONTAINS(warningsOf(bounded), "worth ended at its upper bound, 2");
        VERIFY_BELOW(std::abs(bounded.agreement.rmse - 0.5), 1e-4);

        // A slider without ends of its own has those that its first value gives it.
        Scenario rangeless = observing(scenario, {"worth=25"});
        Parameter& worth = *rangeless.findParameter("worth");
        worth.min = worth.max = std::nullopt;
        VERIFY_CONTAINS(warningsOf(fitToObservedPrice(rangeless, {"worth"})),
                        "upper bound, " + QString::fromStdString(roughly(worth.range().max)) + '.');
    }

    void theHistoryOnShowStaysWhileAChanceMoves() {
        const Scenario scenario = parseScenario(R"(
            parameters.p = { value = 0.7, min = 0, max = 1 }
            agents.terminal = "x^2/2"
            supply.formula = "0.1"
            solver = { space_steps = 100, time_steps = 20 }
            [[news]]
            time = 0.5
            outcomes = [{ name = "good", chance = "p", shock = "0.4" }, { name = "poor", chance = "1 - p" }])");
        const Fit fit = fitToObservedPrice(observing(scenario, {"p=0.3", "supply.path=good"}), {"p"});
        VERIFY_BELOW(std::abs(valueIn(fit, "p") - 0.3), 1e-3);
        // Once the news is out, its chance no longer matters much.
        const Sweep sweep = runSweep(scenario, {"p", 0.4, 0.6, 2});
        QCOMPARE(sweep.scenario.supply.path, "good");
        VERIFY_BELOW(std::abs(sweep.points.at(0).price[19] - sweep.points.at(1).price[19]), 1e-3);
    }

    void marketsThatDoNotClearAreNotBlamedOnTheSliders() {
        Scenario scenario = observing(scenarioWith("seasonal", {"solver.space_steps=50"}), {"c=2"});
        for (const char* setting : {"solver.max_iterations=1", "solver.initial_price=50"})
            applySetting(scenario, setting);
        const QString warnings = warningsOf(fitToObservedPrice(scenario, {"c"}));
        VERIFY_CONTAINS(warnings, "nothing was fitted");
        QVERIFY(!warnings.contains("hardly moves"));
    }

    void itRefusesWhatCannotBeFittedAndStopsWhenAsked() {
        const Scenario scenario = observing(scenarioWith("seasonal", {"solver.space_steps=50"}), {"c=2"});
        VERIFY_CONTAINS(refusalOf([&] { checkCanFit(scenario, {"cc"}); }), "no such parameter");
        VERIFY_CONTAINS(refusalOf([&] { checkCanFit(scenario, {}); }), "from 1 to 20");
        VERIFY_CONTAINS(refusalOf([&] { checkCanFit(scenarioWith("seasonal"), {"c"}); }),
                        "0 prices lie within the horizon");
        std::stop_source source;
        QVERIFY_THROWS_EXCEPTION(Cancelled, fitToObservedPrice(scenario, {"c"}, source.get_token(),
                                                               [&](double) { source.request_stop(); }));
    }
};

MFG_TEST(FitTest)

} // namespace mfg::test

#include "fit_test.moc"

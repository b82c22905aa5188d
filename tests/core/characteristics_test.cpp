#include "core/analysis/accuracy/reference.h"
#include "core/files/scenario_file.h"
#include "core/solve/semi_lagrangian/replay.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class CharacteristicsTest : public QObject {
    Q_OBJECT

    static Scenario byCharacteristics(const QString& source, const std::vector<std::string>& settings = {}) {
        Scenario scenario = scenarioWith(source, {"solver.method=characteristics", "market.boundary=open"});
        for (const std::string& setting : settings)
            applySetting(scenario, setting);
        return scenario;
    }

    static Scenario quarticWith(const std::vector<std::string>& settings) {
        return byCharacteristics(dataPath("reference/quartic.toml"), settings);
    }

private slots:
    void thePapersTestsComeOutToManyDigits() {
        for (const auto& [preset, price, value] :
             {std::tuple{"paper-1", 3e-12, 7e-10}, {"paper-2", 1e-12, 1e-6}}) {
            const Report report =
                solveScenario(byCharacteristics(preset, {"solver.space_steps=800", "solver.time_steps=200"}));
            QVERIFY(report.solution.summary.converged());
            VERIFY_BELOW(report.errors.value().price, price);
            VERIFY_BELOW(report.errors.value().value, value);
            VERIFY_BELOW(report.errors.value().density, 1e-9);
            VERIFY_BELOW(report.solution.summary.massError + report.solution.summary.storageError, 5e-10);
        }
    }

    void smoothReferenceMarkets() {
        for (const QString name : {"stiff", "quartic", "steep-impact", "moving-target"}) {
            const QString stem = dataPath("reference/" + name);
            const Solution solution = solveScenario(byCharacteristics(stem + ".toml")).solution;
            QVERIFY(solution.summary.converged());
            VERIFY_BELOW(errorAgainst(stem + ".price.csv", solution), 3e-10);
            // The density comes from other paths than the price does, so its mean is a check on both.
            VERIFY_BELOW(solution.summary.storageError, 3e-5);
            VERIFY_BELOW(solution.summary.massError, 1e-4);
        }
    }

    void closedFormsInOtherUnitsAndWithRoughSupply() {
        const std::vector<std::vector<std::string>> markets{
            {"market.horizon=60", "agents.potential=(x - 0.3)^2/200", "agents.density=exp(-3x)*bump(x)"},
            {"market.domain=[0, 3000]", "market.horizon=24", "agents.density=bump((x - 1000)/900)",
             "agents.potential=1e-3*(x - 1200)^2", "supply.formula=80*sin(t/4)", "agents.terminal=-40*x"},
            {"market.domain=[-1e-4, 1e-4]", "agents.density=bump(1e4*x)", "agents.potential=x^2",
             "supply.formula=1e-5*sin(9t)"},
            {"supply.times=[0, 0.13, 0.5, 0.77]", "supply.values=[0, 1, -1, 0.3]", "agents.potential=x^2"},
            {"supply.formula=sign(t - 0.615)", "agents.potential=x^2*step(t - 0.335)"},
            {"agents.impact=exp(a) + a^2", "agents.potential=x*cos(3t)", "agents.terminal=-2x"}};
        for (const auto& settings : markets) {
            const Report report = solveScenario(quarticWith(settings));
            QVERIFY2(report.solution.summary.converged(), settings[0].c_str());
            VERIFY_BELOW(report.errors.value().price, 5e-8);
            VERIFY_BELOW(report.errors.value().value, 1e-5);
            VERIFY_BELOW(report.errors.value().density, 5e-9);
        }
    }

    void theSchemeConvergesToItsAnswers() {
        const std::vector<std::vector<std::string>> markets{
            {"agents.impact=exp(a) + a^2/10", "agents.density=exp(-2x)*bump(x)"},
            {"agents.impact=3/4*abs(a)^(4/3)", "agents.potential=x^2"},
            {"agents.potential=exp(3x)", "agents.density=bump(4(x + 1)) + 3*bump(5(x - 1))"},
            {"agents.potential=100*max(x - 0.8, 0)^3"}};
        for (const auto& settings : markets) {
            const Scenario scenario = quarticWith(settings);
            const Solution solution = solveScenario(scenario).solution;
            QVERIFY2(solution.summary.converged() && !solution.fields->standIn, settings[0].c_str());
            const auto distance = [&](int factor) {
                return errorsBetween(digestOf(solution), digestOf(solveWith(scenario,
                                                                            {.spaceSteps = 400 * factor,
                                                                             .timeSteps = 100 * factor,
                                                                             .timing = Timing::Paper},
                                                                            {})));
            };
            const Errors coarse = distance(1);
            const Errors fine = distance(4);
            VERIFY_BELOW(fine.price, 0.4 * coarse.price);
            VERIFY_BELOW(fine.value, 0.4 * coarse.value);
        }
    }

    void refusesWhatItCannotVouchFor() {
        for (const auto& [setting, reason] : std::vector<std::pair<std::string, QString>>{
                 {"market.boundary=walls", "open boundary"},
                 {"agents.terminal=(x^2 - 1)^2", "agents.terminal bends downward"},
                 {"agents.potential=min(x^2, (x - 9)^2 - 30)", "agents.potential bends downward"},
                 {"agents.potential=x^2*cos(3t)", "agents.potential bends downward"},
                 {"agents.potential=abs(x - 0.3)", "kink near x = 0.3"},
                 {"agents.impact=a^2 + abs(a)/10", "agents.impact has a kink near a = 0"},
                 {"agents.terminal=x^2 + step(x)", "jumps near x = 0"}}) {
            const QString refusal = refusalOf([&, given = setting] { solveScenario(quarticWith({given})); });
            VERIFY_CONTAINS(refusal, reason);
            VERIFY_CONTAINS(refusal, "\"semi-lagrangian\"");
        }
    }

    void saysWhenItFallsShortOfTheTolerance() {
        const Report rough = solveScenario(quarticWith({"agents.potential=abs(x)^1.5"}));
        QVERIFY(rough.solution.summary.reason == StopReason::ResolutionLimit);
        VERIFY_CONTAINS(QString::fromStdString(rough.warnings.at(0)), "still moves");
        const Solution cutShort = solveScenario(quarticWith({"solver.max_iterations=2"})).solution;
        QVERIFY(cutShort.summary.reason == StopReason::IterationLimit);
        QCOMPARE(cutShort.log.size(), 2);
        const Report jumping = solveScenario(marketWith(
            {"solver.method=characteristics", "agents.impact=exp(a) - a", "agents.potential=1000*x^2"}));
        QVERIFY(jumping.solution.summary.failed());
        VERIFY_CONTAINS(QString::fromStdString(jumping.warnings.at(0)), "in one jump");
    }

    void fieldsThatItCannotTraceAreMarked() {
        const Report report =
            solveScenario(quarticWith({"agents.impact=exp(a) - a", "agents.density=bump(4x)"}));
        QVERIFY(report.solution.summary.converged() && report.solution.fields->standIn);
        VERIFY_CONTAINS(QString::fromStdString(report.warnings.at(0)), "only its accuracy");
    }

    void reportsReplaysAndCancels() {
        int reported = 0;
        const Solution solution =
            solveScenario(quarticWith({}), {.onIteration = [&](const IterationLog&) { ++reported; }})
                .solution;
        QCOMPARE(reported, solution.log.size());
        const Fields first = replay(solution.log, 0);
        QVERIFY(first.value.allFinite() && first.density.allFinite() && first.control.allFinite());
        QVERIFY(largestDifference(first.window(first.value).row(0), digestOf(solution).value) > 1e-3);

        std::stop_source source;
        const Report cancelled = solveScenario(
            quarticWith({}), {source.get_token(), [&](const IterationLog&) { source.request_stop(); }});
        QVERIFY(cancelled.solution.summary.reason == StopReason::Cancelled);
        QCOMPARE(cancelled.solution.log.size(), 1);
    }
};

MFG_TEST(CharacteristicsTest)

} // namespace mfg::test

#include "characteristics_test.moc"

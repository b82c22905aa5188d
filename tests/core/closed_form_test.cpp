#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class ClosedFormTest : public QObject {
    Q_OBJECT

    static bool recognised(std::initializer_list<std::string> settings) {
        return ClosedForm::of(buildMarket(marketWith(settings))).has_value();
    }

private slots:
    void recognisesBothFamiliesAndNothingElse() {
        QVERIFY(recognised({"agents.potential=(x + 1)(x - 2)", "agents.terminal=3x² - x"}));
        QVERIFY(recognised({"agents.potential=(1 + t)*(x - sin(t))^2"}));
        QVERIFY(recognised({"agents.impact=cosh(a)", "agents.potential=2x", "agents.terminal=1 - x"}));
        QVERIFY(!recognised({"agents.impact=cosh(a)", "agents.potential=x^2"}));
        QVERIFY(!recognised({"agents.potential=-0.1*x^2"}));
        QVERIFY(!recognised({"agents.potential=x^2 + 1e-6*x^4"}));
        QVERIFY(!recognised({"agents.terminal=max(abs(x) - 3, 0)"}));
        QVERIFY(!recognised({"agents.potential=x^2 + bump(100*(x - 0.3))*(t > 0.9)"}));
    }

    void matchesAnIndependentReference() {
        const NumberTable reference = readNumberTable(dataPath("reference/stiff.price.csv"));
        const Market market =
            buildMarket(scenarioWith(dataPath("reference/stiff.toml"), {"solver.time_steps=20"}));
        VERIFY_BELOW(largestDifference(ClosedForm::of(market).value().price(), reference.column("price")),
                     3e-10);
    }

    void theSchemeApproachesItAtFirstOrder() {
        const std::vector<std::array<std::string, 3>> markets{
            {"agents.impact=a^2 + 0.3a + 1", "agents.potential=(1 + t)*(x - sin(3t)/2)^2/2",
             "agents.terminal=x^2/4 - x"},
            {"agents.impact=cosh(a)", "agents.potential=t*x + 1", "agents.terminal=-2x"}};
        for (const auto& costs : markets) {
            const auto errors = [&](int steps) {
                return solveScenario(
                           marketWith({costs[0], costs[1], costs[2], "agents.density=bump(1.5x)*(2 + x)",
                                       "supply.shock=0.2*step(t - 0.5)", "solver.timing=paper",
                                       "solver.space_steps=" + std::to_string(4 * steps),
                                       "solver.time_steps=" + std::to_string(steps)}))
                    .errors.value();
            };
            const Errors coarse = errors(100);
            const Errors fine = errors(400);
            VERIFY_BELOW(fine.price / coarse.price, 0.3);
            VERIFY_BELOW(fine.value / coarse.value, 0.3);
            VERIFY_BELOW(fine.density / coarse.density, 0.4);
            VERIFY_BELOW(fine.price, 5e-3);
        }
    }
};

MFG_TEST(ClosedFormTest)

} // namespace mfg::test

#include "closed_form_test.moc"

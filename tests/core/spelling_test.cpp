#include "core/analysis/report.h"
#include "core/files/scenario_file.h"
#include "core/scenario/formula.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class SpellingTest : public QObject {
    Q_OBJECT

    static Evaluator compiled(const std::string& text) {
        const std::vector<Parameter> parameters{{"eta", 3.0}, {"c_1", 0.5}};
        return Evaluator(Formula(Key::SupplyFormula, text, parameters));
    }

private slots:
    void wordLatexAndDeadKeysMeanThePlainFormula() {
        for (const auto& [typed, plain] : std::vector<std::pair<std::string, std::string>>{
                 {"2𝑡 − 𝑒^𝑡", "2*t - e^t"},
                 {"sin\u2061(2𝜋𝑡)", "sin(2*pi*t)"},
                 {"sin\u2061〖3𝑡〗", "sin(3*t)"},
                 {"cos\u2061𝑡+𝜂\u2062𝑡", "cos(t) + eta*t"},
                 {"t¹.5", "t^1.5"},
                 {"t²5", "t^25"},
                 {"e⁻t", "e^-t"},
                 {"2⁽t+1)", "2^(t+1)"},
                 {"tˆ2", "t^2"},
                 {R"(\frac{t+1}{2\eta})", "(t+1)/(2*eta)"},
                 {R"(1/\frac12t)", "2*t"},
                 {R"($\sin\left(2\pi t\right)$)", "sin(2*pi*t)"},
                 {R"(\sin 2\pi t + 1)", "sin(2*pi*t) + 1"},
                 {R"(\sin t \cos t)", "sin(t)*cos(t)"},
                 {R"(\sqrt{t}\cdot\sqrt[3]{t})", "t^(5/6)"},
                 {R"(c_{1} e^{-t}\,t)", "0.5*exp(-t)*t"},
                 {R"(\max\{t, 0.5\} + \operatorname{erf}(t))", "max(t, 0.5) + erf(t)"}})
            for (const double t : {0.3, 0.9})
                QVERIFY2(std::abs(compiled(typed)(t) - compiled(plain)(t)) < 1e-12, typed.c_str());
    }

    void whatIsUnclearIsRefused() {
        VERIFY_CONTAINS(refusalOf([] { compiled(R"(\sin t/2)"); }), "needs brackets");
        VERIFY_CONTAINS(refusalOf([] { compiled(R"(\int t)"); }), R"(not "\int")");
        VERIFY_CONTAINS(refusalOf([] { compiled(R"(\frac{t}{2)"); }), "bracket");
        VERIFY_CONTAINS(refusalOf([] { solveScenario(parseScenario(R"(supply.formula = "\frac{t}{2}")")); }),
                        "single quotes");
        std::string deep;
        for (int n = 0; n < 700; ++n)
            deep += R"(\sqrt)";
        QVERIFY(!refusalOf([&] { compiled(deep + " t"); }).isEmpty());
    }

    void aDecimalCommaInMinGetsAWarning() {
        VERIFY_CONTAINS(warningsOf(solveScenario(marketWith({"supply.formula=min(t,0,5)"}))),
                        "0,5 was read as two numbers, 0 and 5");
        for (const char* clear : {"min(t, 0, 5)", "t*min(0,5)", "min(t,0.5,2)"})
            QVERIFY2(!warningsOf(solveScenario(marketWith({std::string("supply.formula=") + clear})))
                          .contains("two numbers"),
                     clear);
    }
};

MFG_TEST(SpellingTest)

} // namespace mfg::test

#include "spelling_test.moc"

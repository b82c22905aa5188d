#include "core/formula/functions.h"
#include "core/scenario/formula.h"
#include "tests/support/registry.h"

#include <cmath>

namespace mfg::test {

class DifferentiatorTest : public QObject {
    Q_OBJECT

private slots:
    void derivativesMatchDifferencesOfTheValues() {
        std::vector<std::string> formulas{"x^3/(1 + x)",
                                          "x^x",
                                          "2^(-x t)",
                                          "|x - 2|^(4/3)",
                                          "√x",
                                          "min(x, x², 3)*max(1, 3x)",
                                          "(0 < x < 1)*x^4",
                                          "-(x - sin(t))^2",
                                          "pow(x, -1.5)"};
        for (const UnaryFunction& function : unaryFunctions())
            formulas.push_back(std::string(function.name) + "(0.2 + x^2) + x");
        for (const std::string& text : formulas) {
            const Formula formula(Key::Potential, text, {});
            Evaluator f(formula);
            Differentiator derivatives(formula);
            for (const double t : {0.3, 0.8}) {
                const double x = 0.6;
                const double h = 1e-4;
                const Jet jet = derivatives(x, t);
                VERIFY_BELOW(std::abs(jet.value - f(x, t)), 1e-14);
                VERIFY_BELOW(std::abs(jet.slope - (f(x + h, t) - f(x - h, t)) / (2 * h)), 1e-6);
                VERIFY_BELOW(std::abs(jet.curvature - (f(x + h, t) - 2 * f(x, t) + f(x - h, t)) / (h * h)),
                             1e-5);
            }
        }
    }

    void powersHaveTheirLimitsAtRest() {
        const auto atRest = [](const char* text) {
            return Differentiator(Formula(Key::Impact, text, {}))(0);
        };
        QCOMPARE(atRest("abs(a)^2").curvature, 2.0);
        QCOMPARE(atRest("abs(a)^3").curvature, 0.0);
        QCOMPARE(atRest("abs(a)^(4/3)").slope, 0.0);
        VERIFY_BELOW(std::abs(atRest("(a^2)^(2/3)").slope), 1e-20);
    }
};

MFG_TEST(DifferentiatorTest)

} // namespace mfg::test

#include "differentiator_test.moc"

#include "core/scenario/formula.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

#include <numbers>

namespace mfg::test {

class FormulaTest : public QObject {
    Q_OBJECT

    static double evaluate(const std::string& text, double x = 0.5) {
        const std::vector<Parameter> parameters{{"c", 3.0}, {"η", 2.0}, {"tau", 0.25}};
        return Evaluator(Formula(Key::Potential, text, parameters))(x, 2);
    }

private slots:
    void readsWhatPeopleType() {
        const double pi = std::numbers::pi;
        const std::vector<std::pair<std::string, double>> cases{{"2x", 1},
                                                                {"3 sin(t)", 3 * std::sin(2)},
                                                                {"sin (1)", std::sin(1)},
                                                                {"x²", 0.25},
                                                                {"x⁻¹", 2},
                                                                {"x**3", 0.125},
                                                                {"−x·4", -2},
                                                                {"2πt", 4 * pi},
                                                                {"pi", pi},
                                                                {"2e", 2 * std::numbers::e},
                                                                {"2e-1", 0.2},
                                                                {"-x^2", -0.25},
                                                                {"2^3^2", 512},
                                                                {"2^-1", 0.5},
                                                                {"1/2x", 0.25},
                                                                {"c(x + 1)", 4.5},
                                                                {"(x + 1)(x - 1)", -0.75},
                                                                {"1 - -x", 1.5},
                                                                {"η x", 1},
                                                                {"eta + τ", 2.25},
                                                                {"0 < x < 1", 1},
                                                                {"-3 < x < -1", 0},
                                                                {"1 > x ≥ 0.5", 1},
                                                                {"x == 0.5", 1},
                                                                {"x != 0.5", 0},
                                                                {"|x - 1| + 2|x|", 1.5},
                                                                {"√(4x²)", 1},
                                                                {".5", 0.5},
                                                                {"min(3, x, 1)", 0.5},
                                                                {"max(1,5)", 5},
                                                                {"pow(2, t)", 4},
                                                                {"cbrt(-8)", -2},
                                                                {"log(e)", 1},
                                                                {"ln(e²)", 2},
                                                                {"floor(-x)", -1},
                                                                {"sign(-x)", -1},
                                                                {"step(0)", 1},
                                                                {"step(-x)", 0},
                                                                {"bump(0)", std::exp(-1)},
                                                                {"bump(1)", 0},
                                                                {"erf(x)", std::erf(0.5)},
                                                                {"3 - 2(1 - x)/4 - x", 2.25}};
        for (const auto& [text, expected] : cases)
            QVERIFY2(std::abs(evaluate(text) - expected) < 1e-14, text.c_str());
    }

    void explainsMistakes() {
        const std::vector<std::pair<std::string, QString>> cases{{"x = 1", "\"==\""},
                                                                 {"1,5", "write 1.5"},
                                                                 {"sin(1,5)", "write 1.5"},
                                                                 {"", "empty"},
                                                                 {"(x", "closing bracket"},
                                                                 {"x)", "out of place"},
                                                                 {"x +", "missing after"},
                                                                 {"sin x", "sin(x)"},
                                                                 {"sin^2(x)", "sin(x)^2"},
                                                                 {"sine(x)", "Did you mean sin?"},
                                                                 {"taux", "Did you mean tau?"},
                                                                 {"2 3", "operator"},
                                                                 {"x $ 2", "\"$\""},
                                                                 {"a^2", "cannot use a"},
                                                                 {"pow(2)", "two arguments"},
                                                                 {"1e999", "not a finite number"},
                                                                 {"1/(x - 0.5)", "not finite at x = 0.5"},
                                                                 {"(-x)^(4/3)", "abs(x)"},
                                                                 {"sqrt(-x) > 0", "not finite"},
                                                                 {"max(0, sqrt(-x))", "not finite"},
                                                                 {std::string(4001, '1'), "4,000"},
                                                                 {std::string(900, '('), "nested"}};
        for (const auto& mistake : cases) {
            const QString message = refusalOf([&] { evaluate(mistake.first); });
            VERIFY_CONTAINS(message, "agents.potential = ");
            VERIFY_CONTAINS(message, mistake.second);
        }
    }

    void listsNewNames() {
        try {
            evaluate("k*x + c + shift*k");
            QFAIL("Unknown names were accepted");
        } catch (const InputError& error) {
            QCOMPARE(error.unknownNames(), (std::vector<std::string>{"k", "shift"}));
        }
    }

    void acceptsTheLongestFormula() {
        std::string text = "x²";
        while (countCharacters(text) < 3998)
            text += "+x²";
        QCOMPARE(evaluate(text), 1333 * 0.25);
    }

    void randomTextGivesANumberOrARefusal() {
        const std::vector<std::string> pieces{"x", "t", "2", ".", "e",   "(",   ")", "-", "+",    "^",
                                              "²", "|", ",", "<", "sin", "max", " ", "π", "\xCE", "/"};
        Dice dice(1);
        int accepted = 0;
        for (int trial = 0; trial < 20000; ++trial) {
            std::string text;
            for (int n = 1 + dice.below(7); n > 0; --n)
                text += pieces[static_cast<std::size_t>(dice.below(static_cast<int>(pieces.size())))];
            const QString refusal =
                refusalOf([&] { accepted += std::isfinite(evaluate(text)) ? 1 : -20000; });
            QVERIFY2(!refusal.contains("cannot be evaluated"), text.c_str());
        }
        QVERIFY(accepted > 500);
    }
};

MFG_TEST(FormulaTest)

} // namespace mfg::test

#include "formula_test.moc"

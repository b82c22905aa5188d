#include "core/solve/response/backward_step.h"
#include "core/solve/response/forward_step.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

namespace mfg::test {

class SchemeTest : public QObject {
    Q_OBJECT

    static constexpr int nodes = 60;
    static constexpr double dx = 0.05;
    static constexpr double dt = 0.04;

    static Series randomValue(Dice& dice, bool convex) {
        const double size = std::pow(10, dice.uniform(-1, 1.7));
        Series slopes = Series::NullaryExpr(nodes - 1, [&] { return size * dice.uniform(-1, 1); });
        if (convex)
            std::sort(slopes.begin(), slopes.end());
        Series value = Series::Zero(nodes);
        for (int i = 1; i < nodes; ++i)
            value[i] = value[i - 1] + dx * slopes[i - 1];
        return value;
    }

    static double costOfFoot(const Impact& impact, const Series& next, double price, int node, double foot) {
        const int cell = std::clamp(static_cast<int>(foot), 0, nodes - 2);
        const double rate = (foot - node) * dx / dt;
        return std::lerp(next[cell], next[cell + 1], foot - cell) + dt * (impact.cost(rate) + price * rate);
    }

    /// A ternary search in every cell, which knows nothing of slopes or their inverses.
    static double bruteForce(const Impact& impact, const Series& next, double price, int node) {
        const auto cost = [&](double foot) { return costOfFoot(impact, next, price, node, foot); };
        double least = cost(nodes - 1);
        for (int cell = 0; cell < nodes - 1; ++cell) {
            Interval span{cell + 0.0, cell + 1.0};
            least = std::min(least, cost(span.min));
            if (std::min(cost(span.min), cost(span.max)) > least + 10)
                continue;
            while (span.width() > 1e-11) {
                const double third = span.width() / 3;
                if (cost(span.min + third) < cost(span.max - third))
                    span.max -= third;
                else
                    span.min += third;
            }
            least = std::min(least, cost(span.centre()));
        }
        return least;
    }

private slots:
    void fastMinimumEqualsBruteForce() {
        Dice dice(7);
        for (const char* text : {"a^2/2", "0.05*a^2 + a", "abs(a)^1.3", "a^4/4", "abs(a) + a^2"}) {
            const Impact impact =
                buildMarket(marketWith({std::string("agents.impact=") + text})).agents().impact;
            BackwardStep step(impact, dx, dt, nodes);
            for (int trial = 0; trial < (impact.quadratic() ? 40 : 8); ++trial) {
                const Series next = randomValue(dice, trial % 2 == 0);
                const Series potential = randomValue(dice, false);
                const double price = dice.uniform(-4, 4);
                Series value(nodes);
                Series move(nodes);
                step(price, {next.data(), potential.data(), value.data(), move.data()});
                for (int i = 0; i < nodes; ++i) {
                    const double least = value[i] - dt * potential[i];
                    VERIFY_BELOW(std::abs(least - bruteForce(impact, next, price, i)), 1e-10);
                    VERIFY_BELOW(std::abs(least - costOfFoot(impact, next, price, i, i + move[i])), 1e-11);
                    QVERIFY(i + move[i] >= 0 && i + move[i] <= nodes - 1);
                }
            }
        }
    }

    void aTieGoesLeft() {
        const Impact impact = buildMarket(marketWith({})).agents().impact;
        const std::array<double, 5> ridge{0, 1, 2, 1, 0};
        const std::array<double, 5> potential{};
        std::array<double, 5> value{};
        std::array<double, 5> move{};
        BackwardStep(impact, 1, 1, 5)(0, {ridge.data(), potential.data(), value.data(), move.data()});
        QCOMPARE(move[2], -1.0);
    }

    void forwardStepKeepsMassAndMovesTheMean() {
        Dice dice(3);
        const Series index = Series::LinSpaced(nodes, 0, nodes - 1);
        Population agents(nodes);
        agents.reset(Series::Constant(20, 0.05), 10);
        for (int step = 0; step < 2000; ++step) {
            const double drift = dice.uniform(-3, 3);
            const Series feet =
                index.unaryExpr([&](double i) { return i + drift + (step % 2) * dice.uniform(-9, 9); });
            const Series move = feet.max(0).min(nodes - 1) - index;
            const double expectedMean =
                (agents.mass() * (agents.occupied(index.data()) + agents.occupied(move.data()))).sum();
            agents.advance(move.data());
            QVERIFY(agents.mass().minCoeff() >= 0);
            VERIFY_BELOW(std::abs(agents.mass().sum() - 1), 1e-12);
            VERIFY_BELOW(std::abs((agents.mass() * agents.occupied(index.data())).sum() - expectedMean),
                         1e-12);
        }
    }
};

MFG_TEST(SchemeTest)

} // namespace mfg::test

#include "scheme_test.moc"

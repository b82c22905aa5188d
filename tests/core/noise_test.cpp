#include "core/solve/response/noise_step.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class NoiseTest : public QObject {
    Q_OBJECT

    static QString warningsOf(const Scenario& scenario) {
        QString all;
        for (const std::string& warning : solveScenario(scenario).warnings)
            all += QString::fromStdString(warning);
        return all;
    }

private slots:
    void aStepKeepsMassAddsItsVarianceAndIsSymmetric() {
        for (const double weight : {1e-6, 0.3, 40.0}) {
            Series row = Series::Zero(601);
            row[300] = 1;
            NoiseStep(weight, 601)(row.data());
            QCOMPARE(row.sum(), 1.0);
            VERIFY_BELOW(
                std::abs((row * Series::LinSpaced(601, -300, 300).square()).sum() / (2 * weight) - 1), 1e-10);
        }
        for (const double weight : {2.0, 1e15}) {
            Field matrix = Eigen::MatrixXd::Identity(7, 7);
            for (int i = 0; i < 7; ++i)
                NoiseStep(weight, 7)(matrix.row(i).data());
            VERIFY_BELOW((matrix - matrix.transpose()).abs().maxCoeff() +
                             (matrix.rowwise().sum() - 1).abs().maxCoeff(),
                         1e-14);
        }
    }

    void oneAgentJumpsAsTheMassSpreads() {
        constexpr int draws = 100'000;
        const NoiseStep step(3, 6);
        Series mass = Series::Zero(6);
        mass[1] = 1;
        step(mass.data());
        Series landed = Series::Zero(6);
        for (int n = 0; n < draws; ++n)
            landed[step.jump(1, (n + 0.5) / draws)] += 1.0 / draws;
        VERIFY_BELOW(largestDifference(landed, mass), 1e-4);
    }

    // With c = 1, V = 2x² and g = 0: k(t) = tanh(2(1 − t)), and s(t) = cosh(2(1 − t))/cosh(2).
    void linearQuadraticMarketsFollowTheFormulas() {
        const auto solved = [](const std::string& noise) {
            return solveScenario(marketWith({"agents.potential=2*(x - 0.2)^2", "agents.noise=" + noise,
                                             "solver.space_steps=1200", "solver.time_steps=300"}));
        };
        const Report calm = solved("0");
        const Report noisy = solved("0.4");
        QVERIFY(noisy.solution.summary.converged());
        VERIFY_BELOW(relativeError(noisy.solution.log.last().price, calm.exact->price()), 3e-4);
        const double addedCost = 0.16 * std::log(std::cosh(2)) / 2;
        VERIFY_BELOW(((digestOf(noisy.solution).value - digestOf(calm.solution).value) / addedCost - 1)
                         .abs()
                         .maxCoeff(),
                     0.02);
        VERIFY_BELOW((noisy.exact->value(0) - calm.exact->value(0) - addedCost).abs().maxCoeff(), 1e-10);
        for (const int step : {75, 150, 300}) {
            const double left = 2 * (1 - step / 300.0);
            const double variance = std::pow(std::cosh(left), 2) *
                                    (momentsOf(noisy.solution, 0).variance / std::pow(std::cosh(2), 2) +
                                     0.16 * (std::tanh(2) - std::tanh(left)) / 2);
            VERIFY_BELOW(std::abs(momentsOf(noisy.solution, step).variance / variance - 1), 0.015);
        }
        VERIFY_BELOW(noisy.errors->density, 2e-3);
        VERIFY_BELOW(noisy.errors->value, 1e-3);
        VERIFY_BELOW(noisy.solution.summary.storageError + noisy.solution.summary.massError, 1e-6);
    }

    void theExactDensityHasItsVarianceAtAnySizeOfNoise() {
        for (const double sigma : {0.004, 0.02, 0.15}) {
            const Market market = buildMarket(marketWith(
                {"agents.density=exp(-50*x^2)", "supply.formula=0", "agents.noise=" + formatNumber(sigma)}));
            const double variance = 0.01 + sigma * sigma;
            const Series normal = (-market.agents().grid.holdings().square() / (2 * variance)).exp() /
                                  std::sqrt(2 * std::numbers::pi * variance);
            VERIFY_BELOW(relativeError(ClosedForm::of(market).value().density(100), normal), 1e-5);
        }
    }

    // In the continuum, reflection moves the mean at the rate σ²/2·(m at the lower wall − m at the upper).
    void wallsKeepTheMassAndReflectionEntersTheStorageBalance() {
        for (const std::string terminal : {"0", "30*(x - 0.25)^2*(x - 0.75)^2"}) {
            const Report report = solveScenario(scenarioWith(
                "batteries", {"agents.noise=0.3", "agents.terminal=" + terminal, "solver.accuracy=0"}));
            const Solution& solution = report.solution;
            QVERIFY(solution.summary.converged());
            VERIFY_BELOW(solution.summary.massError, 1e-12);
            VERIFY_BELOW(solution.summary.storageError, 1e-6);
            const Field later = solution.fields->density.bottomRows(100);
            const double reflected = 0.045 * 0.01 * (later.col(0) - later.col(400)).sum();
            QVERIFY(reflected < -0.01);
            VERIFY_BELOW(std::abs(momentsOf(solution, 100).mean - report.market().agents().meanHoldings[100] -
                                  reflected),
                         1e-6);
        }
    }

    void theEstimateKnowsThatReflectionConvergesSlowly() {
        const auto solved = [](int steps) {
            return solveScenario(scenarioWith("batteries", {"agents.noise=0.1", "solver.space_steps=800",
                                                            "solver.time_steps=" + std::to_string(steps)}));
        };
        const Report coarse = solved(25);
        const Series fine = solved(800).solution.log.last().price(Eigen::seqN(0, 25, 32));
        VERIFY_BELOW((coarse.solution.log.last().price - fine).abs().mean() / fine.abs().mean(),
                     coarse.accuracy.value().estimate);
    }

    void noiseThatTheGridCannotHoldIsNamed() {
        VERIFY_CONTAINS(warningsOf(marketWith({"agents.noise=0.001"})), "noise is too small");
        VERIFY_CONTAINS(warningsOf(scenarioWith("batteries", {"agents.noise=1e6", "solver.accuracy=0"})),
                        "noise is too large");
        QCOMPARE(warningsOf(scenarioWith("batteries", {"agents.noise=0.1", "solver.accuracy=0"})), "");
        VERIFY_CONTAINS(refusalOf([] { buildMarket(marketWith({"agents.noise=100"})); }), "agents.noise");
        VERIFY_CONTAINS(refusalOf([] {
                            buildMarket(scenarioWith("batteries", {"agents.noise=0.01", "surplus=3"}));
                        }),
                        "storage is full by t = 0.264");
        for (const std::string method : {"characteristics", "variational"})
            VERIFY_CONTAINS(refusalOf([&] {
                                solveScenario(marketWith({"agents.noise=0.1", "solver.method=" + method}));
                            }),
                            "semi-lagrangian");
    }
};

MFG_TEST(NoiseTest)

} // namespace mfg::test

#include "noise_test.moc"

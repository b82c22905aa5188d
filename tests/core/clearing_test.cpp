#include "core/files/presets.h"
#include "core/solve/semi_lagrangian/replay.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

namespace mfg::test {

class ClearingTest : public QObject {
    Q_OBJECT

    /// Checks the claim of equilibrium from the returned density and control alone.
    static bool clears(const Solution& solution) {
        const Market& market = *solution.log.market;
        const Fields& fields = *solution.fields;
        const Grid& grid = market.agents().grid;
        const Field mass = fields.density * grid.dx();
        const Series mean = mass.matrix() * grid.holdings(fields.padding).matrix();
        const Series fromDensity = (mean.tail(grid.timeSteps) - mean.head(grid.timeSteps)) / grid.dt();
        const Series fromControl = (mass.topRows(grid.timeSteps) * fields.control).rowwise().sum();
        return solution.summary.converged() && mass.minCoeff() >= 0 &&
               (mass.rowwise().sum() - 1).abs().maxCoeff() < 1e-12 &&
               largestDifference(fromDensity, market.steps->meansOverRows(market.supplyOnSteps, 0)) < 1e-6 &&
               largestDifference(fromControl, market.supply.total) < 1e-6 &&
               exploitabilityOf(solution) < 1e-6;
    }

    /// What the shares really pay at the reported price, added up along their own passes, less the least
    /// cost.
    static double exploitabilityOf(const Solution& solution) {
        const SchemeSolution& answer = *solution.log.last().scheme;
        const StepTree& steps = *answer.market().steps;
        const auto meanValue = [&](const Fields& fields) {
            return (fields.window(fields.value).row(0).transpose() * answer.market().agents().initialMass)
                .sum();
        };
        double paid = 0;
        for (const Share& share : answer.shares) {
            const Fields own = replay(SchemeSolution::of(share.strategy), 0);
            const Series demand = (own.density.topRows(steps.size()) * own.control).rowwise().sum() *
                                  answer.market().agents().grid.dx();
            const Series priceChange = answer.trades.price - share.strategy->trades.price;
            paid += share.weight * (meanValue(own) + steps.timeline().dt() *
                                                         (steps.weights(true) * priceChange * demand).sum());
        }
        return paid - meanValue(replay(answer, 0));
    }

    static Solution solved(const Scenario& scenario) {
        return solve(std::make_shared<const Market>(buildMarket(scenario)));
    }

private slots:
    void referenceMarkets() {
        for (const auto& [name, iterations] : std::vector<std::pair<QString, int>>{{"stiff", 15},
                                                                                   {"quartic", 4},
                                                                                   {"steep-impact", 5},
                                                                                   {"moving-target", 4},
                                                                                   {"battery", 8},
                                                                                   {"two-wells", 7}}) {
            const QString stem = dataPath("reference/" + name);
            const Solution onDefaultGrid = solved(scenarioWith(stem + ".toml"));
            QVERIFY2(clears(onDefaultGrid), qPrintable(name));
            VERIFY_BELOW(onDefaultGrid.log.size(), 1.25 * iterations + 1);
            const Solution fine =
                solved(scenarioWith(stem + ".toml", {"solver.space_steps=1600", "solver.time_steps=400"}));
            const double error = errorAgainst(stem + ".price.csv", fine);
            qInfo("%s: %d iterations; error %.2g at 1600 x 400", qPrintable(name), onDefaultGrid.log.size(),
                  error);
            VERIFY_BELOW(error, 1e-3);
        }
    }

    void testOneTakesAtMostFiveIterations() {
        const Solution solution =
            solved(scenarioWith("paper-1", {"solver.update=accelerated", "solver.tolerance=1e-6"}));
        QVERIFY(clears(solution));
        QVERIFY(solution.log.size() <= 5);
    }

    void everyCornerOfEveryPreset() {
        for (const Preset& preset : presets()) {
            for (unsigned corner = 0; corner < 1U << preset.scenario.parameters.size(); ++corner) {
                Scenario scenario = preset.scenario;
                for (unsigned bits = corner; Parameter & parameter : scenario.parameters) {
                    parameter.value = bits % 2 == 0 ? parameter.range().min : parameter.range().max;
                    bits /= 2;
                }
                const QByteArray where =
                    QString("%1, corner %2").arg(QString::fromStdString(preset.name)).arg(corner).toUtf8();
                QVERIFY2(!solveQuickly(std::make_shared<const Market>(buildMarket(scenario)))
                              .solution.summary.failed(),
                         where);
                scenario.postedPrice = {}; // Its equilibrium can be revealed.
                scenario.solver = {};
                const Solution solution = solved(scenario);
                QVERIFY2(solution.log.market->beyondThePaper() ? solution.summary.converged()
                                                               : clears(solution),
                         where);
            }
        }
    }

    void randomMarkets() {
        const int count = sizeFromEnvironment("MFG_RANDOM_MARKETS", 60);
        std::vector<int> iterations;
        int failures = 0;
        for (int seed = 0; seed < count; ++seed) {
            const Solution solution = solved(randomMarket(static_cast<unsigned>(seed)));
            iterations.push_back(solution.log.size());
            QVERIFY2(clears(solution) == solution.summary.converged(),
                     qPrintable(QString("False claim for seed %1").arg(seed)));
            failures += solution.summary.converged() ? 0 : 1;
        }
        std::ranges::sort(iterations);
        qInfo("%d of %d cleared; iterations: median %d, most %d", count - failures, count,
              iterations[iterations.size() / 2], iterations.back());
        VERIFY_BELOW(iterations[iterations.size() / 2], 25);
        QVERIFY(100 * failures <= count);
    }

    void aLopsidedImpactDoesNotThrowThePriceAway() {
        const Solution solution = solved(marketWith(
            {"agents.impact=exp(a) - a", "agents.potential=5*(x - 0.2)^2", "agents.terminal=30*(x^2 - 0.2)^2",
             "agents.density=abs(x - 0.2) < 0.4", "supply.formula=0.4*sign(0.5 - t)", "agents.noise=0.1"}));
        QVERIFY(solution.summary.converged());
    }

    void otherUnitsConvergeAlike() {
        for (const std::string cost : {"5*(X - 0.2)^2", "25*(X - 0.4)^2*(X + 0.3)^2", "2*abs(X)"}) {
            for (const std::string boundary : {"open", "walls"}) {
                const auto inUnits = [&](double hours, double stock, double money, double level) {
                    Scenario scenario = marketWith({"market.boundary=" + boundary});
                    scenario.parameters = {{"H", hours}, {"S", stock}, {"P", money}, {"level", level}};
                    scenario.horizon = "H";
                    scenario.domainMin = "-S";
                    scenario.domainMax = "S";
                    scenario.group(0).impact = "P*S/H*(a*H/S)^2/2";
                    scenario.group(0).potential =
                        "P*S/H*" + QString::fromStdString(cost).replace("X", "(x/S)").toStdString();
                    scenario.group(0).terminal = "-level*x";
                    scenario.group(0).density = "bump(1.1*x/S)";
                    scenario.supply.formula = "S/H*0.5*sin(3*pi*t/H)";
                    return solved(scenario);
                };
                const Solution unit = inUnits(1, 1, 1, 0);
                for (const auto& [hours, stock, money, level] :
                     {std::array{24.0, 5000.0, 100.0, 300.0}, {1, 1, 1, 500}, {3600, 1e-3, 1e-3, 0}}) {
                    const Solution other = inUnits(hours, stock, money, level);
                    QVERIFY2(other.summary.converged(), (cost + boundary).c_str());

                    VERIFY_BELOW(other.log.size(), 2 * unit.log.size() + 5);
                    VERIFY_BELOW(
                        largestDifference((other.log.last().price - level) / money, unit.log.last().price),
                        1e-4);
                }
            }
        }
    }

    void theFirstGuessDoesNotMatter() {
        for (const char* preset : {"seasonal", "batteries", "split"}) {
            const Series price = solved(scenarioWith(preset)).log.last().price;
            for (const char* guess : {"solver.initial_price=0", "solver.initial_price=1000",
                                      "solver.initial_price=-20*sin(40t)"}) {
                const Solution solution = solved(scenarioWith(preset, {guess}));

                QVERIFY2(clears(solution), guess);
                VERIFY_BELOW(largestDifference(solution.log.last().price, price), 1e-5);
            }
        }
    }

    void everyIterationCanBeReplayed() {
        const Solution solution =
            solved(marketWith({"agents.terminal=-40*exp(-(x - 5)^2*4)", "solver.space_steps=100"}));
        const IterationLog& log = solution.log;
        QVERIFY(log[0].scheme->market().agents().padding() != log.solvedOn().agents().padding());
        QVERIFY(log.last().scheme->shares.size() > 1);
        for (int n = 0; n < log.size(); ++n) {
            const Fields fields = replay(log, n);
            const Series demand = (fields.density.topRows(100) * fields.control).rowwise().sum() *
                                  log.market->agents().grid.dx();
            VERIFY_BELOW(largestDifference(demand, log[n].demand), 1e-10);
        }
    }

    void reportsEachIterationAndStopsWhenAsked() {
        std::stop_source source;
        std::vector<int> reported;
        const auto stopAtTheThird = [&](const IterationLog& log) {
            reported.push_back(log.size());
            if (log.size() == 3)
                source.request_stop();
        };
        const Report report = solveScenario(scenarioWith("split"), {source.get_token(), stopAtTheThird});
        QCOMPARE(report.solution.summary.reason, StopReason::Cancelled);
        QCOMPARE(reported, (std::vector{1, 2, 3}));
    }

    void aWarmStartIsUsed() {
        const Solution cold = solved(scenarioWith("batteries"));
        QCOMPARE(solve(cold.log.market, {.warmStart = cold.log.stepPrice()}).log.size(), 1);
    }
};

MFG_TEST(ClearingTest)

} // namespace mfg::test

#include "clearing_test.moc"

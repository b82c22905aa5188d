#include "core/analysis/economics/welfare.h"
#include "core/files/scenario_file.h"
#include "core/solve/response/best_response.h"
#include "core/solve/step_means.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

namespace mfg::test {

class RichClearingTest : public QObject {
    Q_OBJECT

    static Report quickly(const Scenario& scenario) {
        return solveQuickly(std::make_shared<const Market>(buildMarket(scenario)));
    }

    /// Whether the moves that a strategy plans, before anything is read off them, keep to the limits wherever
    /// anyone is.
    static bool keepsToTheLimits(const Strategy& strategy, const Group& group) {
        BestResponse response(group, {});
        response.planBackward(strategy.trades.price);
        bool keeps = true;
        response.moveForward([&](const CrowdAtStep& crowd) {
            const Population& agents = crowd.population;
            for (int node = agents.first(); crowd.move && node < agents.first() + agents.count(); ++node) {
                const TradeConstraints& limits = group.constraintsOn(crowd.step);
                const double inflow = crowd.move[node] * group.ratePerCell(crowd.step);
                const double foot = node + crowd.move[node];
                const bool stoppedByAWall = foot == 0 || foot == group.columns() - 1;
                keeps = keeps && (stoppedByAWall || agents.mass()[node - agents.first()] < 1e-9 ||
                                  (inflow < limits.inflowAt(limits.maxBuy) + 1e-9 &&
                                   inflow > limits.inflowAt(-limits.maxSell) - 1e-9));
            }
        });
        return keeps;
    }

    /// The first rule that the scheme's own steps break. The rows would hide some, since they are held to the
    /// limits and the response.
    static QString faultInSteps(const SchemeSolution& answer) {
        const Market& market = answer.market();
        for (const Share& share : answer.shares)
            for (const Group& group : share.strategy->market->groups)
                if (!keepsToTheLimits(*share.strategy, group))
                    return "limits";
        // What responders forgo by offering what the agents' own trades leave to them, at the price that
        // those answered.
        Evaluator response(Formula(Key::Response, market.scenario));
        const Interval band = market.outside.band;
        const double hair = 1e-3 * market.priceLevel;
        const double slack = 1e-4 * market.volume;
        for (int k = 0; k < market.steps->size(); ++k) {
            double outside = -market.supplyOnSteps[k];
            for (const Group& group : market.groups)
                outside += group.size * answer.ratesOn(group.index, k).mean;
            const double price = answer.best->trades.price[k];
            const auto offered = [&](double at) {
                return response(std::clamp(at, band.min, band.max), market.steps->spanOf(k).centre());
            };
            if (!band.contains(price) ||
                (price > band.min + hair && outside < offered(price - hair) - slack) ||
                (price < band.max - hair && outside > offered(price + hair) + slack))
                return "producers";
        }
        return {};
    }

    /// The same, or else the first rule that the returned fields break.
    static QString faultIn(const Report& report) {
        const Market& market = report.market();
        const Iteration& answer = report.solution.log.last();
        Series demand = Series::Zero(answer.price.size());
        for (const Group& group : market.groups) {
            const Fields& fields = *report.solution.fields[group.index];
            const Field mass = fields.density * group.grid.dx();
            const Series held = mass.matrix() * group.grid.holdings(fields.padding).matrix();
            Series inflow(demand.size());
            for (int k = 0; k < demand.size(); ++k) {
                demand[k] += group.size * (mass.row(k) * fields.control.row(k)).sum();
                inflow[k] = (mass.row(k) * fields.control.row(k).unaryExpr([&](double rate) {
                                return group.constraintsAt(k).inflowAt(rate);
                            })).sum();
            }
            // Rates hold at instants and may jump between them, which each step's sum can miss by half the
            // jump.
            const double dt = group.grid.dt();
            const double summed = dt * (inflow.head(99) + inflow.tail(99)).sum() / 2;
            if (!(std::abs(held[99] - held[0] - summed) <=
                  dt * (inflow.tail(99) - inflow.head(99)).abs().sum() / 2 + 2e-3))
                return "storage";
        }
        const double slack = 2e-6 * std::max(market.volume, std::min(1.0, 10 * market.volume));
        if (!(largestDifference(demand, answer.supply(market.supply.total)) < slack) ||
            report.solution.summary.storageError > 1e-3)
            return "balance";
        return faultInSteps(*answer.scheme);
    }

    /// At the rows. Where the data jump at a row, it belongs to what follows.
    static Series referenceAtRows(const QString& name, const Market& market) {
        const NumberTable table = readNumberTable(dataPath("rich/" + name + ".price.csv"));
        const Series times = table.column("t");
        const Series prices = table.column("price");
        const auto count = static_cast<std::size_t>(times.size());
        const Polyline line{{times.data(), count}, {prices.data(), count}};
        Series truth = market.timeline.times(100).unaryExpr([&](double t) { return line.at(t); });
        for (const TimeCut& cut : market.events.cuts) {
            if (const auto row = static_cast<int>(cut.place); row == cut.place) {
                const double spacing = times[1] - times[0];
                truth[row] = 2 * line.at(market.timeline.t(row) + spacing) -
                             line.at(market.timeline.t(row) + 2 * spacing);
            }
        }
        return truth;
    }

private slots:
    void referenceMarkets() {
        for (const QString name : {"two-groups", "price-band", "commute", "power-limit", "hotelling",
                                   "merit-order", "pure-storage"}) {
            const Report report = solveScenario(richMarket(name));
            const Series truth = referenceAtRows(name, report.market());
            const double error = (report.solution.log.last().price - truth).abs().mean() / truth.abs().mean();
            qInfo("%s: %d iterations, error %.2g", qPrintable(name),
                  quickly(richMarket(name)).solution.log.size(), error);
            QVERIFY(report.solution.summary.converged());
            VERIFY_BELOW(report.accuracy.value().estimate, 1e-3);
            QCOMPARE(report.warnings.size(), report.solution.summary.diagnostic<Regularisation>() ? 1U : 0U);
            QCOMPARE(faultIn(report), "");
            VERIFY_BELOW(error, 5e-4);
        }
    }

    void aSupplyOfZeroDoesNotThrowThePriceOfALossyCrowd() {
        const Report report = solveScenario(scenarioWith("seasonal", {"agents.efficiency=0.7"}));
        const Series& price = report.solution.log.last().price;
        for (const int row : {25, 50, 75})
            QVERIFY((price[row] - price[row - 1]) * (price[row + 1] - price[row]) > 0);
        VERIFY_BELOW(std::abs(price[0] - price[1]), 0.5);
        VERIFY_BELOW(report.accuracy.value().estimate, 1e-3);
    }

    void randomMarkets() {
        const int count = sizeFromEnvironment("MFG_RANDOM_MARKETS", 60);
        std::vector<int> iterations;
        int failures = 0;

        for (int seed = 0; seed < count; ++seed) {
            const Report report = quickly(randomRichMarket(static_cast<unsigned>(seed)));
            iterations.push_back(report.solution.log.size());

            if (report.solution.summary.converged())
                QVERIFY2(faultIn(report).isEmpty(),
                         qPrintable(QString("%1, seed %2").arg(faultIn(report)).arg(seed)));
            else
                ++failures;
        }
        std::ranges::sort(iterations);
        qInfo("%d of %d cleared; median iterations %d", count - failures, count,
              iterations[iterations.size() / 2]);
        QVERIFY(100 * failures <= count);
        VERIFY_BELOW(iterations[iterations.size() / 2], 30);
    }

    void storageWithNoImpactMeetsTheLinearProgramme() {
        for (const QString name : {"week", "month"}) {
            const Report report = solveScenario(scenarioWith(dataPath("storage/" + name + ".toml")));
            QVERIFY(report.solution.summary.converged() && report.priceIsStepped);
            const Series hourly = readNumberTable(dataPath("storage/" + name + ".price.csv")).column("price");
            VERIFY_BELOW(meanError(stepMeansOf(report.solution.log).price, hourly), 1e-3);
            VERIFY_BELOW(meanError(report.solution.log.last().price, hourly), 1e-3);
            VERIFY_BELOW(report.accuracy.value().estimate, 1e-3);
            VERIFY_CONTAINS(warningsOf(report), "The trades and the fields are those with");
        }
    }

    void everyIterationIsReportedWhenTheSearchBeginsAgain() {
        int reported = 0;
        const auto count = [&](const IterationLog& log) { reported += log.size() == reported + 1 ? 1 : 0; };
        const Solution solution = solve(
            std::make_shared<const Market>(buildMarket(richMarket("pure-storage"))), {.onIteration = count});
        QVERIFY(solution.summary.converged() && solution.summary.diagnostic<Regularisation>());
        QCOMPARE(reported, solution.log.size());
    }

    void aRowBesideAJumpOfThePriceTakesItsOwnSide() {
        Series misses(10);
        for (int n = 0; n < misses.size(); ++n) {
            const std::string sun = "sun=" + formatNumber(0.55 + 0.013 * n);
            const Series fine = quickly(scenarioWith("merit-order", {sun, "solver.time_steps=800"}))
                                    .solution.log.last()
                                    .price(Eigen::seqN(0, 100, 8));
            misses[n] =
                meanError(quickly(scenarioWith("merit-order", {sun})).solution.log.last().price, fine);
        }
        // One row on the wrong side of a jump from 10 to 40 costs 0.7%.
        VERIFY_BELOW(misses.mean(), 0.002);
    }

    void everyKindOfResponseIsMet() {
        for (const std::string response :
             {"price^3/50000", "0.1*floor(max(price, 0)/8)", "sqrt(max(price, 0))/8",
              "(0.5 + 0.4*sin(t))*step(price - 30) + 2*step(price - 60)", "1.5*tanh((price - 20)/30)",
              "price > 35", "1 - 20/price"}) {
            const Report report =
                quickly(richMarket("power-limit", {"supply.response=" + response, "market.price_floor=1",
                                                   "market.price_cap=300"}));
            QVERIFY2(report.solution.summary.converged(), response.c_str());
            QVERIFY2(faultIn(report).isEmpty(), response.c_str());
        }
    }

    void anyConvexImpactWillDoBetweenLimits() {
        for (const std::string impact : {"3*abs(a)", "-log(1 - 30*a^2)", "50*max(abs(a) - 0.05, 0)",
                                         "30*abs(a)^1.5", "a + 40*max(a, 0)^2"}) {
            const Report report = quickly(richMarket("power-limit", {"agents.impact=" + impact}));
            QVERIFY2(report.solution.summary.converged() && faultIn(report).isEmpty(), impact.c_str());
        }
    }

    void otherUnitsClearAlike() {
        const Report unit = quickly(richMarket("power-limit"));
        const Report large = quickly(parseScenario(R"toml(
            market.horizon = 24
            supply.formula = "1e4*(0.5*max(-cos(2*pi*t/24), 0) - 0.6 - 0.5*exp(-((t - 19)/2)^2))"
            supply.response = "1e4*min(max(price - 15, 0)/60, 3)"
            [groups.homes]
            size = 1e6
            domain = [0, 0.01]
            boundary = "walls"
            impact = "2000*a^2/2"
            terminal = "-40*x"
            density = "bump((100*x - 0.4)/0.35)"
            max_buy = "0.0012"
            max_sell = "0.0015"
            efficiency = 0.9)toml"));
        VERIFY_BELOW(large.solution.log.size(), unit.solution.log.size() + 4);
        VERIFY_BELOW(largestDifference(large.solution.log.last().price, unit.solution.log.last().price),
                     1e-3);
    }

    void aWatchedSearchEndsAtTheSamePrice() {
        for (const QString name : {"merit-order", "price-band", "hotelling"}) {
            const Series price = quickly(richMarket(name)).solution.log.last().price;
            const Solution paced = quickly(richMarket(name, {"solver.pace=0.25"})).solution;
            QVERIFY(paced.summary.converged() && paced.log.size() >= 8);
            VERIFY_BELOW(relativeError(paced.log.last().price, price), 1e-4);
        }
    }

    void aPriceThatRunsAwayIsRefusedWithItsTime() {
        // The batteries have the power to take the glut and the cars the room, but neither has both.
        const Scenario scenario =
            richMarket("merit-order", {"market.price_floor=", "groups.batteries.efficiency=1",
                                       "groups.cars.size=50", "supply.formula=0.3*(6 < t < 18)"});
        const QString refusal = refusalOf([&] { quickly(scenario); });
        VERIFY_CONTAINS(refusal, "the price falls without end");
        VERIFY_CONTAINS(refusal, "to t = 18");
        VERIFY_CONTAINS(refusal, "market.price_floor");
    }
};

MFG_TEST(RichClearingTest)

} // namespace mfg::test

#include "rich_clearing_test.moc"

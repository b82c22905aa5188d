#include "core/analysis/economics/agent_path.h"
#include "core/analysis/economics/cross.h"
#include "core/analysis/economics/price_split.h"
#include "core/analysis/experiments/finite_agents.h"
#include "core/edits/experiments.h"
#include "core/files/scenario_file.h"
#include "core/solve/response/backward_step.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

namespace mfg::test {

class RichMarketTest : public QObject {
    Q_OBJECT

    static const Series& priceIn(const Report& report) { return report.solution.log.last().price; }

    static Report quickly(const Scenario& scenario) {
        return solveQuickly(std::make_shared<const Market>(buildMarket(scenario)));
    }

    /// Both the answer and the curve that is drawn beside it must follow the formula.
    static double distanceFrom(const Series& formula, const Report& report) {
        return report.exactPrice ? std::max(largestDifference(priceIn(report), formula),
                                            100 * largestDifference(*report.exactPrice, formula))
                                 : 1e9;
    }

    /// With c = 2 and P = 3.
    static Report linearMarketWith(std::initializer_list<std::string> settings) {
        Scenario scenario = marketWith({"agents.impact=a^2", "agents.terminal=-3*x", "solver.accuracy=1e-4"});
        for (const std::string& setting : settings)
            applySetting(scenario, setting);
        return solveScenario(scenario);
    }

    const Series times_ = Timeline{1, 100}.times(100);
    const Series supply_ = 0.5 * (3 * std::numbers::pi * times_).sin() - 0.1;

private slots:
    void aStepWithFrictionsFindsTheGlobalMinimum() {
        Dice dice(3);
        constexpr int nodes = 41;
        constexpr double dx = 0.025;
        constexpr double dt = 0.3;
        for (int round = 0; round < 60; ++round) {
            const TradeConstraints terms{dice.uniform(0, 0.5), dice.uniform(0, 0.5), dice.uniform(0.5, 1),
                                         dice.uniform(-0.2, 0.2)};
            const Impact impact(
                Formula(Key::Impact, std::array{"a^2 + abs(a)/5", "0", "abs(a)^3"}.at(round % 3), {}),
                {0.01, 0.5, 10}, Interval{-terms.maxSell, terms.maxBuy});
            const Series next =
                Series::NullaryExpr(nodes, [&](Eigen::Index) { return dice.uniform(0, 0.05); }) +
                dice.uniform(-2, 2) * Series::LinSpaced(nodes, 0, 1);
            const double price = dice.uniform(-2, 2);
            const Series nothing = Series::Zero(nodes);
            Series value(nodes);
            Series move(nodes);
            BackwardStep(impact, dx, dt, nodes)(price, terms, 1e3,
                                                {next.data(), nothing.data(), value.data(), move.data()});
            for (int i = 0; i < nodes; ++i) {
                double least = 1e9;
                for (int n = 0; n <= 4000; ++n) {
                    const double rate = std::lerp(-terms.maxSell, terms.maxBuy, n / 4000.0);
                    const double wanted = i + terms.inflowAt(rate) * dt / dx;
                    const double place = std::clamp(wanted, 0.0, nodes - 1.0);
                    const int cell = std::min(static_cast<int>(place), nodes - 2);
                    least = std::min(least, std::lerp(next[cell], next[cell + 1], place - cell) +
                                                dt * (impact.cost(rate) + price * rate) +
                                                1e3 * dx * std::abs(wanted - place));
                }
                VERIFY_BELOW(value[i] - least, 1e-12);
                VERIFY_BELOW(least - value[i], 1e-3); // The search's own spacing.
            }
        }
    }

    void groupsThatShareTheirCurvaturesActAsOne() {
        const Report groups = solveScenario(
            richMarket("two-groups", {"groups.nimble.potential=0.6*x^2", "groups.nimble.terminal=0.15*x^2",
                                      "groups.stubborn.potential=4*x^2", "groups.stubborn.terminal=x^2"}));
        const Report one = solveScenario(marketWith(
            {"agents.impact=a^2/2/1.35", "agents.potential=2*x^2/1.35", "agents.terminal=x^2/2/1.35",
             "agents.density=bump(3*(x - 0.14))", "supply.formula=0.5*sin(2*pi*t)"}));
        VERIFY_BELOW(distanceFrom(one.exact.value().price(), groups), 1e-3);
        QVERIFY(!quickly(richMarket("two-groups")).exactPrice);
    }

    void aStraightResponse() {
        // With g = x²/2 and β = 0.7, the final mean Ξ solves Ξ = ∫Q − β·(c·∫Q + Ξ)/(1 + βc).
        const double total = 1 / (3 * std::numbers::pi) - 0.1;
        const double last = total / (1 + 0.7 * 2 + 0.7);
        VERIFY_BELOW(distanceFrom(-(2 * supply_ + last) / 2.4,
                                  linearMarketWith({"agents.terminal=x^2/2", "supply.response=0.7*price"})),
                     1e-4);
    }

    // The kink makes agents mix, and then a single row is only as good as the root of the tolerance.
    void aFeeAndLosses() {
        VERIFY_BELOW(
            distanceFrom((supply_ > 0).select(-2 * supply_ + 3 * 0.8 - 0.3, -2 * supply_ + 3 / 0.8 + 0.3),
                         linearMarketWith({"agents.impact=a^2 + 0.3*abs(a)", "agents.efficiency=0.8",
                                           "solver.tolerance=1e-8"})),
            1e-4);
    }

    void aCap() {
        VERIFY_BELOW(distanceFrom((3 - 2 * supply_).min(3.5), linearMarketWith({"market.price_cap=3.5"})),
                     1e-5);
    }

    void discounting() {
        VERIFY_BELOW(distanceFrom(3 * (-0.6 * (1 - times_)).exp() - 2 * supply_,
                                  linearMarketWith({"market.discount=0.6"})),
                     1e-4);
    }

    void aPriceThatIsNotUniqueTakesTheMiddle() {
        for (const char* guess : {"solver.initial_price=", "solver.initial_price=3 + 0.5*sin(90*t)"}) {
            const Report report = linearMarketWith(
                {"agents.efficiency=0.8", "supply.formula=0.3*(t < 0.3) - 0.2*(t >= 0.7)", guess});
            VERIFY_BELOW((priceIn(report).segment(30, 40) - (3 * 0.8 + 3 / 0.8) / 2).abs().maxCoeff(), 1e-4);
            VERIFY_CONTAINS(QString::fromStdString(report.warnings.back()),
                            "not unique at times between t = 0.3 and 0.7");
        }
        // Cars on the road can do nothing at any price.
        const Report away = quickly(
            richMarket("commute", {"market.price_floor=", "supply.response=", "supply.formula=0.1*(t < 6)",
                                   "solver.initial_price=20 + 5*sin(9*t)"}));
        const Series day = priceIn(away).segment(27, 45);
        VERIFY_BELOW((day.head(43) - 2 * day.segment(1, 43) + day.tail(43)).abs().maxCoeff(), 1e-6);
    }

    void refusalsNameTheCauseAndTheRemedy() {
        const std::vector<std::pair<std::vector<std::string>, QStringList>> cases{
            {{"supply.response=1 - price/50"}, {"supply.response", "never fall"}},
            {{"supply.response=step(price - 10) - 0.3*step(price - 40) + step(price - 80)"}, {"never fall"}},
            {{"supply.response=sqrt(price)", "market.price_floor="},
             {"no value at price = -", "max(price, 0)"}},
            {{"market.price_cap=-1"}, {"market.price_floor = 0", "above market.price_cap"}},
            {{"groups.batteries.efficiency=1.1"}, {"groups.batteries.efficiency = 1.1", "at most 1"}},
            {{"groups.cars.max_buy=0.1 - t"}, {"groups.cars.max_buy", "cannot be negative"}},
            {{"groups.cars.size=-1"}, {"groups.cars.size = -1"}},
            {{"groups.cars.usage=0.1*(6 <= t < 18)"}, {"of cars must run empty by t = 16.1", "max_buy"}},
            {{"groups.cars.usage=-0.1"}, {"of cars must overflow"}},
            {{"groups.batteries.impact=0", "groups.batteries.max_sell="},
             {"groups.batteries.impact", "both max_buy and max_sell"}},
            {{"market.price_floor=", "supply.formula=step(t - 12)"},
             {"at t = 12", "limits", "market.price_floor"}},
            {{"supply.formula=-2"}, {"storage is empty by t =", "market.price_cap"}},
            {{"solver.method=variational"}, {"solver.method", "has groups"}},
            {{"solver.method=characteristics"}, {"solver.method", "has groups"}},
            {{"solver.update=paper"}, {"solver.update", "has groups"}},
            {{"supply.drive=0", "supply.volatility=0.1"}, {"supply.volatility", "has groups"}},
            {{"agents.impact=a^2"}, {"groups.batteries.impact"}},
            {{"market.boundary=open"}, {"Every group has its own"}},
            {{"groups.car.size=1"}, {"no such group", "batteries, cars"}},
            {{"groups.cars.sise=1"}, {"groups.cars.size?"}}};
        for (const auto& [settings, words] : cases) {
            const QString refusal = refusalOf([&, given = settings] {
                Scenario scenario = richMarket("merit-order");
                for (const std::string& setting : given)
                    applySetting(scenario, setting);
                quickly(scenario);
            });
            for (const QString& word : words)
                VERIFY_CONTAINS(refusal, word);
        }
    }

    void gainsAddUpToMinusTheRealCosts() {
        const Report report = quickly(richMarket(
            "power-limit", {"market.discount=0.02", "agents.potential=2*x^2", "solver.time_steps=400"}));
        const Fields& fields = *report.solution.fields;
        const Grid& grid = report.market().agents().grid;
        const Series x = grid.holdings();
        const Series response = report.solution.log.last().outside;
        double costs =
            std::exp(-0.02 * 24) * (fields.density.row(400).transpose() * -40 * x).sum() * grid.dx();
        for (int k = 0; k < 400; ++k)
            costs += (k == 0     ? 0.5
                      : k == 399 ? 1.5
                                 : 1) *
                     grid.dt() * std::exp(-0.02 * grid.t(k)) *
                     (15 * response[k] + 30 * response[k] * response[k] +
                      (fields.density.row(k).transpose() *
                       (10 * fields.control.row(k).transpose().square() + 2 * x.square()))
                              .sum() *
                          grid.dx());
        VERIFY_BELOW(std::abs(report.welfare.value().total() / costs + 1), 1e-4);
    }

    void everyMethodFindsTheSameGains() {
        const Welfare scheme = solveScenario(scenarioWith("seasonal")).welfare.value();
        const Welfare other =
            solveScenario(scenarioWith("seasonal", {"solver.method=characteristics"})).welfare.value();
        VERIFY_BELOW(std::abs(scheme.total() - other.total()) +
                         std::abs(scheme.fixedSupply - other.fixedSupply),
                     3e-3);
    }

    void theCrossMeetsAtThePriceAndPredictsAnotherOne() {
        for (const Scenario& scenario : {scenarioWith("paper-2"), richMarket("merit-order"),
                                         richMarket("two-groups"), richMarket("power-limit")}) {
            const Report report = quickly(scenario);
            const Iteration& answer = report.solution.log.last();
            for (int row = 0; row < answer.price.size(); row += 7) {
                const double price = answer.price[row];
                const Cross cross = crossAt(report.market(), report.solution.fields, row, price,
                                            {price - 0.01, price + 0.01});
                // The point at the price itself is the answer's by construction. Those a hair to either side
                // come from the agents' marginal values, and the supply from its formula.
                const Series excess = cross.demand.whole.quantity - cross.supply.whole.quantity;
                const Series& prices = cross.supply.whole.price;
                const double slack = 1e-3 * report.market().volume;
                if (price > report.market().outside.band.min)
                    QVERIFY(excess[(prices < price - 1e-6).count() - 1] > -slack);
                VERIFY_BELOW(excess[(prices < price + 1e-6).count()], slack);
            }
        }
        // With no limits the slope is Σ size/c.
        const Report report = quickly(richMarket("two-groups"));
        const Cross cross =
            crossAt(report.market(), report.solution.fields, 40, priceIn(report)[40], {-1, 3});
        const Series excess = cross.demand.whole.quantity - cross.supply.whole.quantity;
        VERIFY_BELOW(std::abs((excess[0] - excess[excess.size() - 1]) / 4 - 1.35), 1e-4);
    }

    void aLimitHasAShadowPrice() {
        // Sellers at their limit of 0.2 would sell more at any price above 3 − 2·(−0.2).
        const Report report = linearMarketWith({"agents.max_sell=0.2", "supply.response=0.1*price - 0.3",
                                                "solver.timing=paper", "solver.accuracy=0"});
        const PriceSplit split = splitPrice(report.market(), *report.solution.fields, priceIn(report));
        QVERIFY(split.shadowOfLimits.maxCoeff() > 1);
        VERIFY_BELOW(largestDifference(split.shadowOfLimits, (priceIn(report) - 3.4).max(0)), 1e-4);
        VERIFY_BELOW((split.marginalValue - 3).abs().maxCoeff(), 1e-4);
    }

    void anAgentsBillIsItsValue() {
        for (const auto& [name, group, holdings] :
             {std::tuple{"hotelling", 0, 8.0}, {"merit-order", 1, 0.5}, {"power-limit", 0, 0.3}}) {
            const Report report = quickly(richMarket(name));
            const Fields& fields = *report.solution.fields[group];
            const Bill bill = billOf(followAgent(report.market(), fields, {0, holdings}), report.market(),
                                     fields, priceIn(report));
            VERIFY_BELOW(std::abs(bill.total() / bill.value - 1), 0.02);
        }
    }

    void theExperimentsWorkWithGroups() {
        const Report report = quickly(richMarket("merit-order"));
        const IterationLog& log = report.solution.log;
        const double few = sampleAgents(log, log.size() - 1, {100}).miss;
        VERIFY_BELOW(sampleAgents(log, log.size() - 1, {10'000}).miss, few / 3);

        Scenario posted = richMarket("two-groups", {"supply.response=0.3*price", "posted_price.formula=1"});
        const Report first = quickly(posted);
        postPrice(posted, first.market().agents().grid, first.solution.summary.nextPrice());
        VERIFY_BELOW(quickly(posted).solution.summary.clearingResidual,
                     first.solution.summary.clearingResidual / 2);
        QVERIFY(!first.welfare);

        const Summary noisy =
            quickly(richMarket("merit-order", {"groups.batteries.noise=0.02"})).solution.summary;
        QVERIFY(noisy.converged());
        VERIFY_BELOW(noisy.massError, 1e-12);
    }
};

MFG_TEST(RichMarketTest)

} // namespace mfg::test

#include "rich_market_test.moc"

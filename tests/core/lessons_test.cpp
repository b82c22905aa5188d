#include "core/analysis/accuracy/second_opinion.h"
#include "core/analysis/display/crowd.h"
#include "core/analysis/experiments/auction.h"
#include "core/analysis/experiments/finite_agents.h"
#include "core/analysis/fitting/fit.h"
#include "core/analysis/measures/best.h"
#include "core/edits/experiments.h"
#include "core/files/presets.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class LessonsTest : public QObject {
    Q_OBJECT

    /// A lesson with some settings, solved.
    struct Outcome {
        explicit Outcome(const char* lesson, std::initializer_list<std::string> settings = {})
            : report(solveScenario(scenarioWith(lesson, settings))), price(report.solution.log.last().price),
              demand(report.solution.log.last().demand),
              gap(demand - report.solution.log.last().supply(report.market().supply.total)),
              score(scoreOf(report.market(), report.solution.log.last())),
              iterations(report.solution.log.size()) {}

        double swing() const { return price.maxCoeff() - price.minCoeff(); }

        double gainOf(std::size_t group) const { return report.welfare.value().groups.at(group).gain; }
        double priceAt(double time) const { return price[std::lround(time / report.market().timeline.dt())]; }

        double shareIn(Interval holdings, int step) const {
            const Grid& grid = report.market().agents().grid;
            const Fields& fields = *report.solution.fields;
            return (grid.holdings() >= holdings.min && grid.holdings() <= holdings.max)
                       .select(fields.window(fields.density).row(step).transpose(), 0)
                       .sum() *
                   grid.dx();
        }

        Report report;
        Series price;
        Series demand;
        Series gap;
        AuctionScore score;
        int iterations;
    };

    // After the first, each test checks what one lesson's text says will happen.
private slots:
    void everyLessonIsCompleteAndOpensWithoutAWarning() {
        QCOMPARE(std::ranges::count_if(presets(), &Preset::isLesson), 27);
        for (const Preset& preset : presets()) {
            if (!preset.isLesson())
                continue;
            const QByteArray name = QByteArray::fromStdString(preset.name);
            for (const Key key : {Key::Question, Key::Predict, Key::Try, Key::Explanation})
                QVERIFY2(!preset.scenario.prose(key)->empty(), name);
            QVERIFY2(preset.scenario.lesson.views.size() == 4 && !preset.scenario.parameters.empty(), name);
            QVERIFY2(solveScenario(preset.scenario).warnings.empty() && !preset.scenario.lesson.cover.empty(),
                     name);
            QVERIFY2(std::ranges::count(presets(), preset.scenario.title,
                                        [](const Preset& other) { return other.scenario.title; }) == 1,
                     name);
        }
    }

    void cross() {
        QCOMPARE(std::ranges::find_if(presets(), &Preset::isLesson)->name, "cross");
        VERIFY_BELOW(largestDifference(Outcome("cross", {"harvest=1.4"}).price, Outcome("cross").price - 0.5),
                     1e-5);
        VERIFY_BELOW(largestDifference(Outcome("cross", {"harvest=1.4", "flex=0"}).price,
                                       Outcome("cross", {"flex=0"}).price - 1),
                     1e-5);
    }

    void meritOrder() {
        const Outcome sunny("merit-order", {"sun=0.7"});
        const Outcome dear("merit-order", {"sun=0.7", "gas=140"});
        QVERIFY(Outcome("merit-order").priceAt(12) >= 40);
        QCOMPARE(sunny.priceAt(12), 10);
        QCOMPARE(sunny.price.maxCoeff(), Outcome("merit-order").price.maxCoeff());
        QCOMPARE(dear.price.maxCoeff(), 140);
        VERIFY_BELOW(largestDifference(dear.price.head(60), sunny.price.head(60)), 1);
        QCOMPARE(Outcome("merit-order", {"sun=1"}).priceAt(12), 0);
    }

    void batteryProfit() {
        const Outcome few("battery-profit");
        const Outcome some("battery-profit", {"fleet=1"});
        const Outcome many("battery-profit", {"fleet=3"});
        QVERIFY(few.swing() > 1.3 * some.swing() && some.swing() > 1.3 * many.swing());
        QVERIFY(few.gainOf(0) < some.gainOf(0));
        VERIFY_BELOW(some.gainOf(0), 3 * few.gainOf(0));
        VERIFY_BELOW(many.gainOf(0), some.gainOf(0));
        QVERIFY(many.report.welfare.value().total() > some.report.welfare.value().total());
    }

    void carsAndBatteries() {
        const Outcome few("cars-and-batteries");
        const Outcome many("cars-and-batteries", {"cars=2"});
        QVERIFY(many.priceAt(2) > few.priceAt(2) + 4);
        VERIFY_BELOW(std::abs(many.gainOf(0) / few.gainOf(0) - 0.5), 0.05);
        // At six every car holds just what the day takes.
        const Fields& cars = *many.report.solution.fields[1];
        QVERIFY(cars.density.row(25).segment(280, 30).sum() / 400 > 0.95);
    }

    void priceCap() {
        const Outcome free("price-cap");
        const Outcome capped("price-cap", {"cap=45"});
        const Welfare& before = free.report.welfare.value();
        const Welfare& after = capped.report.welfare.value();
        QVERIFY(before.authority == 0 && after.authority < 0 &&
                after.consumers[0].gain > before.consumers[0].gain);
        QVERIFY(after.producers[1].gain < before.producers[1].gain && capped.gainOf(0) < free.gainOf(0));
        QVERIFY(capped.demand[79] > free.demand[79] + 0.01);
        VERIFY_BELOW(after.total() - before.total(), -1);
    }

    void tax() {
        const Outcome free("tax");
        VERIFY_BELOW(maxNorm(free.price - 2), 1e-9);
        for (const char* payer : {"on_sellers=1", "on_buyers=1"}) {
            const Outcome taxed("tax", {payer});
            VERIFY_BELOW(maxNorm(taxed.price + taxed.report.sales.meanTax(-1) - 2.75), 1e-9);
            VERIFY_BELOW(maxNorm(taxed.price - taxed.report.sales.meanTax(1) - 1.75), 1e-9);
            VERIFY_BELOW(
                std::abs(taxed.report.welfare.value().total() - free.report.welfare.value().total() + 0.125),
                1e-9);
        }
        VERIFY_BELOW(Outcome("tax", {"on_buyers=-1"}).report.welfare.value().total(),
                     free.report.welfare.value().total());
    }

    void carbonPrice() {
        const Outcome free("carbon-price");
        const Outcome priced("carbon-price", {"carbon=80"});
        const auto soldAtNight = [](const Outcome& outcome, int station) {
            return outcome.report.sales.of({PartyKind::Producer, station})[10];
        };
        QVERIFY(soldAtNight(free, 1) > 2 * soldAtNight(free, 2) && soldAtNight(priced, 1) == 0);
        const Welfare& before = free.report.welfare.value();
        const Welfare& after = priced.report.welfare.value();
        QVERIFY(after.consumers[0].gain < before.consumers[0].gain &&
                after.producers[0].gain > before.producers[0].gain && after.emissions < before.emissions);
        QVERIFY(after.treasury > (before.consumers[0].gain - after.consumers[0].gain) / 2);
        for (const char* other : {"carbon=0", "carbon=40", "carbon=160"})
            VERIFY_BELOW(Outcome("carbon-price", {other}).report.welfare.value().total(), after.total());
    }

    void hotelling() {
        const Outcome low("hotelling");
        const Outcome high("hotelling", {"r=0.08"});
        VERIFY_BELOW(std::abs(std::log(low.priceAt(12) / low.priceAt(3)) / 9 - 0.03), 0.003);
        VERIFY_BELOW(std::abs(std::log(high.priceAt(12) / high.priceAt(3)) / 9 - 0.08), 0.008);
        QVERIFY(high.price[0] < low.price[0] && (high.demand < -1e-3).count() < (low.demand < -1e-3).count());
        VERIFY_BELOW(Outcome("hotelling", {"r=0"}).swing(), 1e-3);
        QVERIFY((Outcome("hotelling", {"r=0.08", "reserves=13"}).price <= high.price + 1e-3).all());
    }

    void clearing() {
        const Outcome start("clearing");
        QVERIFY(start.gap.mean() > 0.1);
        VERIFY_BELOW(largestDifference(start.demand, 2 - start.price), 1e-9);
        QVERIFY(Outcome("clearing", {"level=2", "dip=0.8"}).score.points > 99.999);
        Scenario drawn =
            scenarioWith("clearing", {"posted_price.times=[0, 0.3, 1]", "posted_price.values=[3, 1, 2.5]"});
        postPrice(drawn, start.report.market().agents().grid,
                  solveScenario(drawn).solution.summary.nextPrice());
        VERIFY_BELOW(solveScenario(drawn).solution.summary.clearingResidual, 1e-9);
    }

    void iteration() {
        const Outcome indifferent("iteration", {"eta=0"});
        QCOMPARE(indifferent.iterations, 2); // One correction, and the pass that confirms it.
        const auto first = Outcome("iteration").report.solution.log[0].scheme;
        VERIFY_BELOW(largestDifference(first->trades.price, first->imbalance()), 1e-12);
        int before = 2;
        for (const char* setting : {"eta=2", "eta=5", "eta=8"}) {
            const int rounds = Outcome("iteration", {setting}).iterations;
            QVERIFY(std::exchange(before, rounds) < rounds);
        }
        QVERIFY(3 * Outcome("iteration", {"eta=8", "solver.update=accelerated"}).iterations < before);
    }

    void aPaceBeyondTwoDiverges() {
        const IterationLog log =
            Outcome("iteration", {"eta=0", "solver.pace=2.1", "solver.max_iterations=20"})
                .report.solution.log;
        VERIFY_BELOW(std::abs(log[3].shortfall() / log[2].shortfall() - 1.1), 1e-3);
        VERIFY_CONTAINS(refusalOf([] { solveScenario(scenarioWith("impact", {"solver.pace=2"})); }),
                        "paper's update");
    }

    void backward() {
        QVERIFY(Outcome("backward", {"spike=2"}).demand[0] > Outcome("backward").demand[0] + 0.1);
    }

    void forward() {
        const auto endOf = [](const char* setting) {
            return momentsOf(Outcome("forward", {setting}).report.solution, 100);
        };
        VERIFY_BELOW(std::abs(std::sqrt(endOf("k=0").variance / endOf("k=3").variance) / 4 - 1), 0.02);
        VERIFY_BELOW(std::abs(endOf("k=3").mean - 0.5), 1e-4);
    }

    void monopolist() {
        VERIFY_BELOW(std::abs(findBest(scenarioWith("monopolist"), "output", {0.2, 5}, "profit").value - 2),
                     1e-3);
    }

    void impact() {
        const Outcome one("impact");
        const Outcome two("impact", {"c=2"});
        VERIFY_BELOW(std::abs(two.swing() / one.swing() - 2), 1e-6);
        VERIFY_BELOW(
            (two.report.solution.fields->density - one.report.solution.fields->density).abs().maxCoeff(),
            1e-6);
        VERIFY_BELOW(largestDifference(two.price, 3 - 2 * two.demand), 1e-6);
    }

    void shortage() {
        const Outcome foreseen("shortage");
        VERIFY_BELOW((Outcome("shortage", {"size=0"}).price - 1).abs().maxCoeff(), 1e-2);
        QVERIFY(foreseen.price.head(30).minCoeff() > 1.3);
        VERIFY_BELOW(foreseen.demand.head(30).abs().maxCoeff(), 1e-5);
        QVERIFY(Outcome("shortage", {"when=0.3"}).price[0] > foreseen.price[0] + 0.2);
        const Outcome careless("shortage", {"eta=0"});
        VERIFY_BELOW((careless.price.head(30) - 1).abs().maxCoeff(), 1e-5);
        QVERIFY(careless.price[60] > 2.4);
    }

    void negativePrices() {
        const Outcome start("negative-prices");
        QVERIFY(start.price.maxCoeff() < 0);
        const Outcome worthy("negative-prices", {"worth=1"});
        VERIFY_BELOW(largestDifference(worthy.price, start.price + 1), 1e-6);
        VERIFY_BELOW(
            (worthy.report.solution.fields->density - start.report.solution.fields->density).abs().maxCoeff(),
            1e-6);
        VERIFY_BELOW((Outcome("negative-prices", {"worth=1", "glut=0", "rent=0"}).price - 1).abs().maxCoeff(),
                     1e-6);
    }

    void solarDay() {
        const Outcome small("solar-day");
        const Outcome large("solar-day", {"capacity=2"});
        QVERIFY(momentsOf(small.report.solution, 73).mean > 0.95 && small.shareIn({0.99, 1}, 73) > 0.5);
        VERIFY_BELOW(large.shareIn({1.6, 2}, 73), 1e-9);
        const Series discount = large.price - small.price;
        QVERIFY(discount.head(65).minCoeff() > 0.1); // From midnight to mid-afternoon.
        VERIFY_BELOW(discount.tail(22).abs().maxCoeff(), 0.02);
        VERIFY_BELOW(largestDifference(large.price, large.report.exact.value().price()), 0.02);
        QVERIFY(large.price[50] < large.price[0] - 1);
    }

    void flatTariff() {
        const Outcome balanced("flat-tariff", {"tariff=1.8"});
        VERIFY_BELOW(balanced.demand.maxCoeff() - balanced.demand.minCoeff(), 1e-3);
        VERIFY_BELOW(std::abs(balanced.score.shortage - balanced.score.surplus), 1e-3);
        QVERIFY(balanced.gap[50] < -0.5 && balanced.gap[0] > 0.2 && balanced.gap[99] > 0.2);
        for (const char* sun : {"sun=0.5", "sun=1.2", "sun=2"}) {
            const double best = Outcome("flat-tariff", {sun, "tariff=1.8"}).score.points;
            VERIFY_BELOW(std::abs(best - 50), 3.5);
            for (int cents = 150; cents <= 250; cents += 5)
                QVERIFY(Outcome("flat-tariff", {sun, "tariff=" + formatNumber(cents / 100.0)}).score.points <=
                        best);
        }
        const Outcome equilibrium("flat-tariff", {"posted_price.formula="});
        QCOMPARE(equilibrium.price.minCoeff(), equilibrium.price[50]);
    }

    void twoCamps() {
        VERIFY_BELOW(std::abs(Outcome("two-camps").shareIn({0.7, 0.8}, 100) - 0.5), 0.01);
        const Outcome supplied("two-camps", {"flow=0.1"});
        VERIFY_BELOW(std::abs(supplied.shareIn({0.72, 0.78}, 100) - 0.7), 0.02);
        VERIFY_BELOW(std::abs(supplied.shareIn({0.22, 0.28}, 100) - 0.3), 0.02);
        const Market& market = supplied.report.market();
        const auto paths = typicalPaths(market, *supplied.report.solution.fields, {}, 10);
        QCOMPARE(std::ranges::count_if(paths, [](const Series& path) { return path[100] > 0.7; }), 7);
        QVERIFY(supplied.price.maxCoeff() < Outcome("two-camps").price.minCoeff() - 0.03);
        const Outcome flat("two-camps", {"flow=0.1", "depth=0"});
        VERIFY_BELOW(std::abs(flat.price.mean() / supplied.price.mean() - 2), 0.25);
        VERIFY_BELOW((flat.report.solution.fields->window(flat.report.solution.fields->control) - 0.1)
                         .abs()
                         .maxCoeff(),
                     1e-6);
    }

    void harvest() {
        const auto pricesWith = [](const char* stock, const char* odds = "odds=0.3") {
            const Outcome good("harvest", {stock, odds, "supply.path=good"});
            const Outcome poor("harvest", {stock, odds, "supply.path=poor"});
            return std::array{good.priceAt(0.9), good.priceAt(1.5), poor.priceAt(1.5),
                              poor.shareIn({0, 0.01}, 100)};
        };
        const auto [before, good, poor, empty] = pricesWith("stock=0.1");
        const std::array full = pricesWith("stock=0.9");
        QVERIFY(empty > 0.99 && full[3] < 0.2);
        QVERIFY(std::abs(good - full[1]) < 0.03 && poor > 1.5 * full[2]);
        QVERIFY(poor - before > 2 * (before - good) && before > full[0] + 0.1);
        QVERIFY(pricesWith("stock=0.1", "odds=0.6")[0] > before + 0.1);
    }

    void forecast() {
        const auto valueAt = [](const char* when, const char* swing = "swing=0.8") {
            return Outcome("forecast", {when, swing}).report.branches.value().valueOfKnowing.value();
        };
        QVERIFY(valueAt("when=0.6") > 2 * valueAt("when=0.3") && valueAt("when=0.3") > 0);
        VERIFY_BELOW(std::abs(valueAt("when=0.6") / valueAt("when=0.6", "swing=0.4") - 4), 0.05);
        const Outcome foretold("forecast", {"when=0"});
        QCOMPARE(foretold.report.branches.value().valueOfKnowing.value(), 0.0);
        VERIFY_BELOW(relativeError(foretold.price, foretold.report.branches->foresightPrice.value()), 1e-3);
        // Told of a calm, stations work harder before it comes.
        QVERIFY(Outcome("forecast", {"when=0.3", "supply.path=calm"}).priceAt(0.5) >
                Outcome("forecast").priceAt(0.5) + 0.2);
    }

    void fit() {
        const Fit costsAlone = fitToObservedPrice(scenarioWith("fit"), {"steep"});
        QVERIFY(costsAlone.agreement.leftOver[12] > 10 && costsAlone.agreement.leftOver[19] < -10);
        VERIFY_BELOW(std::abs(Outcome("fit", {"steep=90", "fleet=0.8"}).price.mean() /
                                  Outcome("fit", {"steep=90"}).price.mean() -
                              1),
                     0.03);
        const Fit both = fitToObservedPrice(scenarioWith("fit"), {"steep", "fleet"});
        QVERIFY(both.warnings.empty());
        VERIFY_BELOW(std::abs(both.scenario().findParameter("steep")->value.value() - 90), 1);
        VERIFY_BELOW(std::abs(both.scenario().findParameter("fleet")->value.value() - 0.8), 0.15);
        VERIFY_BELOW(std::abs(both.agreement.rmse - 3), 0.3);
    }

    void allMethods() {
        const Outcome best("all-methods", {"solver.method=characteristics"});
        for (const char* method :
             {"solver.method=semi-lagrangian", "solver.method=variational", "solver.method=network"}) {
            const Outcome other("all-methods", {method});
            QVERIFY(other.report.solution.summary.converged());
            VERIFY_BELOW(relativeError(other.price, best.price), 0.01);
            QVERIFY(other.report.accuracy.value().estimate > best.report.accuracy.value().estimate);
        }
    }

    void noise() {
        const Outcome start("noise");
        const Outcome loud("noise", {"sigma=0.4"});
        QVERIFY(momentsOf(loud.report.solution, 100).variance >
                3 * momentsOf(start.report.solution, 100).variance);
        QVERIFY((digestOf(loud.report.solution).value - digestOf(start.report.solution).value).minCoeff() >
                0.1);
        // The exact price does not move. The computed one does, within the grid's error, which refining
        // removes.
        QVERIFY((loud.report.exact.value().price() == start.report.exact.value().price()).all());
        VERIFY_BELOW((loud.price - start.price).abs().mean() / start.price.abs().mean(),
                     start.report.accuracy.value().estimate + loud.report.accuracy.value().estimate);
        const std::string fine = "solver.space_steps=2400";
        VERIFY_BELOW(
            relativeError(Outcome("noise", {fine, "sigma=0.4"}).price, Outcome("noise", {fine}).price), 2e-5);
    }

    void nAgents() {
        const auto missesWith = [](const std::string& setting) {
            const IterationLog log = Outcome("n-agents", {setting}).report.solution.log;
            return measureMisses(log, log.size() - 1, 1);
        };
        const MissCurve misses = missesWith("eta=6");
        QCOMPARE(misses.counts[8], 100 * misses.counts[2]);
        VERIFY_BELOW(std::abs(misses.typical[2] / misses.typical[8] - 10), 1.5);
        VERIFY_BELOW(missesWith("eta=0").typical.maxCoeff(), 1e-9);
    }

    void news() {
        const Outcome first("news");
        for (const char* seed : {"supply.seed=2", "supply.seed=3", "supply.seed=4"}) {
            const Outcome other("news", {seed});
            QCOMPARE(other.price[0], first.price[0]);
            QVERIFY(std::abs(other.report.outlook->foresightPrice[0] -
                             first.report.outlook->foresightPrice[0]) > 0.02);
        }
        const auto perShock = [](const Outcome& path) {
            return (path.price[1] - path.report.outlook->expectedPrice[1]) / path.demand[1];
        };
        QVERIFY(perShock(first) < -1 && perShock(Outcome("news", {"xi=1"})) < 1.2 * perShock(first));
        const auto spreadOf = [](const Outcome& market) {
            double sum = 0;
            for (const SupplyPath& path : market.report.outlook->fan)
                sum += (path.price - market.report.outlook->expectedPrice).square().mean();
            return std::sqrt(sum);
        };
        QVERIFY(spreadOf(Outcome("news", {"xi=1"})) > 1.3 * spreadOf(first));
    }

    void grid() {
        const Outcome coarse("grid");
        VERIFY_BELOW(coarse.report.solution.summary.clearingResidual, 1e-6);
        QCOMPARE(seekSecondOpinion(coarse.report.solution).digits(), 1);
        const Outcome fine("grid", {"solver.space_steps=160", "solver.time_steps=40"});
        VERIFY_BELOW(std::abs(coarse.report.errors->price / fine.report.errors->price - 2), 0.05);
        VERIFY_BELOW(Outcome("grid", {"solver.method=characteristics"}).report.errors->price, 1e-12);
    }
};

MFG_TEST(LessonsTest)

} // namespace mfg::test

#include "lessons_test.moc"

#include "core/files/scenario_file.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

namespace mfg::test {

/// Changes to a scenario that leave its market the same must leave its price the same, to a tenth of the
/// usual accuracy.
class InvarianceTest : public QObject {
    Q_OBJECT

    static Solution solved(const Scenario& scenario) {
        return solve(std::make_shared<const Market>(buildMarket(scenario)));
    }

    static void checkOne(Scenario scenario, const std::function<double(Scenario&, const Series&)>& change,
                         const QByteArray& where) {
        const Solution before = solved(scenario);
        const double unit = change(scenario, before.log.onSteps().price);
        const Solution after = solved(scenario);
        QVERIFY2(before.summary.converged() && after.summary.converged(), where);
        const double moved = meanError(after.log.last().price / unit, before.log.last().price);
        showMargin(moved, 1e-4, __FILE__, __LINE__);
        QVERIFY2(moved < 1e-4, where + " moves by " + QByteArray::number(moved));
    }

    /// `change` gets the market's price, and returns the unit of the changed market's.
    static void checkNothingChanges(const std::function<double(Scenario&, const Series&)>& change) {
        const int first = sizeFromEnvironment("MFG_SEED", 0);
        for (int seed = first; seed < first + sizeFromEnvironment("MFG_RANDOM_MARKETS", 30); ++seed) {
            // Every third is of the paper's kind but for its fee, which is where a second path could hide.
            Scenario scenario = randomMarketWithEverything(static_cast<unsigned>(seed));
            if (seed % 3 == 0) {
                const GroupSpec& drawn = scenario.groups.front();
                scenario.groups = {{.name = drawn.name,
                                    .size = "N",
                                    .domainMin = "0",
                                    .domainMax = "1",
                                    .boundary = drawn.boundary,
                                    .impact = drawn.impact,
                                    .potential = drawn.potential,
                                    .terminal = drawn.terminal,
                                    .density = drawn.density}};
                scenario.response = scenario.discount = "0";
                scenario.priceFloor.clear();
                scenario.news.clear();
            }
            checkOne(scenario, change, "seed " + QByteArray::number(seed));
            checkOne(randomMarketWithParties(static_cast<unsigned>(seed), true), change,
                     "parties, seed " + QByteArray::number(seed));
        }
    }

private slots:
    void aTinyDiscount() {
        checkNothingChanges([](Scenario& scenario, const Series&) {
            scenario.discount += " + 1e-12";
            return 1;
        });
    }

    void anIdleCap() {
        for (const double above : {1.0, 1e5}) {
            checkNothingChanges([above](Scenario& scenario, const Series& price) {
                scenario.priceCap = formatNumber(price.maxCoeff() + above);
                return 1;
            });
        }
    }

    void anotherFirstGuess() {
        checkNothingChanges([](Scenario& scenario, const Series&) {
            scenario.solver.initialPrice = "3 + 2*sin(40*t)";
            return 1;
        });
    }

    void otherUnits() {
        for (const auto& units : {std::pair{1e9, 1e-3}, {1e-4, 1e4}}) {
            checkNothingChanges([&](Scenario& scenario, const Series&) {
                scenario.parameters = {{"N", units.first}, {"P", units.second}};
                return units.second;
            });
        }
    }

    void aGroupCutInTwo() {
        checkNothingChanges([](Scenario& scenario, const Series&) {
            if (!scenario.hasCrowd())
                return 1;
            GroupSpec rest = scenario.groups.front();
            rest.name = "rest";
            rest.size += "*0.7";
            scenario.groups.front().size += "*0.3";
            scenario.groups.push_back(rest);
            return 1;
        });
    }

    void anIdleProducerAndOneCutInTwo() {
        checkNothingChanges([](Scenario& scenario, const Series& price) {
            if (scenario.hasParties()) {
                scenario.producers[1].limit += "/2";
                scenario.producers.push_back(scenario.producers[1]);
                scenario.producers.back().name = "twin";
            }
            scenario.producers.push_back({"dear", formatNumber(price.maxCoeff() + 1), "N"});
            return 1;
        });
    }

    void anEmptyGroup() {
        checkNothingChanges([](Scenario& scenario, const Series&) {
            if (!scenario.hasCrowd())
                scenario.groups.clear();
            scenario.groups.insert(scenario.groups.begin(),
                                   {.name = "nobody", .size = "0", .terminal = "-5*x", .usage = "t > 0.333"});
            return 1;
        });
    }
};

MFG_TEST(InvarianceTest)

} // namespace mfg::test

#include "invariance_test.moc"

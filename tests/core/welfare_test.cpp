#include "core/edits/party_edits.h"
#include "core/files/scenario_file.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

namespace mfg::test {

class WelfareTest : public QObject {
    Q_OBJECT

    static Welfare welfareIn(const Scenario& scenario) { return solveScenario(scenario).welfare.value(); }

    /// On the scenario's own grid, so that two markets err alike.
    static Report quickly(const Scenario& scenario) {
        return solveQuickly(std::make_shared<const Market>(buildMarket(scenario)));
    }

private slots:
    void aTaxOrASubsidyLosesAQuarterOfItsSquare() {
        const Welfare free = welfareIn(textbookMarket());
        VERIFY_BELOW(std::abs(free.producers[0].gain - 0.5) + std::abs(free.consumers[0].gain - 0.5), 1e-9);
        for (const std::string payer : {"producers.firms.tax=", "consumers.homes.tax="}) {
            for (const double tax : {0.5, -0.5, 1.2}) {
                const Welfare taxed = welfareIn(textbookMarket({payer + formatNumber(tax)}));
                VERIFY_BELOW(std::abs(taxed.total() - free.total() + tax * tax / 4), 1e-9);
                VERIFY_BELOW(std::abs(taxed.treasury - tax * (1 - tax / 2)), 1e-9);
                VERIFY_BELOW(std::abs(taxed.producers[0].gain - taxed.consumers[0].gain), 1e-9);
            }
        }
    }

    void aBoundIsJudgedByWhatItsGoodsReallyCost() {
        const Welfare capped = welfareIn(textbookMarket({"market.price_cap=1.5", "market.cap_cost=4"}));
        VERIFY_BELOW(std::abs(capped.total() - 1 + 2.25), 1e-9);
        const Welfare floored = welfareIn(textbookMarket({"market.price_floor=2.5", "market.floor_worth=0"}));
        VERIFY_BELOW(std::abs(floored.total() - 1 + 2.25), 1e-9);
        QVERIFY(!capped.unsettledBy && !floored.unsettledBy &&
                !welfareIn(textbookMarket({"market.price_cap=9"})).unsettledBy);

        const Welfare unstated = welfareIn(textbookMarket({"market.price_cap=1.5"}));
        QVERIFY(unstated.unsettledBy == Key::CapCost && unstated.authority == 0);
        const Welfare spilled = welfareIn(textbookMarket({"market.price_floor=0", "supply.formula=5"}));
        QVERIFY(!spilled.unsettledBy && spilled.authority == 0);
    }

    void aCarbonPriceIsBestAtTheDamage() {
        const auto totalAt = [](double price) {
            return welfareIn(textbookMarket({"producers.firms.emissions=0.5", "market.carbon_damage=1",
                                             "market.carbon_price=" + formatNumber(price)}))
                .total();
        };
        for (const double price : {0.0, 0.6, 2.0})
            VERIFY_BELOW(std::abs(totalAt(1) - totalAt(price) - std::pow(0.5 * (price - 1), 2) / 4), 1e-9);
    }

    void emissionsAreNotDiscountedButTheirDamageIs() {
        const Welfare welfare =
            welfareIn(textbookMarket({"producers.firms.emissions=2", "market.carbon_damage=3",
                                      "market.discount=0.5", "producers.firms.fixed_cost=7"}));
        const double annuity = 2 * (1 - std::exp(-0.5));
        VERIFY_BELOW(std::abs(welfare.emissions - 2) + std::abs(welfare.damage + 6 * annuity) +
                         std::abs(welfare.producers[0].gain - (0.5 * annuity - 7)),
                     1e-4);
    }

    // The change along a path of taxes is ∫ tax·dq, whichever path it is.
    void changesAddUpAlongAnyPath() {
        const std::string market = "producers.firms.cost=1 + q^2";
        const auto at = [&](double onSellers, double onBuyers) {
            return solveScenario(textbookMarket({market, "producers.firms.tax=" + formatNumber(onSellers),
                                                 "consumers.homes.tax=" + formatNumber(onBuyers)}));
        };
        for (const double detour : {0.0, -0.7}) {
            constexpr int steps = 20;
            double integral = 0;
            Report before = at(0, 0);
            const double start = before.welfare.value().total();
            for (int step = 1; step <= steps; ++step) {
                const double share = 1.0 * step / steps;
                const double aside = detour * std::sin(std::acos(-1) * share);
                const Report after = at(share + aside, -aside);
                integral += (share - 0.5 / steps) * (after.sales.gross(1)[0] - before.sales.gross(1)[0]);
                before = after;
            }
            VERIFY_BELOW(std::abs((before.welfare.value().total() - start) / integral - 1), 1e-3);
        }
    }

    void noTaxSubsidyOrDearCapRaisesTheTotal() {
        for (int seed = 0; seed < sizeFromEnvironment("MFG_RANDOM_MARKETS", 40); ++seed) {
            const Scenario free = randomMarketWithParties(static_cast<unsigned>(seed), false);
            const Report before = quickly(free);
            const Series& price = before.solution.log.onSteps().price;
            Dice dice(static_cast<unsigned>(seed));
            std::vector<Scenario> policies(3, free);
            const std::vector<PartyId> traders = tradersIn(free);
            for (const int sign : {0, 1}) {
                const PartyId trader =
                    traders[static_cast<std::size_t>(dice.below(static_cast<int>(traders.size())))];
                *policies[static_cast<std::size_t>(sign)].formula(taxOf(trader)) =
                    formatNumber(dice.uniform(0.02, 0.4) * (sign == 0 ? 1 : -0.5));
            }
            policies[2].priceCap =
                formatNumber(std::lerp(price.minCoeff(), price.maxCoeff(), dice.uniform(0.1, 0.9)));
            policies[2].capCost = formatNumber(price.maxCoeff() + 0.01);
            for (const Scenario& policy : policies) {
                const std::optional<Welfare> after = quickly(policy).welfare;
                QVERIFY2(after && after->total() < before.welfare.value().total() + 1e-5,
                         formatScenario(policy).c_str());
            }
        }
    }
};

MFG_TEST(WelfareTest)

} // namespace mfg::test

#include "welfare_test.moc"

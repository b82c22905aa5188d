#include "core/analysis/accuracy/second_opinion.h"
#include "core/analysis/economics/price_response.h"
#include "core/analysis/experiments/finite_agents.h"
#include "core/edits/news_edits.h"
#include "core/files/scenario_file.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

namespace mfg::test {

class NewsTest : public QObject {
    Q_OBJECT

    static const Series& priceOf(const Report& report) { return report.solution.log.last().price; }
    static Series priceOn(const Report& report, int path) {
        return report.branches.value().trades.price(report.market().rows->rowsOf(path));
    }
    static Report quickly(const Scenario& scenario) {
        return solveQuickly(std::make_shared<const Market>(buildMarket(scenario)));
    }

    /// l = a²/2, V = x², g = x²/2, and no supply but +0.5 with a chance of 0.7, or else −0.8, from `time` on.
    static Scenario quadraticMarket(double time) {
        Scenario scenario = marketWith({"supply.formula=0", "agents.potential=x^2", "agents.terminal=x^2/2"});
        scenario.news = {{formatNumber(time), {{"up", "0.7", "0.5"}, {"down", "0.3", "-0.8"}}}};
        return scenario;
    }

    /// Its price is −Q − g′ − ∫V′ along the mean holdings that are expected.
    static Series exactPrice(double time, double shock) {
        return Timeline{1, 100}.times(100).unaryExpr([=](double t) {
            const double expected = t < time ? 0.7 * 0.5 - 0.3 * 0.8 : shock;
            const double since = std::max(t - time, 0.0);
            return -(t < time ? 0 : shock) - expected * (1 - time + std::pow(1 - time, 2) - since * since);
        });
    }

private slots:
    void harvestMeetsItsReferenceOnEveryHistory() {
        const Report report = solveScenario(richMarket("harvest"));
        const QStringList lines =
            QString(contentsOf(dataPath("rich/harvest.price.csv"))).split('\n', Qt::SkipEmptyParts);
        QCOMPARE(report.market().news.pathCount(), 4);
        for (int index = 0; const NewsPath& path : report.market().news.paths) {
            std::vector<double> times;
            std::vector<double> prices;
            for (const QString& line : lines.filter(QString::fromStdString(path.name + ','))) {
                times.push_back(line.section(',', 1, 1).toDouble());
                prices.push_back(line.section(',', 2, 2).toDouble());
            }
            const Series reference = report.market().timeline.times(100).unaryExpr([&](double t) {
                return Polyline{times, prices}.at(t);
            });
            VERIFY_BELOW((priceOn(report, index++) - reference).abs().mean() / reference.mean(), 2e-4);
        }
    }

    void theClosedFormHoldsWhereverTheNewsFalls() {
        for (const double time : {0.0, 0.4, 0.4000001, 0.4003, 0.4037, 0.40999, 0.9995}) {
            Scenario scenario = quadraticMarket(time);
            scenario.supply.path = "down";
            const Report report = solveScenario(scenario);
            for (const auto& [path, shock] : {std::pair{0, 0.5}, {1, -0.8}})
                VERIFY_BELOW((priceOn(report, path) - exactPrice(time, shock)).abs().mean(), 3e-4);
            VERIFY_BELOW(largestDifference(report.exactPrice.value(), exactPrice(time, -0.8)), 1e-5);
        }
    }

    void aSureOutcomeIsNoNews() {
        for (const QString name : {"two-groups", "power-limit", "price-band", "hotelling"}) {
            Scenario known = richMarket(name, {"solver.space_steps=200", "solver.time_steps=48"});
            Scenario news = known;
            const std::string time = '(' + known.horizon + ")/4";
            known.supply.shock = "0.02*step(t - " + time + ')';
            news.news = {{time, {{"sure", "1", "0.02"}, {"never", "0", "5"}}}};
            const Report report = quickly(news);
            QCOMPARE(report.market().news.pathCount(), 1);
            VERIFY_BELOW(relativeError(report.solution.log.stepPrice().price,
                                       quickly(known).solution.log.stepPrice().price),
                         1e-6);
        }
    }

    void nobodyActsOnWhatIsNotYetKnown() {
        const Report good =
            solveScenario(richMarket("harvest", {"agents.noise=0.05", "solver.space_steps=200"}));
        Scenario scenario = good.market().scenario;
        scenario.supply.path = "good/poor";
        QVERIFY(differsOnlyInPath(good, scenario));
        const Report poor = alongAnotherPath(good, scenario);
        constexpr int shared = 67; // Rows before t = 2.
        QCOMPARE(largestDifference(priceOf(good).head(shared), priceOf(poor).head(shared)), 0.0);
        QVERIFY(priceOf(poor)[shared] > priceOf(good)[shared] + 0.3);
        for (const Field Fields::*field : {&Fields::value, &Fields::density, &Fields::control}) {
            const Field difference = ((*good.solution.fields).*field - (*poor.solution.fields).*field).abs();
            QVERIFY(difference.topRows(shared).maxCoeff() == 0 && difference.maxCoeff() > 0.1);
        }
        QCOMPARE(largestDifference(priceOf(poor), priceOf(solveScenario(scenario))), 0.0);
    }

    // Knowing helps only by spreading trades evenly: the gain is a matter of two linear equations.
    void theValueOfKnowingHasItsClosedForm() {
        Scenario scenario =
            marketWith({"supply.formula=0", "agents.terminal=x^2/2", "supply.response=price"});
        scenario.news = {{"0.5", {{"up", "0.5", "0.6"}, {"down", "0.5", "-0.6"}}}};
        // The real costs, if agents buy at these rates in the two halves and responders offer the rest.
        const auto cost = [](double early, double late) {
            const double last = (early + late) / 2;
            return (early * early + std::pow(late - 0.6, 2) + early * early + late * late) / 4 +
                   last * last / 2;
        };
        const double knowing = cost(-0.05, 0.25);
        const double waiting = cost(0, 0.24);
        const Report report = solveScenario(scenario);
        VERIFY_BELOW(std::abs(report.branches.value().valueOfKnowing.value() / (waiting - knowing) - 1),
                     0.01);
        VERIFY_BELOW(std::abs(report.branches->foresightPrice.value()[10] + 0.05), 1e-3);
    }

    void randomMarketsWithGroupsAndLimitsClearInEveryHistory() {
        const int first = sizeFromEnvironment("MFG_SEED", 0);
        for (int seed = first; seed < first + sizeFromEnvironment("MFG_RANDOM_MARKETS", 6); ++seed) {
            Scenario scenario = randomRichMarket(static_cast<unsigned>(seed));
            scenario.solver.spaceSteps = 100;
            scenario.solver.timeSteps = 48;
            const Report report =
                quickly(withEvenNews(scenario, 1 + seed % 3, 0.03 * buildMarket(scenario).volume));
            const Market& market = report.market();
            const Trades& all = report.branches.value().trades;
            QVERIFY2(report.solution.summary.converged(), qPrintable(QString("seed %1").arg(seed)));
            VERIFY_BELOW(maxNorm(all.demand - market.supply.atStarts - all.outside), 1e-5 * market.volume);
            VERIFY_BELOW(report.solution.summary.massError, 1e-12);
        }
    }

    void theWorkFollowsTheTree() {
        const Market market = buildMarket(withEvenNews(marketWith({"solver.time_steps=90"}), 8, 0.05));
        QCOMPARE(market.news.pathCount(), 256);
        QCOMPARE(market.rows->size(), 10 * 511);
    }

    void theOtherFeaturesFollowTheHistoryOnShow() {
        const Scenario scenario = richMarket(
            "harvest", {"supply.path=poor/good", "solver.space_steps=100", "solver.time_steps=20"});
        const Report report = quickly(scenario);
        const IterationLog& log = report.solution.log;
        VERIFY_BELOW(sampleAgents(log, log.size() - 1, {20'000}).miss, 0.005);
        VERIFY_BELOW(seekSecondOpinion(report.solution).meanError, 0.01);
        QCOMPARE(measurePriceResponse(scenario).failures, 0);
        Scenario posted = scenario;
        applySetting(posted, "posted_price.formula=1.2");
        QCOMPARE(largestDifference(quickly(posted).market().supply.total, report.market().supply.total), 0.0);
    }

    void faultsAreRefusedByName() {
        for (const auto& [setting, words] :
             {std::pair{"news.2.poor.chance=0.4",
                        "news.2.poor.chance = 0.4: The chances of one news must add up to 1"},
              {"news.1.good.chance=-0.1", "between 0 and 1"},
              {"news.1.time=3", "news.1.time = 3: It is outside the horizon"},
              {"news.1.good.shock=x", "news.1.good.shock"},
              {"news.3.time=1", "no such key"},
              {"supply.path=good", "no such history"},
              {"solver.method=network", "paper's kind of market"},
              {"supply.response=0", "storage is empty by t = 0.5,"},
              {"news.2.good.shock=9", "in the history good/good"}})
            VERIFY_CONTAINS(refusalOf([chosen = setting] { solveScenario(richMarket("harvest", {chosen})); }),
                            words);
        VERIFY_CONTAINS(refusalOf([] { buildMarket(withEvenNews(marketWith({}), 9, 0.1)); }),
                        "512 histories; the limit is 256");
        VERIFY_CONTAINS(
            refusalOf([] { buildMarket(withEvenNews(marketWith({"solver.time_steps=40000"}), 8, 0.1)); }),
            "20 million");
        for (const auto& [news, words] :
             {std::pair{"[news]\ntime = 1", "double brackets"},
              {"[[news]]\ntime = 0.5", "news.1.outcomes: It is missing"},
              {"[[news]]\ntime = 0.5\noutcomes = []", "one or more"},
              {"[[news]]\ntime = 0.5\noutcomes = [{name = 'a/b', chance = 1}]", "none of them /"},
              {"[[news]]\ntime = 0.5\noutcomes = [{name = 'a', chanse = 1}]", "Did you mean chance?"}})
            VERIFY_CONTAINS(
                refusalOf([text = news] { parseScenario(std::string("[supply]\nformula = '0'\n") + text); }),
                words);
    }

    void newsIsSavedWithItsComments() {
        const Scenario scenario =
            parseScenario("[supply]\nformula = '0'\n# First\n[[news]]\ntime = 0.5 # noon\noutcomes = [\n"
                          "# hoped for\n{name = 'ä b', chance = '1/3'},\n{name = 'c', chance = '2/3', shock "
                          "= 't'}, # feared\n]");
        const QString text = QString::fromStdString(formatScenario(scenario));
        for (const char* part : {"format = 2", "# First\n[[news]]", "0.5  # noon",
                                 "# hoped for\n  { name = \"ä b\"", "},  # feared"})
            VERIFY_CONTAINS(text, part);
        QCOMPARE(parseScenario(text.toStdString()).news, scenario.news);
    }

    void editsKeepTheHistoryOnShowAndTheChancesWhole() {
        Scenario scenario = richMarket("harvest", {"supply.path=good/poor"});
        renameOutcome(scenario, 1, 1, "ruin");
        addOutcome(scenario, 0);
        removeOutcome(scenario, 0, 0);
        QCOMPARE(scenario.supply.path, "poor/ruin");
        QCOMPARE(buildMarket(scenario).news.paths.front().chance, 0.7);
        removeNews(scenario, 0);
        QCOMPARE(scenario.supply.path, "ruin");
    }

    void volatilityTurnsIntoNewsThatBringsAsManyGoods() {
        Scenario scenario =
            marketWith({"market.boundary=walls", "supply.volatility=0.4", "supply.reversion=2"});
        turnVolatilityIntoNews(scenario);
        const Report report = quickly(scenario);
        QVERIFY(report.solution.summary.converged() && report.market().news.pathCount() == 16);
        const Series goods = report.market().rows->meansAlongPaths(report.market().supply.atStarts);
        const double exact =
            0.04 * (1 - (1 - std::exp(-2)) + (1 - std::exp(-4)) / 4); // The variance of ∫Z dt.
        VERIFY_BELOW(std::abs((goods - goods.mean()).square().mean() / exact - 1), 0.03);
    }
};

MFG_TEST(NewsTest)

} // namespace mfg::test

#include "news_test.moc"

#include "core/analysis/measures/best.h"
#include "core/analysis/report.h"
#include "core/edits/party_edits.h"
#include "core/edits/time_rescaling.h"
#include "core/files/scenario_diff.h"
#include "core/files/scenario_file.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class MeasuresTest : public QObject {
    Q_OBJECT

    static Measured measure(const Report& report, const std::string& formula,
                            const Report* baseline = nullptr) {
        return MeasureReader(report.market().scenario.measures, report.observables,
                             baseline ? &baseline->observables : nullptr)(formula);
    }
    static double valueOf(const Report& report, const std::string& formula,
                          const Report* baseline = nullptr) {
        return measure(report, formula, baseline).value.value();
    }
    static QString remarkOf(const Scenario& scenario, const std::string& formula) {
        const Measured measured = measure(solveScenario(scenario), formula);
        return measured.value ? "It has a value." : QString::fromStdString(measured.remark);
    }
    static Scenario withSlider(Scenario scenario, const std::string& name,
                               std::initializer_list<std::string> settings) {
        scenario.parameters.push_back({name, 0.5});
        for (const std::string& setting : settings)
            applySetting(scenario, setting);
        return scenario;
    }

private slots:
    // With l = a²/2 and g = −3x every agent buys Q = t, so ϖ = 3 − t and the mean holdings are t²/2.
    void wordsMatchAClosedForm() {
        const Report report = solveScenario(parseScenario(
            "[market]\ndomain = [-1, 2]\n[agents]\nterminal = '-3*x'\n[supply]\nformula = 't'"));
        for (const auto& [formula, truth] :
             std::vector<std::pair<std::string, double>>{{"price(0.255)", 2.745},
                                                         {"price(1)", 2},
                                                         {"mean_price", 2.5},
                                                         {"max_price", 3},
                                                         {"min_price", 2.01},
                                                         {"holdings(agents, 0.8)", 0.32},
                                                         {"bought(agents)", 0.5},
                                                         {"sold(agents)", 0},
                                                         {"gain(agents)", 1.0 / 6},
                                                         {"2price(1/2) - price(price(1) - 2 + 0.1)", 2.1}})
            VERIFY_BELOW(std::abs(valueOf(report, formula) - truth), 1e-3);
    }

    void partiesAndTheBaseline() {
        const Report free = solveScenario(textbookMarket());
        const Report taxed =
            solveScenario(textbookMarket({"producers.firms.tax=1", "producers.firms.emissions=2",
                                          "measures.output=sold(firms)", "measures.twice=2*output"}));
        for (const auto& [formula, truth] :
             std::vector<std::pair<std::string, double>>{{"bought(homes)", 0.5},
                                                         {"twice", 1},
                                                         {"emissions", 1},
                                                         {"gain(treasury)", 0.5},
                                                         {"gain('homes')", 0.125},
                                                         {"gain(total) - baseline(gain(total))", -0.25},
                                                         {"baseline(twice)", 2}})
            VERIFY_BELOW(std::abs(valueOf(taxed, formula, &free) - truth), 1e-6);
    }

    void totalsAreExpectedAndPricesFollowTheHistory() {
        const Report poor = solveScenario(scenarioWith("harvest"));
        const Report good = solveScenario(scenarioWith("harvest", {"supply.path=good"}));
        QCOMPARE(valueOf(poor, "price(0.995)"), valueOf(good, "price(0.995)")); // The news comes at 1.
        QVERIFY(valueOf(poor, "price(1)") > valueOf(good, "price(1)") + 0.1);
        for (const Report* report : {&poor, &good})
            VERIFY_BELOW(std::abs(valueOf(*report, "sold(farms)") - (2 + 0.7 * 0.3 - 0.3 * 0.7)), 1e-6);
    }

    void aParameterHidesAWordAndQuotesMeanAParty() {
        Scenario scenario = withSlider(
            textbookMarket({"measures.theirs=gain(homes) + baseline(sold(firms))"}), "emissions", {});
        renameParty(scenario, {PartyKind::Consumer, 0}, "total");
        renameParty(scenario, {PartyKind::Producer, 0}, "wind-farm 2");
        QCOMPARE(scenario.measures[0].formula, "gain('total') + baseline(sold(wind-farm 2))");
        const Report report = solveScenario(scenario);
        QCOMPARE(valueOf(report, "emissions"), 0.5);
        VERIFY_BELOW(std::abs(valueOf(report, "gain(total)/gain(\"total\") + sold(wind-farm 2)") - 3), 1e-6);

        scenario = marketWith({"measures.late=price(0.9)"});
        rescaleTime(scenario, 1, 24);
        QCOMPARE(scenario.measures[0].formula, "price((0.9)*24)");
    }

    void withoutAValueItSaysWhy() {
        VERIFY_CONTAINS(remarkOf(textbookMarket(), "baseline(mean_price)"), "no baseline");
        VERIFY_CONTAINS(remarkOf(textbookMarket(), "price(2)"), "outside");
        VERIFY_CONTAINS(remarkOf(textbookMarket(), "1/bought(firms)"), "not finite");
        VERIFY_CONTAINS(remarkOf(scenarioWith("clearing"), "gain(total)"), "posted price");
        VERIFY_CONTAINS(remarkOf(scenarioWith("news"), "bought(agents)"), "random supply");
        VERIFY_CONTAINS(remarkOf(scenarioWith("split", {"solver.max_iterations=1"}), "mean_price"),
                        "did not converge");
        for (const auto& [formula, words] :
             std::vector<std::pair<std::string, QString>>{{"gain(farm)", "it has firms, homes"},
                                                          {"mean_prize", "Did you mean mean_price?"},
                                                          {"price", "as in price("},
                                                          {"holdings(firms, 1)", "no group"},
                                                          {"price(t)", "single number"},
                                                          {"me", "not a parameter"}})
            VERIFY_CONTAINS(
                refusalOf([text = formula] { checkMeasures(textbookMarket({"measures.me=" + text})); }),
                words);
    }

    // Facing 3 − q with the cost 1 + q, a monopolist sells where 3 − 2q = 1 + q.
    void theMonopolistsOutput() {
        const Best best = findBest(withSlider(textbookMarket(), "k", {"producers.firms.capacity=k"}), "k",
                                   {0.1, 2}, "gain(firms)");
        VERIFY_BELOW(std::abs(best.value - 2.0 / 3), 1e-4);
        VERIFY_BELOW(std::abs(best.objective - 2.0 / 3), 1e-6);
        QVERIFY(best.warnings.empty());
    }

    // The revenue τ(2 − τ)/2 peaks at 1, and the total where the tax equals the damage.
    void theBestTax() {
        const Scenario taxed = withSlider(
            textbookMarket(), "tau",
            {"producers.firms.tax=tau", "producers.firms.emissions=1", "market.carbon_damage=0.37"});
        VERIFY_BELOW(std::abs(findBest(taxed, "tau", {0, 1.7}, "gain(treasury)").value - 1), 1e-4);
        VERIFY_BELOW(std::abs(findBest(taxed, "τ", {1.7, 0}, "gain(total)").value - 0.37), 1e-4);
    }

    // A fleet of size s with the impact c·a²/2 faces the price b·(cos 2πt + s·a). So a = −b·cos 2πt/(c +
    // b·s), and it earns s·c·b²/(4(c + b·s)²), which peaks at s = c/b.
    void theBestFleet() {
        const Scenario scenario = parseScenario(
            "[parameters]\ns = 1\n[groups.stores]\nsize = 's'\nimpact = '3*a^2/2'\nterminal = "
            "'-4*x'\n[producers.firms]\ncost = '2*q'\n[consumers.homes]\nload = '2 + cos(2*pi*t)'");
        const Best best = findBest(scenario, "s", {0.2, 4}, "gain(stores) - 4*s*holdings(stores, 0)");
        VERIFY_BELOW(std::abs(best.value / 1.5 - 1), 0.02);
        VERIFY_BELOW(std::abs(best.objective / 0.125 - 1), 2e-3);
    }

    void jumpsBoundsAndTies() {
        // Up to a capacity of 1 the dear station sets the price; beyond it the cheap one earns nothing.
        const Scenario stairs =
            parseScenario("[parameters]\nk = 1\n[producers.cheap]\ncost = 1\ncapacity = "
                          "'k'\n[producers.dear]\ncost = 5\ncapacity = 3\n[consumers.homes]\nload = 1");
        VERIFY_BELOW(std::abs(findBest(stairs, "k", {0, 2.3}, "gain(cheap)").objective - 4), 1e-3);
        VERIFY_CONTAINS(QString::fromStdString(findBest(stairs, "k", {0, 0.5}, "gain(cheap)").warnings.at(0)),
                        "bound");
        VERIFY_CONTAINS(QString::fromStdString(
                            findBest(stairs, "k", {0, 2.3}, "-((k - 0.5)*(k - 1.8))^2").warnings.at(0)),
                        "tie");
        VERIFY_CONTAINS(refusalOf([&] {
                            findBest(stairs, "k", {0, 1}, "baseline(k)");
                        }),
                        "no value in the whole range");
    }

    void theWindowAndTheMeasuresSurviveAFile() {
        Scenario scenario =
            scenarioWith("merit-order", {"measures.Evening peak=price(19)", "measures.a=gain('gas')"});
        Scenario smaller = scenario;
        removeParty(smaller, {PartyKind::Producer, 1});
        const Scenario sunny =
            scenarioWith("merit-order", {"sun=0.4", "producers.gas.tax=3*t", "solver.time_steps=48"});
        scenario.window = {
            {View::Measure},
            {"a"},
            "gas",
            {savedBaseline(scenario, sunny, "Sun \"high\""), savedBaseline(scenario, smaller, {})}};
        QVERIFY(scenario.window.baselines[0].scenario.empty() &&
                !scenario.window.baselines[1].scenario.empty());
        const Scenario read = parseScenario(formatScenario(scenario));
        QCOMPARE(read, scenario);
        QCOMPARE(scenarioOf(read.window.baselines[0], read), sunny.marketAlone());
        QCOMPARE(scenarioOf(read.window.baselines[1], read), smaller.marketAlone());
        VERIFY_CONTAINS(
            refusalOf([] { parseScenario("[supply]\nformula = '0'\n[[window.baselines]]\nnam = 'a'"); }),
            "window.baselines.1.nam");
    }

    void aRehearsalUndoesEveryKindOfStepAndNoEdit() {
        for (const char* step :
             {"eta=500", "supply.formula=t", "solver.space_steps=80", "posted_price.formula=1",
              "finite_agents.seed=3", "agents.noise=0.1; measures.m=mean_price"}) {
            Scenario edited = afterStep(scenarioWith("seasonal"), {step});
            Rehearsal rehearsal;
            rehearsal.noteStep(scenarioWith("seasonal"), edited);
            applySetting(edited, "agents.terminal=x^2");
            QCOMPARE(formatScenario(rehearsal.undone(edited)),
                     formatScenario(scenarioWith("seasonal", {"agents.terminal=x^2"})));
        }
    }
};

MFG_TEST(MeasuresTest)

} // namespace mfg::test

#include "measures_test.moc"

#include "core/analysis/experiments/finite_agents.h"
#include "core/analysis/measures/best.h"
#include "core/analysis/measures/measure.h"
#include "core/analysis/report.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <array>
#include <numbers>

namespace mfg::test {

/// The formulas and numbers of docs/book-*.md against solves, one function for each chapter. A number that
/// the text rounds is held to half of its last digit.
class BookTest : public QObject {
    Q_OBJECT

    static constexpr double pi = std::numbers::pi;

    /// For a formula that is exact: the text's prices have two decimals, and the grid must not show in them.
    static constexpr double gridError = 2e-3;

    static Report solved(const QString& name, std::initializer_list<std::string> settings = {}) {
        return solveScenario(scenarioWith(name, settings));
    }
    static std::string set(const std::string& name, double value) {
        return name + '=' + QString::number(value).toStdString();
    }
    static double valueOf(const Report& report, const std::string& formula) {
        return MeasureReader(report.market().scenario.measures, report.observables, nullptr)(formula)
            .value.value();
    }
    static double miss(const Report& report, const std::string& formula, double claim) {
        return std::abs(valueOf(report, formula) - claim);
    }
    static Moments atStart(const Report& report) { return momentsOf(report.solution, 0); }
    static Moments atEnd(const Report& report) {
        return momentsOf(report.solution, static_cast<int>(report.solution.fields->density.rows()) - 1);
    }
    static double squeeze(const Report& report) {
        return std::sqrt(atEnd(report).variance / atStart(report).variance);
    }
    static double addedVariance(const Report& report) {
        return atEnd(report).variance - atStart(report).variance;
    }

private slots:
    void aPriceThatClears() {
        // ϖ = P − Q
        VERIFY_BELOW(solved("clearing", {"level=2", "dip=0.8"}).solution.summary.clearingResidual, 1e-9);
        VERIFY_BELOW(solved("clearing", {"level=2", "dip=0"}).solution.log.last().demand.abs().maxCoeff(),
                     1e-9);

        // ϖ = (P + f − Q)/(1 + f)
        for (const double f : {1.0, 3.0})
            for (const double harvest : {0.4, 1.4})
                VERIFY_BELOW(miss(solved("cross", {set("flex", f), set("harvest", harvest)}), "price(0.5)",
                                  (3 + f - harvest) / (1 + f)),
                             gridError);

        // ϖ = P − R(T − t) − Q
        for (const double worth : {0.0, 0.85}) {
            const Report report = solved("negative-prices", {set("worth", worth)});
            VERIFY_BELOW(miss(report, "price(0.5)", worth - 0.5 * 0.5 - 0.6), gridError);
            VERIFY_BELOW(miss(report, "bought(agents)", 0.3), gridError);
        }
    }

    void oneAgentPlansBackward() {
        // At t = 0 and x = 0, which lies 2/5 of the way up the window.
        const auto origin = [](const Fields& fields, const Field& field) {
            const Field window = fields.window(field);
            return window(0, (window.cols() - 1) * 2 / 5);
        };
        // a = k(0.5 − x₀ + B)/(1 + k), and without a spike u = k(x − 0.5)²/(2(1 + k(1 − t))) − 2x
        for (const double k : {0.0, 2.0})
            for (const double spike : {0.0, 2.0}) {
                const Report report = solved("backward", {set("k", k), set("spike", spike)});
                const Fields& fields = *report.solution.fields;
                const double area = spike * 0.08 * std::sqrt(pi);
                VERIFY_BELOW(std::abs(origin(fields, fields.control) - k * (0.5 + area) / (1 + k)),
                             gridError);
                if (spike == 0)
                    VERIFY_BELOW(std::abs(origin(fields, fields.value) - k / (8 * (1 + k))), gridError);
            }

        // w = −g′ − ∫Vₓ, where the crowd is short by the shortage's area from t = 0.6 on
        VERIFY_BELOW(miss(solved("shortage"), "price(0)", 1 + 6 * 1.5 * 0.06 * std::sqrt(pi) * 0.4),
                     gridError);

        const Report oil = solved("hotelling", {"r=0.03"});
        VERIFY_BELOW(miss(oil, "price(0)", 0.42), 0.005);
        VERIFY_BELOW(miss(oil, "price(10)", 0.56), 0.005);
        // The worth is the price less the marginal impact of selling 1 − ϖ, and grows as exp(rt).
        VERIFY_BELOW(
            miss(oil, "(price(10) - 0.02*(1 - price(10)))/(price(0) - 0.02*(1 - price(0)))", std::exp(0.3)),
            0.005);
        VERIFY_BELOW(miss(solved("hotelling", {"r=0"}), "price(10)", 2.0 / 3), gridError);
    }

    void aCrowdMovesForward() {
        for (const auto& [k, flow] : {std::pair{0.0, 0.5}, {1.0, 0.5}, {3.0, 0.5}, {3.0, 0.8}}) {
            const Report report = solved("forward", {set("k", k), set("flow", flow)});
            VERIFY_BELOW(std::abs(atEnd(report).mean - flow), gridError);
            VERIFY_BELOW(std::abs(squeeze(report) * (1 + k) - 1), 0.02);
            VERIFY_BELOW(miss(report, "price(0.5)", 2 + k * (0.5 - flow) - flow), gridError);
        }

        // The upper camp has about the share p with 0.25 + 0.5p = Ξ(1). The divide is the window's middle.
        for (const double flow : {0.1, -0.05}) {
            const Report report = solved("two-camps", {set("flow", flow)});
            const Fields& fields = *report.solution.fields;
            const Field last = fields.window(fields.density).bottomRows(1);
            VERIFY_BELOW(std::abs(last.rightCols(last.cols() / 2).sum() / last.sum() - (0.5 + 2 * flow)),
                         0.02);
        }

        // Noise adds σ² to the variance in a unit of time.
        VERIFY_BELOW(std::abs(addedVariance(solved("forward", {"k=0", "agents.noise=0.2"})) / 0.04 - 1),
                     0.02);
    }

    void theFixedPoint() {
        for (const auto& [eta, rounds] : {std::pair{0.0, 2}, {2.0, 13}, {8.0, 34}})
            QCOMPARE(solved("iteration", {set("eta", eta)}).solution.log.size(), rounds);

        const IterationLog cautious = solved("iteration", {"eta=0", "solver.pace=0.5"}).solution.log;
        for (int round = 0; round <= 4; ++round)
            VERIFY_BELOW(std::abs(cautious[round].clearingResidual * std::pow(2, round) - 1.6), 0.05);

        const Report crowd = solved("n-agents");
        VERIFY_BELOW(crowd.solution.summary.exploitability, 1e-5);
        const IterationLog& log = crowd.solution.log;
        const MissCurve curve = measureMisses(log, log.size() - 1, 1);
        VERIFY_BELOW(std::abs(curve.spread - 0.38), 0.005);
        // s/√N, up to 1,000 agents. There the mean square of 100 groups is good to 14%.
        const Series scaled = curve.typical * curve.counts.sqrt() / curve.spread;
        VERIFY_BELOW((scaled.head(9) - 1).abs().maxCoeff(), 0.2);

        const IterationLog alike = solved("n-agents", {"eta=0"}).solution.log;
        VERIFY_BELOW(measureMisses(alike, alike.size() - 1, 1).own(2), 1e-9);
    }

    void aMarketSolvedByHand() {
        // Q′ = 5 sin(νt) − 4Q with Q(0) = −0.5 has Q = A sin(νt) + B cos(νt) + C exp(−4t).
        const double nu = 3 * pi;
        const double a = 20 / (16 + nu * nu);
        const double b = -5 * nu / (16 + nu * nu);
        const double c = -0.5 - b;
        const auto supply = [&](double t) {
            return a * std::sin(nu * t) + b * std::cos(nu * t) + c * std::exp(-4 * t);
        };
        const auto integralOfHoldings = [&](double t) {
            return (a / nu + c / 4) * t - (supply(t) - c * std::exp(-4 * t) - b) / (nu * nu) +
                   c * (std::exp(-4 * t) - 1) / 16;
        };
        VERIFY_BELOW(std::abs(integralOfHoldings(1) - 0.0006), 0.00005);

        // ϖ = −cQ + P − η∫(Ξ − τ). This market stops at a tolerance of 0.004, and its steps are not centred.
        for (const double tau : {0.25, 0.5}) {
            const Report report = solved("paper-1", {set("tau", tau)});
            for (const double t : {0.0, 0.25, 0.5, 0.75})
                VERIFY_BELOW(miss(report, "price(" + std::to_string(t) + ')',
                                  -supply(t) - integralOfHoldings(1) + integralOfHoldings(t) + tau * (1 - t)),
                             0.01);
            VERIFY_BELOW(std::abs(squeeze(report) - 1 / std::cosh(1)), 0.01);
        }

        for (const double impact : {1.0, 2.0})
            VERIFY_BELOW(miss(solved("impact", {set("c", impact)}), "price(0.1)",
                              3 - impact * 0.6 * std::sin(0.4 * pi)),
                         gridError);
        VERIFY_BELOW(miss(solved("noise", {"sigma=0.4"}), "price(0)", valueOf(solved("noise"), "price(0)")),
                     gridError);

        // A surprise z at the start, which fades at the rate ξ
        for (const double xi : {3.0, 1.0})
            VERIFY_BELOW(miss(solved("news", {set("xi", xi), "supply.start=0.1"}), "price(0)",
                              3 - 0.1 * (1 + 16 / xi * (1 - (1 - std::exp(-xi)) / xi))),
                         gridError);
    }

    void onePriceAndAPlanner() {
        // ∫(ϖ₁ − ϖ₂)(D₁ − D₂) ≤ 0, for posted prices
        const Iteration flat = solved("backward", {"spike=0"}).solution.log.last();
        const Iteration spiked = solved("backward", {"spike=2"}).solution.log.last();
        QVERIFY(((flat.price - spiked.price) * (flat.demand - spiked.demand)).sum() < 0);

        // The price is the real cost that one more unit of supply saves. The total is minus the real cost.
        const double more = valueOf(solved("forward", {"k=1", "flow=0.9"}), "gain(total)");
        const double less = valueOf(solved("forward", {"k=1", "flow=0.7"}), "gain(total)");
        VERIFY_BELOW(miss(solved("forward", {"k=1", "flow=0.8"}), "mean_price", (more - less) / 0.2),
                     gridError);

        for (const double z : {0.0, 0.5, 1.0, -1.0}) {
            const Report report = solved("tax", {set("on_sellers", z)});
            VERIFY_BELOW(miss(report, "sold(farms)", 1 - z / 4), 1e-4);
            VERIFY_BELOW(miss(report, "price(0.5)", 2 + 3 * z / 4), 1e-4);
            VERIFY_BELOW(miss(report, "gain(total)", 2 - z * z / 8), 1e-4);
        }

        const Report uncapped = solved("price-cap", {"cap=90"});
        const Report capped = solved("price-cap", {"cap=45"});
        const std::string others = "gain(total) - gain(homes)";
        VERIFY_BELOW(miss(capped, "gain(homes)", valueOf(uncapped, "gain(homes)") + 118), 0.5);
        VERIFY_BELOW(miss(capped, others, valueOf(uncapped, others) - 230), 0.5);

        VERIFY_BELOW(
            std::abs(findBest(scenarioWith("carbon-price"), "carbon", {0, 160}, "gain(total)").value - 80),
            0.5);

        for (const double cost : {2.0, 4.0}) {
            const Best best =
                findBest(scenarioWith("monopolist", {set("cost", cost)}), "output", {0.2, 5}, "gain(firm)");
            VERIFY_BELOW(std::abs(best.value - (10 - cost) / 4), 1e-3);
        }
        VERIFY_BELOW(miss(solved("monopolist", {"output=4"}), "gain(total)", 16), 1e-3);
        VERIFY_BELOW(miss(solved("monopolist", {"output=2"}), "gain(total)", 12), 1e-3);
    }

    void theSemiLagrangianScheme() {
        const auto onGrid = [](const QString& name, int cells, int steps) {
            return solved(name, {set("solver.space_steps", cells), set("solver.time_steps", steps)});
        };
        // Each step adds θ(1 − θ)ρ² to the variance.
        for (const int steps : {40, 10}) {
            const Report report = onGrid("forward", 46, steps);
            const double rho = 0.05;
            const double theta = 0.5 / steps / rho;
            VERIFY_BELOW(std::abs(addedVariance(report) - steps * theta * (1 - theta) * rho * rho), 1e-6);
            VERIFY_BELOW(report.solution.summary.massError, 1e-12);
        }

        for (const auto& [cells, percent] : {std::pair{100, 1.23}, {200, 0.60}, {400, 0.33}, {800, 0.21}}) {
            const Report report = onGrid("paper-1", cells, cells / 4);
            VERIFY_BELOW(std::abs(100 * report.errors.value().price - percent), 0.005);
            QCOMPARE(report.solution.log.size(), 4);
        }

        const Report coarse = onGrid("grid", 80, 20);
        VERIFY_BELOW(coarse.solution.summary.clearingResidual, 1e-6);
        VERIFY_BELOW(std::abs(100 * coarse.errors.value().price - 1.8), 0.05);
        VERIFY_BELOW(std::abs(100 * onGrid("grid", 320, 80).errors.value().price - 0.46), 0.005);
    }

    void storagePolicyAndNews() {
        for (const auto& [sun, noon] :
             {std::pair{0.0, 40.0}, {0.3, 40.0}, {0.5, 10.0}, {0.7, 10.0}, {1.0, 0.0}}) {
            const Report report = solved("merit-order", {set("sun", sun)});
            VERIFY_BELOW(miss(report, "price(12)", noon), 0.5);
            VERIFY_BELOW(miss(report, "price(19.5)", 90), 0.5);
        }

        double welfare = -std::numeric_limits<double>::infinity();
        for (const auto& [fleet, lowest, highest, profit] :
             {std::array{0.2, 17.0, 71.0, 6.3}, {1.0, 26.0, 59.0, 15.5}, {3.0, 34.0, 47.0, 9.4}}) {
            const Report report = solved("battery-profit", {set("fleet", fleet)});
            VERIFY_BELOW(miss(report, "min_price", lowest), 0.5);
            VERIFY_BELOW(miss(report, "max_price", highest), 0.5);
            VERIFY_BELOW(miss(report, "gain(batteries)", profit), 0.05);
            VERIFY_BELOW(miss(report, "sold(batteries)/bought(batteries)", 0.95 * 0.95), 0.005);
            QVERIFY(valueOf(report, "gain(total)") > welfare);
            welfare = valueOf(report, "gain(total)");
        }

        // The last row before the news is at t = 0.98.
        const double good = valueOf(solved("harvest", {"stock=0.1", "supply.path=good"}), "price(1)");
        const Report poor = solved("harvest", {"stock=0.1", "supply.path=poor"});
        VERIFY_BELOW(std::abs(good - 0.91), 0.005);
        VERIFY_BELOW(miss(poor, "price(1)", 2.27), 0.005);
        VERIFY_BELOW(miss(poor, "price(0.98)", 1.31), 0.005);
        VERIFY_BELOW(miss(poor, "price(0.98) - 0.3*price(1)", 0.7 * good), 0.005);

        for (const auto& [when, worth] : {std::pair{0.6, 0.035}, {0.3, 0.013}}) {
            const Report report = solved("forecast", {set("when", when)});
            VERIFY_BELOW(std::abs(report.branches.value().valueOfKnowing.value() - worth), 0.0005);
        }
    }
};

MFG_TEST(BookTest)

} // namespace mfg::test

#include "book_test.moc"

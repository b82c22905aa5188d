#include "core/analysis/experiments/finite_agents.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class FiniteAgentsTest : public QObject {
    Q_OBJECT

    static IterationLog historyOf(const Scenario& scenario) { return solveScenario(scenario).solution.log; }

private slots:
    void theMissFallsAsOneOverRootN() {
        const auto coarse = [](const char* preset, const std::string& setting) {
            return scenarioWith(preset, {setting, "solver.space_steps=120", "solver.time_steps=30"});
        };
        for (const Scenario& scenario : {coarse("seasonal", "eta=3"), coarse("split", "depth=60"),
                                         coarse("batteries", "agents.noise=0.2"), coarse("news", "nu=1"),
                                         coarse("seasonal", "solver.method=characteristics"),
                                         coarse("split", "solver.method=variational")}) {
            const IterationLog log = historyOf(scenario);
            const MissCurve curve = measureMisses(log, log.size() - 1, 5);
            const Series scaled = curve.typical * curve.counts.sqrt() / curve.spread;
            // Up to 1,000 agents there are at least 100 groups, whose mean square is good to 14%.
            VERIFY_BELOW((scaled.head(9) - 1).abs().maxCoeff(), 0.2);
            VERIFY_BELOW(scaled.maxCoeff(), 3.5); // A bias would show at 100,000.
        }
    }

    // With V = 2x², an agent trades at Q − 2·sinh(2(1 − t))/cosh(2) times its starting distance from the
    // mean.
    void theSpreadOfRatesFollowsTheClosedForm() {
        const Report report = solveScenario(marketWith({"agents.potential=2*x^2"}));
        const IterationLog& log = report.solution.log;
        const double spread =
            std::sqrt(momentsOf(report.solution, 0).variance * (std::sinh(4) / 2 - 2)) / std::cosh(2);
        VERIFY_BELOW(std::abs(measureMisses(log, log.size() - 1, 1).spread / spread - 1), 0.02);
    }

    void theHistogramTendsToTheDensity() {
        for (const Scenario& scenario :
             {scenarioWith("split"), scenarioWith("batteries", {"agents.noise=0.2"})}) {
            const Report report = solveScenario(scenario);
            const IterationLog& log = report.solution.log;
            const AgentSample sample = sampleAgents(log, log.size() - 1, {30'000, 1});
            const Grid& grid = report.market().agents().grid;
            const Series holdings = grid.holdings();
            const Series mass = digestOf(report.solution).density * grid.dx();
            for (int bin = 0; bin < sample.histograms[0].density.cols(); ++bin) {
                const Interval span{sample.histograms[0].edges[bin], sample.histograms[0].edges[bin + 1]};
                const double share = (holdings > span.min && holdings < span.max).select(mass, 0).sum();
                VERIFY_BELOW(std::abs(sample.histograms[0].density(100, bin) * span.width() - share),
                             4 * std::sqrt(share / 30'000) + 1e-4);
            }
        }
    }

    void agentsStayWithTheVariationalMethodsCrowd() {
        const Report report = solveScenario(scenarioWith(
            "batteries", {"solver.method=variational", "solver.space_steps=120", "solver.time_steps=30"}));
        const IterationLog& log = report.solution.log;
        const AgentSample sample = sampleAgents(log, log.size() - 1, {10'000, 1});
        const Series holdings = report.market().agents().grid.holdings();
        const double top = (digestOf(report.solution).density > 0.01).select(holdings, 0).maxCoeff();
        const Eigen::Index bins = sample.histograms[0].density.cols();
        const Series shares = sample.histograms[0].density.row(30).transpose() *
                              (sample.histograms[0].edges.tail(bins) - sample.histograms[0].edges.head(bins));
        VERIFY_BELOW((sample.histograms[0].edges.head(bins) > top + 0.03).select(shares, 0).sum(), 0.005);
    }

    void aSeedFixesTheAgentsAndLargerSamplesKeepThem() {
        const IterationLog log = historyOf(scenarioWith("n-agents", {"solver.time_steps=20"}));
        const int last = log.size() - 1;
        const AgentSample sample = sampleAgents(log, last, {37, 4});
        QCOMPARE(largestDifference(sample.demand, sampleAgents(log, last, {37, 4}).demand), 0.0);
        QVERIFY(largestDifference(sample.demand, sampleAgents(log, last, {37, 5}).demand) > 1e-3);
        QCOMPARE(measureMisses(log, last, 4).own(37), sample.miss);
    }
};

MFG_TEST(FiniteAgentsTest)

} // namespace mfg::test

#include "finite_agents_test.moc"

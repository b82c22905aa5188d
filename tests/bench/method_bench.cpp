#include "core/analysis/accuracy/study.h"
#include "core/analysis/experiments/finite_agents.h"
#include "core/files/presets.h"
#include "tests/support/fixtures.h"

#include <benchmark/benchmark.h>

namespace mfg::test {
namespace {

std::shared_ptr<const Market> marketOf(const Scenario& scenario) {
    return std::make_shared<const Market>(buildMarket(scenario));
}

/// Test 1 at 800 × 200. The three solves take turns, so that noise meets them alike.
void characteristicsAgainstThePaper(benchmark::State& state) {
    const auto testOne = [](const std::string& method, const std::string& boundary) {
        return marketOf(scenarioWith("paper-1", {"solver.space_steps=800", "solver.time_steps=200",
                                                 "solver.method=" + method, "market.boundary=" + boundary}));
    };
    const std::array markets{testOne("characteristics", "open"), testOne("semi-lagrangian", "open"),
                             testOne("semi-lagrangian", "walls")};
    std::array quickest{1e9, 1e9, 1e9};
    for ([[maybe_unused]] auto round : state)
        for (std::size_t i = 0; i < markets.size(); ++i)
            quickest[i] = std::min(quickest[i], solve(markets[i]).summary.seconds);
    state.counters["ms"] = 1000 * quickest[0];
    state.counters["over_paper_open"] = quickest[0] / quickest[1];
    state.counters["over_paper_walls"] = quickest[0] / quickest[2];
}

void characteristicsOnAReference(benchmark::State& state, const QString& name) {
    const auto market =
        marketOf(scenarioWith(dataPath("reference/" + name + ".toml"), {"solver.method=characteristics"}));
    for ([[maybe_unused]] auto round : state)
        benchmark::DoNotOptimize(solve(market));
}

void variationalOnTestOne(benchmark::State& state) {
    const auto market = marketOf(scenarioWith(
        "paper-1", {"solver.space_steps=200", "solver.time_steps=50", "solver.method=variational"}));
    for ([[maybe_unused]] auto round : state)
        benchmark::DoNotOptimize(solve(market));
}

void networkOn(benchmark::State& state, const QString& source, const std::string& setting) {
    const auto market = marketOf(scenarioWith(source, {"solver.method=network", setting}));
    for ([[maybe_unused]] auto round : state)
        benchmark::DoNotOptimize(solveQuickly(market));
}

void hundredThousandAgents(benchmark::State& state) {
    const IterationLog log = solve(marketOf(scenarioWith("n-agents"))).log;
    for ([[maybe_unused]] auto round : state)
        benchmark::DoNotOptimize(sampleAgents(log, log.size() - 1, {FiniteAgents::most}));
}

void studyOfEachPreset(benchmark::State& state) {
    const Preset& preset = presets().at(static_cast<std::size_t>(state.range(0)));
    state.SetLabel(preset.name);
    for ([[maybe_unused]] auto round : state)
        benchmark::DoNotOptimize(runStudy(preset.scenario));
}

BENCHMARK(characteristicsAgainstThePaper)->Name("characteristics/paper-1");
BENCHMARK_CAPTURE(characteristicsOnAReference, stiff, "stiff")->Name("characteristics/stiff");
BENCHMARK_CAPTURE(characteristicsOnAReference, quartic, "quartic")->Name("characteristics/quartic");
BENCHMARK_CAPTURE(characteristicsOnAReference, steep, "steep-impact")->Name("characteristics/steep-impact");
BENCHMARK_CAPTURE(characteristicsOnAReference, moving, "moving-target")
    ->Name("characteristics/moving-target");
BENCHMARK(variationalOnTestOne)->Name("variational/paper-1");
BENCHMARK_CAPTURE(networkOn, test_one, "paper-1", "title=")->Name("network/paper-1");
BENCHMARK_CAPTURE(networkOn, quartic, dataPath("reference/quartic.toml"), "title=")->Name("network/quartic");
BENCHMARK_CAPTURE(networkOn, random, "news", "agents.potential=8*x^4")->Name("network/random");
BENCHMARK(hundredThousandAgents)->Name("agents/100000");
BENCHMARK(studyOfEachPreset)->Name("study")->DenseRange(0, 4)->Iterations(1);

} // namespace
} // namespace mfg::test

#include "core/solve/step_means.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"

#include <benchmark/benchmark.h>

#include <ctime>

namespace mfg::test {
namespace {

/// The processor time, on all threads, to the finished answer of each of 100 markets with default settings.
void hundredRandomMarkets(benchmark::State& state) {
    for ([[maybe_unused]] auto round : state) {
        std::vector<double> seconds;
        int good = 0;
        for (unsigned seed = 0; seed < 100; ++seed) {
            const Scenario scenario = randomMarket(seed);
            const std::clock_t start = std::clock();
            const Report report = solveScenario(scenario);
            seconds.push_back(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
            good += report.accuracy && report.accuracy->estimate <= SolverSettings::usualAccuracy ? 1 : 0;
        }
        std::ranges::sort(seconds);
        state.counters = {{"median_s", seconds[50]},
                          {"ninetieth_s", seconds[89]},
                          {"slowest_s", seconds.back()},
                          {"good", good}};
    }
}

void hardMarket(benchmark::State& state, const QString& name) {
    const Scenario scenario = scenarioWith(dataPath("faults/" + name + ".toml"));
    for ([[maybe_unused]] auto round : state)
        state.counters["estimate"] = solveScenario(scenario).accuracy.value().estimate;
}

void storageWithNoImpact(benchmark::State& state, const QString& name) {
    const Scenario scenario = scenarioWith(dataPath("storage/" + name + ".toml"));
    const Series hourly = readNumberTable(dataPath("storage/" + name + ".price.csv")).column("price");
    for ([[maybe_unused]] auto round : state)
        state.counters["error"] = meanError(stepMeansOf(solveScenario(scenario).solution.log).price, hourly);
}

void once(benchmark::internal::Benchmark* each) {
    each->Iterations(1)->MeasureProcessCPUTime()->UseRealTime();
}

BENCHMARK(hundredRandomMarkets)->Name("refined/random")->Apply(once);
BENCHMARK_CAPTURE(hardMarket, slow_wells, "slow-wells")->Name("refined/slow-wells")->Apply(once);
BENCHMARK_CAPTURE(hardMarket, one_car, "one-car")->Name("refined/one-car")->Apply(once);
BENCHMARK_CAPTURE(hardMarket, news16_slow, "news16-slow")->Name("refined/news16-slow")->Apply(once);
BENCHMARK_CAPTURE(hardMarket, noise_walls_slow, "noise-walls-slow")
    ->Name("refined/noise-walls-slow")
    ->Apply(once);
BENCHMARK_CAPTURE(storageWithNoImpact, week, "week")->Name("storage/week")->Apply(once);
BENCHMARK_CAPTURE(storageWithNoImpact, month, "month")->Name("storage/month")->Apply(once);
BENCHMARK_CAPTURE(storageWithNoImpact, year, "year")->Name("storage/year")->Apply(once);

} // namespace
} // namespace mfg::test

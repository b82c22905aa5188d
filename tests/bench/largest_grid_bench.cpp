#include "tests/support/fixtures.h"

#include <benchmark/benchmark.h>

#include <fstream>
#include <thread>

namespace mfg::test {
namespace {

/// 20 million nodes. The potential moves, which takes one more field, and is not convex, so agents mix.
Scenario largestGrid() {
    return scenarioWith("paper-1",
                        {"solver.update=accelerated", "solver.tolerance=1e-6", "solver.space_steps=9999",
                         "solver.time_steps=1999", "agents.potential=9*(x*x - 0.1 - t/10)^2"});
}

/// The process's peak resident memory since the last call, from Linux's own record.
double takePeakBytes() {
    std::ifstream status("/proc/self/status");
    std::string word;
    double kilobytes = 0;
    while (status >> word && word != "VmHWM:") {
    }
    status >> kilobytes;
    std::ofstream("/proc/self/clear_refs") << 5;
    return 1024 * kilobytes;
}

void peakMemory(benchmark::State& state) {
    for ([[maybe_unused]] auto round : state) {
        takePeakBytes();
        const Report report = solveScenario(largestGrid());
        const double peak = takePeakBytes();
        state.counters["peak_MB"] = peak / 1e6;
        state.counters["bytes_per_node"] = peak / static_cast<double>(report.market().agents().grid.nodes());
        state.counters["iterations"] = report.solution.log.size();
    }
}

/// The harvest with more and more news. Time and memory for each step of the tree should hold still.
void treeOfNews(benchmark::State& state) {
    const auto count = static_cast<int>(std::log2(state.range(0)));
    const auto market =
        std::make_shared<const Market>(buildMarket(withEvenNews(richMarket("harvest"), count, 0.6 / count)));
    Solution solution;
    takePeakBytes();
    for ([[maybe_unused]] auto round : state)
        solution = solve(market);
    if (!solution.summary.converged())
        state.SkipWithError("The market did not clear");
    state.counters["steps"] = market->steps->size();
    state.counters["iterations"] = solution.log.size();
    state.counters["us_per_step_and_iteration"] =
        1e6 * solution.summary.seconds / market->steps->size() / solution.log.size();
    state.counters["peak_MB"] = takePeakBytes() / 1e6;
}

/// The stop comes at times spread over the whole solve.
void cancelToReturn(benchmark::State& state) {
    using Clock = std::chrono::steady_clock;
    const auto market = std::make_shared<const Market>(buildMarket(largestGrid()));
    const std::chrono::duration<double> whole(solve(market).summary.seconds);
    double worst = 0;
    int trial = 0;
    for ([[maybe_unused]] auto round : state) {
        std::jthread solver([&](const std::stop_token& stop) { solve(market, {stop}); });
        std::this_thread::sleep_for(whole * (++trial - 0.5) / static_cast<double>(state.max_iterations));
        const auto asked = Clock::now();
        solver.request_stop();
        solver.join();
        const double seconds = std::chrono::duration<double>(Clock::now() - asked).count();
        state.SetIterationTime(seconds);
        worst = std::max(worst, seconds);
    }
    state.counters["worst_ms"] = 1000 * worst;
}

BENCHMARK(treeOfNews)->Name("histories")->Arg(4)->Arg(32)->Arg(256);
BENCHMARK(peakMemory)->Name("peak_memory")->Iterations(1);
BENCHMARK(cancelToReturn)->Name("cancel_to_return")->UseManualTime()->Iterations(12);

} // namespace
} // namespace mfg::test

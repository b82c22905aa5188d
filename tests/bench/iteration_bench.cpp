#include "core/solve/clearing/bundle_method.h"
#include "core/solve/clearing/paper_update.h"
#include "core/solve/semi_lagrangian/scheme_buyers.h"
#include "tests/support/fixtures.h"

#include <benchmark/benchmark.h>
#include <boost/math/tools/minima.hpp>

namespace mfg::test {
namespace {

/// The paper's Test 1 between walls, at 800 × 200 unless the setting says otherwise.
Scenario testOne(const std::string& setting = "c=1", const std::string& another = "c=1") {
    return scenarioWith("paper-1",
                        {"solver.update=accelerated", "solver.tolerance=1e-6", "solver.timing=paper",
                         "solver.space_steps=800", "solver.time_steps=200", setting, another});
}

void reportTimePerNode(benchmark::State& state, const Grid& grid) {
    state.counters["per_node"] = {static_cast<double>(grid.nodes()),
                                  benchmark::Counter::kIsIterationInvariantRate |
                                      benchmark::Counter::kInvert};
}

/// Both passes and the price update, at the equilibrium price.
void iteration(benchmark::State& state, const std::string& setting, const std::string& another = "c=1") {
    const Solution solution = solveScenario(testOne(setting, another)).solution;
    const Market& market = *solution.log.market;
    SchemeBuyers buyers(solution.log.market, {});
    for ([[maybe_unused]] auto round : state)
        benchmark::DoNotOptimize(BundleMethod(clearingGoalOf(market), Pace(1), {})
                                     .iterate(buyers, solution.log.last().price, false));
    reportTimePerNode(state, market.agents().grid);
}

/// Both passes for so many groups of batteries.
void groupsReply(benchmark::State& state) {
    Scenario scenario = richMarket("power-limit", {"solver.space_steps=800", "solver.time_steps=200"});
    scenario.groups.resize(static_cast<std::size_t>(state.range(0)), scenario.groups.front());
    const Solution solution = solve(std::make_shared<const Market>(buildMarket(scenario)));
    SchemeBuyers buyers(solution.log.market, {});
    for ([[maybe_unused]] auto round : state)
        benchmark::DoNotOptimize(buyers.replyTo(solution.log.onSteps().price, Buyers::Detail::Stiffness));
}

/// An iteration with the paper's update, on one of its tests at 800 × 200.
void paperIteration(benchmark::State& state, const QString& preset) {
    const Solution solution =
        solveScenario(scenarioWith(preset, {"solver.space_steps=800", "solver.time_steps=200"})).solution;
    const Market& market = *solution.log.market;
    SchemeBuyers buyers(solution.log.market, {});
    for ([[maybe_unused]] auto round : state)
        benchmark::DoNotOptimize(
            PaperUpdate(clearingGoalOf(market), Pace(1)).iterate(buyers, solution.log.last().price, false));
    reportTimePerNode(state, market.agents().grid);
}

/// The textbook iteration for Test 1: Brent's method at every node, then the forward pass and the explicit
/// update.
void brentBaseline(benchmark::State& state) {
    const Solution solution = solveScenario(testOne()).solution;
    const Market& market = *solution.log.market;
    const Grid& grid = market.agents().grid;
    const Series& price = solution.log.last().price;
    const double dx = grid.dx();
    const double dt = grid.dt();
    const int cells = grid.spaceSteps;
    Field value(grid.timeSteps + 1, cells + 1);
    Field feet(grid.timeSteps, cells + 1);
    Field mass(grid.timeSteps + 1, cells + 1);
    Series newPrice(grid.timeSteps);
    for ([[maybe_unused]] auto round : state) {
        value.row(grid.timeSteps) = market.agents().costs->terminal;
        for (int k = grid.timeSteps - 1; k >= 0; --k) {
            for (int i = 0; i <= cells; ++i) {
                const auto cost = [&](double foot) {
                    const int cell = std::min(static_cast<int>(foot), cells - 1);
                    const double rate = (foot - i) * dx / dt;
                    return value(k + 1, cell) +
                           (foot - cell) * (value(k + 1, cell + 1) - value(k + 1, cell)) +
                           dt * rate * (rate / 2 + price[k]);
                };
                const auto best = boost::math::tools::brent_find_minima(cost, 0.0, 1.0 * cells, 26);
                feet(k, i) = best.first;
                value(k, i) = best.second + dt * market.agents().costs->potential(0, i);
            }
        }
        mass.setZero();
        mass.row(0) = market.agents().initialMass;
        for (int k = 0; k < grid.timeSteps; ++k) {
            newPrice[k] = price[k] - market.supply.total[k];
            for (int i = 0; i <= cells; ++i) {
                const int cell = std::min(static_cast<int>(feet(k, i)), cells - 1);
                mass(k + 1, cell) += mass(k, i) * (cell + 1 - feet(k, i));
                mass(k + 1, cell + 1) += mass(k, i) * (feet(k, i) - cell);
                newPrice[k] += mass(k, i) * (feet(k, i) - i) * dx / dt;
            }
        }
        benchmark::DoNotOptimize(newPrice.data());
    }
    if (largestDifference(newPrice, price) > 1e-4)
        state.SkipWithError("The baseline and the solver disagree");
    reportTimePerNode(state, grid);
}

void copyBaseline(benchmark::State& state) {
    const Grid grid = buildGrid(testOne());
    const std::vector<Field> sources(3, Field::Ones(grid.timeSteps + 1, grid.columns()));
    std::vector<Field> targets = sources;
    for ([[maybe_unused]] auto round : state) {
        for (std::size_t n = 0; n < sources.size(); ++n)
            std::copy_n(sources[n].data(), sources[n].size(), targets[n].data());
        benchmark::ClobberMemory();
    }
    reportTimePerNode(state, grid);
}

/// From the scenario to the first answer, on the default grid.
void wholeSolve(benchmark::State& state, const QString& source) {
    const Scenario scenario = scenarioWith(source.contains('.') ? dataPath("reference/" + source) : source);
    for ([[maybe_unused]] auto round : state)
        state.counters["iterations"] =
            solveQuickly(std::make_shared<const Market>(buildMarket(scenario))).solution.log.size();
}

BENCHMARK(groupsReply)
    ->Name("groups")
    ->RangeMultiplier(2)
    ->Range(1, 8)
    ->MeasureProcessCPUTime()
    ->UseRealTime();
BENCHMARK(brentBaseline)->Name("baseline/brent");
BENCHMARK(copyBaseline)->Name("baseline/copy");
BENCHMARK_CAPTURE(iteration, quadratic, "c=1");
BENCHMARK_CAPTURE(iteration, power_law, "agents.impact=3/4*abs(a)^(4/3)");
BENCHMARK_CAPTURE(iteration, no_power_law, "agents.impact=a^2/2 + a^4/4");
BENCHMARK_CAPTURE(iteration, two_wells, "agents.terminal=25*(x - 0.25)^2*(x + 0.25)^2");
BENCHMARK_CAPTURE(iteration, many_wells, "agents.potential=5*cos(20x)");
BENCHMARK_CAPTURE(iteration, ten_times_the_nodes, "solver.space_steps=2530", "solver.time_steps=633");
BENCHMARK_CAPTURE(paperIteration, test_1, "paper-1");
BENCHMARK_CAPTURE(paperIteration, test_2, "paper-2");
BENCHMARK_CAPTURE(wholeSolve, seasonal, "seasonal");
BENCHMARK_CAPTURE(wholeSolve, battery, "battery.toml");
BENCHMARK_CAPTURE(wholeSolve, two_wells, "two-wells.toml");
BENCHMARK_CAPTURE(wholeSolve, stiff, "stiff.toml");
BENCHMARK_CAPTURE(wholeSolve, steep_impact, "steep-impact.toml");
BENCHMARK_CAPTURE(wholeSolve, moving_target, "moving-target.toml");

} // namespace
} // namespace mfg::test

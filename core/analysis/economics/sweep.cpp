#include "core/analysis/economics/sweep.h"

#include "core/analysis/report.h"
#include "core/edits/experiments.h"
#include "core/market/cancellation.h"
#include "core/market/parallel.h"
#include "core/scenario/limits.h"
#include "core/scenario/parameter_use.h"
#include "core/solve/methods.h"
#include "core/solve/solve.h"

#include <mutex>

namespace mfg {
namespace {

constexpr int mostSweepValues = 10'000;

SweepPoint solvePoint(const Scenario& scenario, double value, const std::stop_token& stop) {
    SweepPoint point{value};
    try {
        const Report report = solveScenario(scenario, {stop});
        const Solution& solution = report.solution;
        throwIfStopped(stop);
        point.outcome =
            solution.summary.converged() ? SweepPoint::Outcome::Converged : SweepPoint::Outcome::NotConverged;
        point.grid = solution.log.market->agents().grid;
        point.messages = report.warnings;
        point.welfare = report.welfare;
        if (point.converged())
            point.price = solution.log.last().price;
    } catch (
        const std::exception& error) { // A cancelled sweep is thrown away whole, so that needs no case here.
        point.messages = {error.what()};
    }
    return point;
}

} // namespace

int solvesAtOnce(const SolverSettings& solver, int cores, int groups) {
    constexpr double budget = 2e9;
    constexpr double forRefining = 200e6;
    const MemoryUse use = infoOf(solver.method).memory;
    const double nodes = groups * (solver.spaceSteps + 1.0) * (solver.timeSteps + 1.0);
    const double affordable = budget / (forRefining + use.fixedBytes + use.bytesPerNode * nodes);
    return std::max(1, std::min(cores, static_cast<int>(affordable)));
}

int solvesAtOnce(const Scenario& scenario, int wanted) {
    return solvesAtOnce(scenario.solver, std::min(wanted, coreCount()),
                        scenario.groupCount() * static_cast<int>(std::min(scenario.historyCount(), 256.0)));
}

double SweepPlan::value(int index) const {
    if (index == 0 || index == count - 1)
        return index == 0 ? from : to;
    const double between = (from * (count - 1 - index) + to * index) / (count - 1);
    return std::abs(between) < 1e-14 * std::abs(to - from) ? 0 : roundToDigits(between, 14);
}

Scenario SweepPlan::scenarioAt(Scenario scenario, int index) const {
    scenario.findParameter(resolveParameter(parameter, scenario.parameters)->name)->assign(value(index));
    return scenario;
}

void checkPlan(const Scenario& scenario, const SweepPlan& plan) {
    const auto refuse = [&](const std::string& rule) {
        return InputError("Sweep of " + excerpt(plan.parameter) + " = " + formatNumber(plan.from) + ':' +
                          formatNumber(plan.to) + ':' + std::to_string(plan.count) + ": " + rule);
    };
    if (!resolveParameter(plan.parameter, scenario.parameters))
        throw refuse("The scenario has no such parameter" + listParameters(scenario) + '.');
    if (isSetUp(scenario, Experiment::Auction))
        throw refuse(
            "The price is posted, not solved for, so there is nothing to sweep. Remove [posted_price].");
    if (plan.count < 1 || plan.count > mostSweepValues)
        throw refuse("The count must be from 1 to 10,000.");
    if (std::int64_t{plan.count} * scenario.solver.timeSteps > limits::gridNodes)
        throw refuse("The count times the time steps is limited to 20 million.");
    if (!(std::max(std::abs(plan.from), std::abs(plan.to)) <= limits::magnitude) ||
        (plan.count > 1 && plan.from == plan.to))
        throw refuse("The two ends must differ, and be below 1e60.");
}

Sweep runSweep(const Scenario& scenario, const SweepPlan& plan, const std::stop_token& stop,
               const std::function<void(double)>& onProgress) {
    checkPlan(scenario, plan);
    Sweep sweep{withHistoryNamed(scenario), plan,
                std::vector<SweepPoint>(static_cast<std::size_t>(plan.count))};
    std::mutex reporting;
    int done = 0;
    const auto solveOne = [&](int index) {
        throwIfStopped(stop);
        sweep.points[static_cast<std::size_t>(index)] =
            solvePoint(plan.scenarioAt(sweep.scenario, index), plan.value(index), stop);
        const std::scoped_lock lock(reporting);
        if (onProgress)
            onProgress(1.0 * ++done / plan.count);
    };
    parallelFor(plan.count, solveOne, solvesAtOnce(scenario, plan.count));
    throwIfStopped(stop);
    return sweep;
}

} // namespace mfg

#include "core/analysis/measures/sweep.h"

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

void solvePoint(const Scenario& scenario, SweepPoint& point, const std::stop_token& stop) {
    try {
        const Report report = solveScenario(scenario, {stop});
        const Solution& solution = report.solution;
        throwIfStopped(stop);
        point.outcome =
            solution.summary.converged() ? SweepPoint::Outcome::Converged : SweepPoint::Outcome::NotConverged;
        point.grid = solution.log.market->agents().grid;
        point.messages = report.warnings;
        point.observables = report.observables;
        if (point.converged())
            point.price = solution.log.last().price;
    } catch (
        const std::exception& error) { // A cancelled sweep is thrown away whole, so that needs no case here.
        point.messages = {error.what()};
        point.observables = {scenario, error.what()};
    }
}

void solvePoints(std::vector<SweepPoint>& points,
                 const std::function<Scenario(const SweepPoint&)>& scenarioAt, const SweepOptions& options) {
    const auto count = static_cast<int>(points.size());
    std::mutex reporting;
    int done = 0;
    const auto solveOne = [&](int index) {
        throwIfStopped(options.stop);
        SweepPoint& point = points[static_cast<std::size_t>(index)];
        solvePoint(scenarioAt(point), point, options.stop);
        throwIfStopped(options.stop);
        const std::scoped_lock lock(reporting);
        if (options.onPoint)
            options.onPoint(1.0 * ++done / count, point);
    };
    if (count > 0)
        parallelFor(count, solveOne, solvesAtOnce(scenarioAt(points.front()), count));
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
    if (!listed.empty())
        return listed.at(static_cast<std::size_t>(index));
    if (index == 0 || index == count - 1)
        return index == 0 ? from : to;
    const double between = (from * (count - 1 - index) + to * index) / (count - 1);
    return std::abs(between) < 1e-14 * std::abs(to - from) ? 0 : roundToDigits(between, 14);
}

Scenario withParameter(Scenario scenario, const std::string& parameter, double value) {
    scenario.findParameter(resolveParameter(parameter, scenario.parameters)->name)->assign(value);
    return scenario;
}

std::vector<Measured> Sweep::measured(const std::string& formula, const Observables* baseline) const {
    std::vector<Measured> values;
    values.reserve(points.size());
    for (const SweepPoint& point : points)
        values.push_back(point.converged()
                             ? MeasureReader(scenario.measures, point.observables, baseline)(formula)
                             : Measured{{}, point.messages.at(0)});
    return values;
}

std::optional<Key> Sweep::welfareNeeds() const {
    for (const SweepPoint& point : points)
        if (point.observables.welfare && point.observables.welfare->unsettledBy)
            return point.observables.welfare->unsettledBy;
    return std::nullopt;
}

std::string Sweep::placeOf(const SweepPoint& point) const {
    return plan.parameter + " = " + formatNumber(point.value) +
           (second ? ", " + second->parameter + " = " + formatNumber(point.secondValue) : "");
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

Sweep runSweep(const Scenario& scenario, const SweepPlan& plan, const std::optional<SweepPlan>& second,
               const SweepOptions& options) {
    checkPlan(scenario, plan);
    if (second) {
        checkPlan(scenario, *second);
        if (resolveParameter(plan.parameter, scenario.parameters) ==
            resolveParameter(second->parameter, scenario.parameters))
            throw InputError("Sweep of " + excerpt(plan.parameter) +
                             " twice: The two parameters must differ.");
        if (const std::int64_t pairs = std::int64_t{plan.count} * second->count;
            pairs > mostSweepValues || pairs * scenario.solver.timeSteps > limits::gridNodes)
            throw InputError("Sweep of " + std::to_string(plan.count) + " × " +
                             std::to_string(second->count) +
                             " values: The limit is 10,000 pairs, and 20 million pairs times time steps.");
    }
    Sweep sweep{withHistoryNamed(scenario), plan, second};
    for (int row = 0; row < plan.count; ++row)
        for (int column = 0; column < (second ? second->count : 1); ++column)
            sweep.points.push_back({plan.value(row), second ? second->value(column) : 0});
    const Scenario market = sweep.scenario.marketAlone();
    solvePoints(
        sweep.points,
        [&](const SweepPoint& point) {
            const Scenario first = withParameter(market, plan.parameter, point.value);
            return second ? withParameter(first, second->parameter, point.secondValue) : first;
        },
        options);
    return sweep;
}

std::vector<SweepPoint> solveAt(const Scenario& scenario, const std::string& parameter,
                                const std::vector<double>& values, const SweepOptions& options) {
    std::vector<SweepPoint> points;
    std::ranges::transform(values, std::back_inserter(points),
                           [](double value) { return SweepPoint{value}; });
    const Scenario market = withHistoryNamed(scenario).marketAlone();
    solvePoints(
        points, [&](const SweepPoint& point) { return withParameter(market, parameter, point.value); },
        options);
    return points;
}

} // namespace mfg

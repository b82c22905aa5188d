#include "core/market/settings_check.h"

#include "core/market/polyline.h"
#include "core/scenario/calendar_time.h"
#include "core/scenario/formula.h"
#include "core/scenario/limits.h"
#include "core/scenario/names.h"

namespace mfg {
namespace {

void checkAtLeast(Key key, int value, int least) {
    if (value < least)
        throw InputError(key, std::to_string(value), "It must be at least " + std::to_string(least) + '.');
}

} // namespace

void checkSettings(const Scenario& scenario) {
    const SolverSettings& solver = scenario.solver;
    if (!(solver.tolerance.value() > 0) || !std::isfinite(solver.tolerance.value()))
        throw InputError(Key::Tolerance, solver.tolerance.text(), "It must be a positive number.");
    if (const std::string& start = scenario.units.start; !start.empty() && !CalendarTime::parse(start))
        throw InputError(Key::CalendarStart, inQuotes(start),
                         R"(It must be a date, a time of day or both, as in "2024-09-16 06:00".)");
    if (const ObservedPrice& observed = scenario.observedPrice)
        Polyline{observed.times.get(), observed.values.get()}.check(Key::ObservedTimes, Key::ObservedValues);
    checkNames(scenario);
    for (int index = 0; const SeriesSpec& series : scenario.series)
        Polyline{series.times.get(), series.values.get()}.check(
            Key::SeriesTimes, Key::SeriesValues, scenario.ownerOf({Key::SeriesTimes, index++}));
    if (scenario.uses(Key::AgentCount) && !scenario.hasCrowd())
        throw InputError(Key::AgentCount, std::to_string(scenario.finiteAgents.count),
                         "Nobody stores in this market, so there is no crowd to draw agents from.");
    checkAtLeast(Key::MaxIterations, solver.maxIterations, 1);
    if (solver.maxIterations > limits::iterations)
        throw InputError(Key::MaxIterations, std::to_string(solver.maxIterations),
                         "The limit is 100,000 iterations.");
}

Grid buildGrid(const Scenario& scenario, int group) {
    const Formula horizon(Key::Horizon, scenario);
    const Formula discount(Key::Discount, scenario);
    const GroupSpec& spec = scenario.group(group);
    const Owner tag{group, spec.name};
    const auto endAt = [&](const std::string& own, const std::string& markets) {
        return (own.empty() ? Formula(Key::Domain, markets, scenario.parameters)
                            : Formula(Key::GroupDomain, own, scenario.parameters, tag))
            .constant();
    };
    const Interval ends{endAt(spec.domainMin, scenario.domainMin), endAt(spec.domainMax, scenario.domainMax)};
    const Key key = spec.domainMin.empty() && spec.domainMax.empty() ? Key::Domain : Key::GroupDomain;
    const Grid grid{{horizon.constant(), scenario.solver.timeSteps, discount.constant()},
                    ends,
                    scenario.solver.spaceSteps};
    constexpr Interval workable{1e-12, 1e15};
    if (!workable.contains(grid.horizon))
        throw horizon.error(grid.horizon <= 0 ? "The horizon must be positive."
                                              : "The horizon must lie between 1e-12 and 1e15.");
    if (std::abs(grid.discount) * grid.horizon > 20)
        throw discount.error("Times the horizon it must lie between -20 and 20, or one end of the horizon "
                             "counts for nothing. It is a rate: 0.05 is 5% in a unit of time.");
    const std::string domain =
        '[' + formatNumber(grid.domain.min) + ", " + formatNumber(grid.domain.max) + ']';
    if (grid.domain.width() <= 0)
        throw InputError(key, domain, "The lower end must be less than the upper end.", {}, tag);
    if (!workable.contains(grid.domain.width()) ||
        grid.domain.width() < 1e-8 * std::abs(grid.domain.centre()))
        throw InputError(key, domain,
                         "The width must lie between 1e-12 and 1e15, and be at least 1e-8 of the ends' size.",
                         {}, tag);
    checkAtLeast(Key::SpaceSteps, grid.spaceSteps, 2);
    checkAtLeast(Key::TimeSteps, grid.timeSteps, 1);
    checkNodeCount(grid, 0);
    return grid;
}

void checkNodeCount(const Grid& grid, double paddingCells) {
    const double nodes = (grid.spaceSteps + 1.0 + paddingCells) * (grid.timeSteps + 1.0);
    if (nodes > static_cast<double>(limits::gridNodes))
        throw oversizedGrid(grid, roughly(nodes / 1e6, 5) + " million nodes" +
                                      (paddingCells > 0 ? ", counting the open boundary's padding" : "") +
                                      "; the limit is 20 million grid nodes.");
}

void checkBranching(const Grid& grid, double steps) {
    if (steps * grid.columns() > static_cast<double>(limits::gridNodes))
        throw InputError(Key::TimeSteps, std::to_string(grid.timeSteps),
                         "The news branches them into " + roughly(steps, 9) +
                             " steps, which with the space steps pass the limit of 20 million grid nodes. "
                             "Use fewer steps or histories.");
}

InputError oversizedGrid(const Grid& grid, const std::string& excess) {
    const bool blameSpace = grid.spaceSteps >= grid.timeSteps;
    return {blameSpace ? Key::SpaceSteps : Key::TimeSteps,
            std::to_string(blameSpace ? grid.spaceSteps : grid.timeSteps),
            "A grid of " + nameOf(grid) + " steps has " + excess};
}

} // namespace mfg

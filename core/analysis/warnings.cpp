#include "core/analysis/warnings.h"

#include "core/analysis/policy_warnings.h"
#include "core/formula/parser.h"
#include "core/formula/tokens.h"
#include "core/market/initial_density.h"
#include "core/scenario/limits.h"

namespace mfg {
namespace {

/// Of the domain: walls that add or take less than this by reflecting noise change little.
constexpr double noticeableReflection = 0.05;

/// Whether the density lives on very few nodes, or looks quite different halfway between them.
bool densityIsUnresolved(const Group& group) {
    constexpr double fewestNodes = 5;
    if (1 / group.initialMass.square().sum() < fewestNodes)
        return true;
    const Grid& grid = group.grid;
    Evaluator density(group.density);
    const auto at = [&](double x) { return densityAt(density, grid.domain, x); };
    double mass = 0;
    double misfit = 0;
    double left = at(grid.x(0));
    for (int i = 0; i < grid.spaceSteps; ++i) {
        const double middle = at(grid.x(i) + grid.dx() / 2);
        const double right = at(grid.x(i + 1));
        mass += middle;
        misfit += std::abs(middle - (left + right) / 2);
        left = right;
    }
    return misfit > 0.1 * mass;
}

/// Whether the supply halfway between the rows is mostly not what they suggest.
bool supplyIsUnresolved(const Market& market) {
    const Series& atRows = market.supply.expected;
    const Eigen::Index count = atRows.size() - 1;
    const StepTree& steps = *market.rowsCutAtEvents;
    SupplyCurve supply = *market.supplyCurve;
    double size = 0;
    double misfit = 0;
    try {
        for (int k = 0; k < steps.size() && steps[k].row < count; ++k) {
            const double place = steps[k].place + 0.47 * steps[k].length;
            const int row = steps[k].row;
            const double between = supply(steps.timeAt(place));
            size += steps[k].length * std::abs(between);
            // Data in steps keep each row's value until the next.
            misfit += steps[k].length *
                      std::min(std::abs(between - std::lerp(atRows[row], atRows[row + 1], place - row)),
                               std::abs(between - atRows[row]));
        }
    } catch (const InputError&) {
        return true;
    }
    return misfit > (market.scenario.supply.form == SupplyForm::Samples ? 0.05 : 0.2) * size;
}

std::string unresolvedSupplyWarning(const Market& market) {
    if (market.stepping == Stepping::OnEvents)
        return "The plots and price.csv cannot resolve the supply, which changes within a time step, so they "
               "miss some of the price's peaks.";
    if (market.scenario.supply.form == SupplyForm::Samples)
        return "The supply's samples are averaged over each time step, which flattens its peaks and the "
               "price's.";
    return "The grid cannot resolve the supply, which changes within a time step.";
}

bool slopeLevelsOff(const Market& market) {
    const auto rise = [&](double from, double to) {
        return market.agents().impact.slope(to * market.agents().typicalRate()) -
               market.agents().impact.slope(from * market.agents().typicalRate());
    };
    return std::min(rise(-20, -10), rise(10, 20)) < 0.01 * rise(-1, 1);
}

void warn(std::vector<Warning>& warnings, std::string text, std::optional<Remedy> remedy = {}) {
    if (std::ranges::count(warnings, text, &Warning::text) == 0)
        warnings.push_back({std::move(text), std::move(remedy)});
}

void warnAboutFrictions(const Solution& solution, std::vector<Warning>& warnings) {
    const Market& market = *solution.log.market;
    for (const Group& group : solution.log.solvedOn().groups) {
        const Summary::OfGroup& found = solution.summary.groups[static_cast<std::size_t>(group.index)];
        const std::string name = market.scenario.group(group.index).label();
        if (found.goneWithout > tolerance::goingWithout && !solution.summary.failed())
            warn(warnings, "The " + name + " go without, or spill, " + roughly(100 * found.goneWithout, 2) +
                               "% of their usage, because noise or the grid's blur takes them to a wall. "
                               "Each unit is fined " +
                               roughly(group.violationPenalty, 2) + '.');
        if (std::abs(found.reflected) > noticeableReflection * group.grid.domain.width())
            warn(warnings, "A wall reflects the noise of the " + name + ", which " +
                               (found.reflected > 0 ? "makes " : "destroys ") +
                               roughly(group.size * std::abs(found.reflected), 3) +
                               " of the good that nobody " + (found.reflected > 0 ? "supplied" : "used") +
                               ". They began with " + roughly(group.size * group.meanHoldings[0], 3) +
                               ". Lower the noise, or open the boundary.");
    }
    if (const std::optional<Interval> open = solution.summary.nonUniqueInterval)
        warn(warnings, "The price is not unique at times between t = " + roughly(open->min, 3) + " and " +
                           roughly(open->max, 3) +
                           ", when every agent rests or is at a limit. It is put in the middle of its range, "
                           "or near its neighbours.");
    if (const auto* added = solution.summary.diagnostic<Regularisation>()) {
        const Group& group = *std::ranges::max_element(market.groups, {}, &Group::regularisation);
        warn(warnings, "With no impact, the price is extrapolated from a slight one. The trades and the "
                       "fields are those with " +
                           roughly(added->share * group.regularisation, 2) + "*a^2/2 added.");
    }
    if (market.postedBeyondBand)
        warn(warnings, "The posted price is cut to the cap or the floor wherever it lies beyond them.");
}

void warnAboutChance(const Solution& solution, std::vector<Warning>& warnings) {
    const Market& market = *solution.log.market;
    if (solution.summary.reason == StopReason::Trained)
        warn(warnings, "The network's training ended with an exploitability of " +
                           roughly(solution.summary.exploitability, 2) + ", which is above the tolerance.");
    if (market.risk && solution.log.last().training)
        warn(warnings, "A network has no value function, so the value is the least cost had this path's "
                       "prices been known.");
    if (market.news.shownHasNoChance)
        warn(warnings, "The history " + excerpt(market.scenario.supply.path) +
                           " has no chance, so the likeliest is shown.");
    const SupplySpec& supply = market.scenario.supply;
    if (supply.form != SupplyForm::Drive && supply.volatility == "0" && market.scenario.uses(Key::Reversion))
        warn(
            warnings, "The reversion has no effect: the supply has neither a drive nor a volatility.",
            Remedy{"Remove the reversion", [](Scenario& s) { s.supply.reversion = SupplySpec{}.reversion; }});
}

void warnAboutNoise(const Market& market, const Group& group, std::vector<Warning>& warnings) {
    const Grid& grid = group.grid;
    const double step = group.noise.sigma * std::sqrt(grid.horizon / market.gridSize.timeSteps);
    // Sharing mass between two nodes adds a variance of about dx²/6 a step.
    if (step * step < grid.dx() * grid.dx() / 2)
        warn(warnings,
             "The noise is too small for the grid, whose own blur adds much to it. Use more space steps.",
             multiplySpaceSteps(market.groupModels.front().grid, 4));
    if (step > grid.domain.width() / 8)
        warn(warnings,
             "The noise is too large for the grid: one step of it crosses much of the "
             "domain. Use more time steps.",
             multiplyTimeSteps(grid, 4));
}

void warnAboutAccuracy(const Solution& solution, const std::optional<Accuracy>& accuracy,
                       std::vector<Warning>& warnings) {
    const Market& market = *solution.log.market;
    if (!accuracy || !market.isSearched() || market.accuracy == 0 || accuracy->estimate <= market.accuracy)
        return;
    const std::string reached = "The price is good to " + asPercentage(accuracy->estimate) + ", not the " +
                                roughly(100 * market.accuracy) + '%';
    const std::string grid = nameOf(solution.log.solvedOn().gridSize) + " steps";
    if (accuracy->heldBack)
        warn(warnings,
             reached + " aimed at. Refining stopped on " + grid +
                 " to keep the wait short; set solver.accuracy to go on.",
             refineFurther());
    else
        warn(warnings, reached + " asked for. Grids finer than " + grid +
                           " are too large, do not clear, or do not help.");
}

void warnAboutIdleSettings(const Market& market, std::vector<Warning>& warnings) {
    const SolverSettings& solver = market.scenario.solver;
    const auto warnOf = [&](const std::string& name, const std::string& reason,
                            std::function<void(Scenario&)> remove) {
        warn(warnings, "The " + name + " has no effect: only the semi-Lagrangian scheme's " + reason + '.',
             Remedy{"Remove the " + name, std::move(remove)});
    };
    if (!market.isSearched() && market.pace.value_or(1) < 1)
        warnOf("pace", "search for a price can be slowed", [](Scenario& s) { s.solver.pace.clear(); });
    if (!market.isSearched() && market.accuracy > 0 && !solver.accuracy.empty())
        warnOf("accuracy", "search for a price refines itself", [](Scenario& s) { s.solver.accuracy = "0"; });
    if (solver.timing == Timing::Centred && !market.centred)
        warnOf("timing", "passes over a known supply can be centred",
               [](Scenario& s) { s.solver.timing = Timing::Automatic; });
}

void warnAboutSpelling(const Scenario& scenario, std::vector<Warning>& warnings) {
    for (const Address address : scenario.addresses()) {
        const std::string* formula = scenario.formula(address);
        if (!formula || formula->find(',') == std::string::npos || !scenario.uses(address.key))
            continue;
        try {
            for (const std::string& remark : parseFormula(*formula, "t").remarks)
                warn(warnings, scenario.pathOf(address) + " = " + inQuotes(*formula) + ": " + remark);
        } catch (const FormulaSyntaxError&) { // A measure has words of its own.
        }
    }
}

std::optional<Remedy> remedyForFailure(const Solution& solution) {
    const SolverSettings& settings = solution.log.market->scenario.solver;
    if (solution.log.market->risk && solution.log.last().training)
        return useNewsForVolatility();
    if (settings.method != Method::SemiLagrangian)
        return useTheScheme();
    if (solution.summary.reason != StopReason::IterationLimit)
        return std::nullopt;
    if (solution.log.market->pace > 1)
        return Remedy{"Use a pace of 1", [](Scenario& scenario) { scenario.solver.pace = "1"; }};
    if (settings.usesPaperUpdate())
        return Remedy{"Use the accelerated update",
                      [](Scenario& scenario) { scenario.solver.update = PriceUpdate::Accelerated; }};
    const int limit =
        std::min(std::max(4 * settings.maxIterations, SolverSettings{}.maxIterations), limits::iterations);
    return Remedy{"Allow " + std::to_string(limit) + " iterations",
                  [limit](Scenario& scenario) { scenario.solver.maxIterations = limit; }};
}

} // namespace

std::vector<Warning> warningsAbout(const Solution& solution, const std::optional<Accuracy>& accuracy) {
    const Market& market = *solution.log.market;
    const Market& working = solution.log.solvedOn();
    const Summary& summary = solution.summary;
    std::vector<Warning> warnings;
    if (summary.failed())
        warn(warnings, adviceOn(solution), remedyForFailure(solution));
    warnAboutSpelling(market.scenario, warnings);
    warnAboutAccuracy(solution, accuracy, warnings);
    if (summary.massOutsideWindow > 1e-3)
        warn(warnings,
             "Up to " + roughly(100 * summary.massOutsideWindow, summary.massOutsideWindow > 0.99 ? 3 : 2) +
                 "% of the agents' mass leaves the window. The price counts them; widen the domain to see "
                 "them.",
             widenTheWindow(solution));
    if (summary.pathsEscape && summary.reason != StopReason::AgentsEscape)
        warn(warnings,
             "An agent starting at the edge of the window would run further than the open boundary can "
             "follow, so the value there is too high. Make the costs grow far from the window, or use "
             "walls.");
    if (solution.fields->standIn)
        warn(warnings,
             "Some agents in the window would trade without limit, so value, density and trading rate come "
             "from the semi-Lagrangian scheme at this price, and have only its accuracy.");
    if (std::ranges::any_of(working.groups,
                            [&](const Group& group) { return group.size > 0 && densityIsUnresolved(group); }))
        warn(warnings,
             "The grid cannot resolve the initial density. Use more space steps or a wider density.",
             multiplySpaceSteps(market.agents().grid, 4));
    if (market.events.tooMany)
        warn(warnings,
             "The market's data change more often than steps can follow, so the price may be worse than its "
             "estimate. Use more time steps.",
             multiplyTimeSteps(market.agents().grid, 4));
    else if (supplyIsUnresolved(market))
        warn(warnings, unresolvedSupplyWarning(market) + " Use more time steps.",
             multiplyTimeSteps(market.agents().grid, 4));
    for (const Group& group : working.groups)
        if (group.noise && group.size > 0)
            warnAboutNoise(working, group, warnings);
    warnAboutFrictions(solution, warnings);
    std::ranges::move(warningsAboutPolicy(solution), std::back_inserter(warnings));
    warnAboutChance(solution, warnings);
    warnAboutIdleSettings(market, warnings);
    return warnings;
}

std::string adviceOn(const Solution& solution) {
    const SolverSettings& settings = solution.log.market->scenario.solver;
    switch (solution.summary.reason) {
    case StopReason::Converged:
    case StopReason::Trained:
    case StopReason::Posted: return "";
    case StopReason::Cancelled: return "The solve was stopped before the market cleared.";
    case StopReason::Infeasible:
    case StopReason::Diverged: return solution.summary.refusal.value().rule();
    case StopReason::AgentsEscape:
        if (solution.log.market->postedPrice)
            return "Not converged: at this price agents run further than the open boundary can follow. Post "
                   "a milder price, or use walls.";
        return "Not converged: agents run further than the open boundary can follow, so this market may have "
               "no equilibrium. Make the holding cost or the terminal cost grow far from the window, or use "
               "walls.";
    case StopReason::ResolutionLimit: {
        const auto& reached = std::get<CrowdResolution>(solution.summary.diagnostics);
        return "Not converged: with " + std::to_string(reached.agents) + " agents and " +
               std::to_string(reached.timeNodes) + " time nodes the price still moves by " +
               roughly(reached.priceChange, 2) +
               " of its size. The costs are not smooth enough for this tolerance; try a larger one, or the "
               "semi-Lagrangian scheme.";
    }
    default: break;
    }
    const std::string outcome = "Not converged after " + std::to_string(solution.log.size()) +
                                (solution.log.size() == 1 ? " iteration" : " iterations") +
                                ": the imbalance is " + roughly(solution.summary.clearingResidual, 2) +
                                " and the exploitability " + roughly(solution.summary.exploitability, 2) +
                                ". ";
    if (solution.log.last().training)
        return outcome +
               (solution.summary.reason == StopReason::Stalled
                    ? "Further training does not help. Try more time steps"
                    : "Allow more iterations") +
               (solution.log.market->risk ? ", or turn the volatility into news."
                                          : ", or use the semi-Lagrangian scheme.");
    if (settings.method == Method::Characteristics && slopeLevelsOff(*solution.log.market))
        return outcome +
               "The market impact's slope levels off, so agents may trade in one jump, which this method "
               "cannot follow. Use the semi-Lagrangian scheme.";
    if (solution.summary.reason == StopReason::Stalled)
        return outcome + "Newton's method makes no more progress; try a larger tolerance, or the "
                         "semi-Lagrangian scheme.";
    if (solution.log.market->pace > 1)
        return outcome + "Each correction goes too far; try a pace of 1.";
    if (settings.usesPaperUpdate())
        return outcome +
               "The paper's simple update crawls or stalls on hard markets; try the accelerated update.";
    if (solution.summary.clearingResidual < 1e-9 * solution.log.market->volume)
        return outcome + "The tolerance is near the limit of rounding in these units; try a larger one.";
    return outcome + "Try more iterations, a larger tolerance or a stronger market impact.";
}

} // namespace mfg

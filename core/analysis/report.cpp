#include "core/analysis/report.h"

#include "core/analysis/accuracy/exact_price.h"
#include "core/analysis/economics/foresight.h"
#include "core/analysis/experiments/random_network.h"
#include "core/analysis/warnings.h"
#include "core/market/cancellation.h"
#include "core/solve/network/network.h"
#include "core/solve/semi_lagrangian/rows.h"

namespace mfg {

namespace {

Report reportOnNetwork(Solution trained, const std::stop_token& stop,
                       const std::optional<Outlook>& before = {}) {
    Report report{std::move(trained)};
    if (!report.solution.fields)
        return report;
    report.outlook = outlookOfNetwork(report.solution, stop, before);
    if (const auto exact = ExactRandomMarket::of(report.solution.log.market, stop))
        report.exactPrice = exact->along(report.market().supply.deviation()).price;
    return report;
}

Report solveUnassessed(const std::shared_ptr<const Market>& market, const SolveOptions& options) {
    if (market->postedPrice)
        return {solve(market, options)};
    if (needsNetwork(market, options.stop)) {
        checkRandomNetworkFits(*market, options.stop);
        return reportOnNetwork(solveBy(searchByNetwork, market, options), options.stop);
    }
    if (const auto exact = ExactRandomMarket::of(market, options.stop)) {
        Outlook outlook = exact->outlook(options.stop);
        return {.solution = exact->solve(options), .outlook = std::move(outlook)};
    }
    std::optional<ClosedForm> exact = ClosedForm::of(*market, options.stop);
    return {solve(market, options), std::move(exact)};
}

bool keepsOffTheWalls(const Solution& solution) {
    if (solution.log.market->news) // The fields show only one history.
        return solution.summary.massOnWalls < 1e-5;
    return std::ranges::all_of(solution.log.market->groups, [&](const Group& group) {
        const Field& density = solution.fields[group.index]->density;
        return group.isOpen() ||
               (density.col(0) + density.col(density.cols() - 1)).maxCoeff() * group.grid.dx() < 1e-4;
    });
}

Branches branchesOf(const Solution& solution, Care care, const std::stop_token& stop) {
    const StepTree& steps = *solution.log.market->steps;
    Branches branches{onAllBranches(solution.log, solution.log.size() - 1, Reading::Answer),
                      Series::Zero(steps.timeline().timeSteps)};
    for (int k = 0; k < steps.size(); ++k)
        if (steps[k].startsRow())
            branches.expectedPrice[steps[k].row] += steps[k].chance * branches.outcome.price[k];
    if (solution.summary.converged())
        branches.foresightPrice = foresightPriceOf(solution, care, stop);
    return branches;
}

Report assessed(Report report, Care care, const std::stop_token& stop) {
    if (report.market().news)
        report.branches = branchesOf(report.solution, care, stop);
    if (report.exact) {
        report.errors = errorsBetween(digestOf(report.solution), report.exact->digest());
        report.exactPrice = report.exact->price();
    } else if (!report.market().plain && !report.market().postedPrice) {
        report.exactPrice =
            keepsOffTheWalls(report.solution) ? exactPriceOf(report.market(), stop) : std::nullopt;
    }
    report.welfare = welfareOf(report.solution);
    report.warnings.clear();
    report.remedy.reset();
    for (const Warning& warning : warningsAbout(report.solution, report.accuracy)) {
        report.warnings.push_back(warning.text);
        if (!report.remedy)
            report.remedy = warning.remedy;
    }
    return report;
}

} // namespace

bool Report::exactHolds() const {
    return exactPrice && keepsOffTheWalls(solution);
}

void checkSolvable(const std::shared_ptr<const Market>& market) {
    if (needsNetwork(market))
        checkRandomNetworkFits(*market);
    else if (!market->risk)
        checkMethodFits(*market);
}

Report solveScenario(const Scenario& scenario, const SolveOptions& options) {
    return solveMarket(std::make_shared<const Market>(buildMarket(scenario, options.stop)), options);
}

Report solveMarket(const std::shared_ptr<const Market>& market, const SolveOptions& options) {
    Report report = solveQuickly(market, options);
    try {
        return report.solution.fields ? completed(report, options.stop) : report;
    } catch (const Cancelled&) {
        return {{report.solution.log, {}, {}}};
    }
}

Report solveQuickly(const std::shared_ptr<const Market>& market, const SolveOptions& options) {
    Report report;
    try {
        report = solveUnassessed(market, options);
        return report.solution.fields ? assessed(report, Care::Quick, options.stop) : report;
    } catch (const Cancelled&) {
        report.solution.log.market = market;
        return {{report.solution.log, {}, {}}};
    }
}

Report completed(Report report, const std::stop_token& stop) {
    std::optional<double> knowing = report.branches ? report.branches->valueOfKnowing : std::nullopt;
    if (!report.accuracy) { // Otherwise it is an answer that was completed along another path.
        knowing = report.branches ? valueOfKnowing(report.solution, stop) : std::nullopt;
        report.accuracy = refine(report.solution, stop);
    }
    report = assessed(std::move(report), Care::Refined, stop);
    if (report.branches)
        report.branches->valueOfKnowing = knowing;
    return report;
}

bool differsOnlyInPath(const Report& report, Scenario scenario) {
    const Scenario& solved = report.market().scenario;
    if (scenario == solved || report.market().postedPrice)
        return false;
    if (report.branches)
        scenario.supply.path = solved.supply.path;
    else if (report.solution.log.last().training && report.outlook)
        scenario.supply.seed = solved.supply.seed;
    return scenario == solved;
}

Report alongAnotherPath(const Report& report, const Scenario& scenario, const std::stop_token& stop) {
    Solution solution =
        alongAnotherPath(report.solution, std::make_shared<const Market>(buildMarket(scenario, stop)), stop);
    if (report.outlook)
        return assessed(reportOnNetwork(std::move(solution), stop, report.outlook), Care::Quick, stop);
    Report other =
        assessed({.solution = std::move(solution), .accuracy = report.accuracy}, Care::Quick, stop);
    if (other.branches && report.branches)
        other.branches->valueOfKnowing = report.branches->valueOfKnowing;
    return other;
}

} // namespace mfg

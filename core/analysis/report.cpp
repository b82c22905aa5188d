#include "core/analysis/report.h"

#include "core/analysis/accuracy/exact_price.h"
#include "core/analysis/economics/foresight.h"
#include "core/analysis/experiments/random_network.h"
#include "core/analysis/plan.h"
#include "core/analysis/warnings.h"
#include "core/market/cancellation.h"
#include "core/market/stopwatch.h"
#include "core/solve/network/network.h"
#include "core/solve/semi_lagrangian/resampler.h"
#include "core/solve/step_means.h"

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
    const Plan plan = Plan::of(market, options.stop);
    switch (plan.kind) {
    case Plan::Kind::Posted: return {solve(market, options)};
    case Plan::Kind::RandomNetwork:
        plan.check(*market, options.stop);
        return reportOnNetwork(solveBy(searchByNetwork, market, options), options.stop);
    case Plan::Kind::ExactRandom: {
        Outlook outlook = plan.exact->outlook(options.stop);
        return {.solution = plan.exact->solve(options), .outlook = std::move(outlook)};
    }
    default: break;
    }
    std::optional<ClosedForm> exact =
        ClosedForm::of(*market, options.stop); // First, so that a cancelled solve keeps its log.
    return {solve(market, options), std::move(exact)};
}

bool keepsOffTheWalls(const Solution& solution) {
    return solution.summary.massOnWalls <
           (solution.log.market->news ? 1e-5 : 1e-4); // One history may be unlikely.
}

Branches branchesOf(const Solution& solution, Care care, const std::stop_token& stop, int& iterations) {
    const StepTree& steps = *solution.log.market->rows;
    Branches branches{Resampler(solution.log.solvedOn(), *solution.log.market, Resampler::Rows::All)
                          .atInstants(*solution.log.last().scheme),
                      Series::Zero(steps.timeline().timeSteps)};
    for (int k = 0; k < steps.size(); ++k)
        if (steps[k].startsRow())
            branches.expectedPrice[steps[k].row] += steps[k].chance * branches.trades.price[k];
    if (solution.summary.converged())
        branches.foresightPrice = foresightPriceOf(solution, care, stop, iterations);
    return branches;
}

Report assessed(Report report, Care care, const std::stop_token& stop) {
    if (report.market().news)
        report.branches = branchesOf(report.solution, care, stop, report.total.iterations);
    if (report.exact) {
        report.errors = errorsBetween(digestOf(report.solution), report.exact->digest());
        report.exactPrice = report.exact->price();
    } else if (report.market().beyondThePaper() && !report.market().postedPrice) {
        report.exactPrice =
            keepsOffTheWalls(report.solution) ? exactPriceOf(report.market(), stop) : std::nullopt;
    }
    report.priceIsStepped = isConstantOverRows(report.solution.log);
    report.sales = {report.market(), report.solution.log.last()};
    report.welfare = welfareOf(report.solution);
    report.observables = observablesOf(report.solution, report.welfare, report.priceIsStepped);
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
    Plan::of(market).check(*market);
}

Report solveScenario(const Scenario& scenario, const SolveOptions& options) {
    return solveMarket(std::make_shared<const Market>(buildMarket(scenario, options.stop)), options);
}

Report solveMarket(const std::shared_ptr<const Market>& market, const SolveOptions& options) {
    Report report = solveQuickly(market, options);
    try {
        return report.solution.fields ? completed(report, options.stop, options.onGrid) : report;
    } catch (const Cancelled&) {
        return {{report.solution.log, {}, {}}};
    }
}

Report solveQuickly(const std::shared_ptr<const Market>& market, const SolveOptions& options) {
    Report report;
    try {
        const Stopwatch watch;
        report = solveUnassessed(market, options);
        if (const std::optional<InputError>& refusal = report.solution.summary.refusal)
            throw InputError(*refusal);
        report.total.iterations = report.solution.log.size();
        Report done = report.solution.fields ? assessed(report, Care::Quick, options.stop) : report;
        done.total.seconds = watch.seconds();
        return done;
    } catch (const Cancelled&) {
        report.solution.log.market = market;
        return {{report.solution.log, {}, {}}};
    }
}

Report completed(Report report, const std::stop_token& stop, const std::function<void(GridSize)>& onGrid) {
    const Stopwatch watch;
    std::optional<double> knowing = report.branches ? report.branches->valueOfKnowing : std::nullopt;
    if (!report.accuracy) { // Otherwise it is an answer that was completed along another path.
        knowing =
            report.branches ? valueOfKnowing(report.solution, stop, report.total.iterations) : std::nullopt;
        report.accuracy = refine(report.solution, {stop, usualBudget, onGrid}, report.total.iterations);
    }
    report = assessed(std::move(report), Care::Refined, stop);
    if (report.branches)
        report.branches->valueOfKnowing = knowing;
    report.total.seconds += watch.seconds();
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
        assessed({.solution = std::move(solution), .accuracy = report.accuracy, .total = report.total},
                 Care::Quick, stop);
    if (other.branches && report.branches)
        other.branches->valueOfKnowing = report.branches->valueOfKnowing;
    return other;
}

} // namespace mfg

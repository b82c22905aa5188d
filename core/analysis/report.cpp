#include "core/analysis/report.h"

#include "core/analysis/warnings.h"

namespace mfg {

namespace {

Report solveUnassessed(const std::shared_ptr<const Market>& market, const SolveOptions& options) {
    if (market->postedPrice)
        return {solve(market, options)};
    if (market->risk) {
        const NewsMarket news(market, *market->risk, options.stop);
        Outlook outlook = news.outlook(options.stop);
        return {.solution = news.solve(options), .outlook = std::move(outlook)};
    }
    std::optional<ClosedForm> exact = ClosedForm::of(*market, options.stop);
    return {solve(market, options), std::move(exact)};
}

} // namespace

void checkSolvable(const std::shared_ptr<const Market>& market) {
    if (market->risk && !market->postedPrice)
        checkRandomSupplyFits(*market);
    else
        checkMethodFits(*market);
}

Report solveScenario(const Scenario& scenario, const SolveOptions& options) {
    return solveMarket(std::make_shared<const Market>(buildMarket(scenario, options.stop)), options);
}

Report solveMarket(const std::shared_ptr<const Market>& market, const SolveOptions& options) {
    Report report = solveUnassessed(market, options);
    const Solution& solution = report.solution;
    if (solution.summary.reason == StopReason::Cancelled)
        return report;
    if (report.exact)
        report.errors = errorsBetween(digestOf(solution), report.exact->digest());
    for (const Warning& warning : warningsAbout(solution)) {
        report.warnings.push_back(warning.text);
        if (!report.remedy)
            report.remedy = warning.remedy;
    }
    return report;
}

} // namespace mfg

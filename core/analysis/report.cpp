#include "core/analysis/report.h"

#include "core/analysis/accuracy/exact_price.h"
#include "core/analysis/warnings.h"
#include "core/market/cancellation.h"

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

bool keepsOffTheWalls(const Solution& solution) {
    return std::ranges::all_of(solution.history.market->groups, [&](const Group& group) {
        const Field& density = solution.fields[group.index]->density;
        return group.isOpen() ||
               (density.col(0) + density.col(density.cols() - 1)).maxCoeff() * group.grid.dx() < 1e-4;
    });
}

Report assessed(Report report) {
    if (report.exact) {
        report.errors = errorsBetween(digestOf(report.solution), report.exact->digest());
        report.exactPrice = report.exact->price();
    } else if (!report.market().plain && !report.market().postedPrice) {
        report.exactPrice = keepsOffTheWalls(report.solution) ? exactPriceOf(report.market()) : std::nullopt;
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
    if (market->risk && !market->postedPrice)
        checkRandomSupplyFits(*market);
    else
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
        return {{report.solution.history, {}, {}}};
    }
}

Report solveQuickly(const std::shared_ptr<const Market>& market, const SolveOptions& options) {
    Report report = solveUnassessed(market, options);
    return report.solution.summary.reason == StopReason::Cancelled ? report : assessed(std::move(report));
}

Report completed(Report report, const std::stop_token& stop) {
    report.accuracy = refine(report.solution, stop);
    return assessed(std::move(report));
}

} // namespace mfg

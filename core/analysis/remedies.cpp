#include "core/analysis/remedies.h"

#include "core/edits/news_edits.h"
#include "core/formula/tokens.h"
#include "core/scenario/limits.h"

namespace mfg {
namespace {

Remedy changeSteps(int SolverSettings::*steps, int present, int factor, const std::string& kind) {
    const auto count = static_cast<int>(std::min(std::int64_t{present} * factor, limits::gridNodes));
    return {"Use " + std::to_string(count) + ' ' + kind + " steps", [=](Scenario& scenario) {
                SolverSettings& solver = scenario.solver;
                if (solver.accuracy.empty() && solver.hasUsualGrid() &&
                    !solver.usesPaperUpdate()) // More steps must not end the refining.
                    solver.accuracy = formatNumber(SolverSettings::usualAccuracy);
                solver.*steps = count;
            }};
}

/// The density formula, changed if need be to stay zero outside the present domain.
std::string densityCutTo(const Scenario& scenario, int group, Interval domain, Interval wider) {
    Evaluator density(Formula({Key::Density, group}, scenario));
    const std::string& text = scenario.group(group).density;
    const Series holdings = Series::LinSpaced(2001, wider.min, wider.max);
    const Series beyond =
        holdings.unaryExpr([&](double x) { return domain.contains(x) ? 0 : density.unchecked(x); });
    if ((beyond == 0).all())
        return text;
    const std::string low = formatNumber(domain.min);
    const std::string high = formatNumber(domain.max);
    const std::string clamped = "min(max(x, " + low + "), " + high + ')';
    std::string kept;
    // Where the formula has no value, zero times it has none either.
    for (const Token& token : tokenize(text))
        kept += (token.text == "x" ? clamped : token.text) + ' ';
    return '(' + (beyond.allFinite() ? text : kept) + ")*(" + low + " <= x <= " + high + ')';
}

} // namespace

Remedy widenTheWindow(const Solution& solution) {
    const Market& market = *solution.log.market;
    const auto massOutside = [&](const std::shared_ptr<const Fields>& own) {
        return market.group(own->group).size * (own->density.sum() - own->window(own->density).sum()) *
               market.group(own->group).grid.dx();
    };
    const Fields& fields = *std::ranges::max(solution.fields, {}, massOutside);
    const int group = fields.group;
    const Grid& grid = market.group(group).grid;
    const Interval old = grid.domain;
    Interval wider = old;
    const Series most = fields.density.colwise().maxCoeff();
    const Series holdings = grid.holdings(fields.padding);
    const double round = std::pow(10, std::floor(std::log10(old.width() / 4)));
    for (Eigen::Index i = 0; i < most.size(); ++i)
        if (const double x = holdings[i]; most[i] * old.width() > 1e-4 && !old.contains(x))
            wider = {std::min(wider.min, roundToDigits(std::floor(x / round) * round, 12)),
                     std::max(wider.max, roundToDigits(std::ceil(x / round) * round, 12))};
    return {"Widen the domain",
            [=, density = densityCutTo(market.scenario, group, old, wider)](Scenario& scenario) {
                GroupSpec& spec = scenario.group(group);
                spec.density = density;
                if (wider.min < old.min)
                    (scenario.hasNamedGroups() ? spec.domainMin : scenario.domainMin) =
                        formatNumber(wider.min);
                if (wider.max > old.max)
                    (scenario.hasNamedGroups() ? spec.domainMax : scenario.domainMax) =
                        formatNumber(wider.max);
            }};
}

Remedy multiplySpaceSteps(const Grid& grid, int factor) {
    return changeSteps(&SolverSettings::spaceSteps, grid.spaceSteps, factor, "space");
}

Remedy multiplyTimeSteps(const Grid& grid, int factor) {
    return changeSteps(&SolverSettings::timeSteps, grid.timeSteps, factor, "time");
}

Remedy useNewsForVolatility() {
    return {"Turn the volatility into news", turnVolatilityIntoNews};
}

Remedy refineFurther() {
    return {"Refine further", [](Scenario& scenario) {
                scenario.solver.accuracy = formatNumber(SolverSettings::usualAccuracy);
            }};
}

Remedy useTheScheme() {
    return {"Use the semi-Lagrangian scheme",
            [](Scenario& scenario) { scenario.solver.method = Method::SemiLagrangian; }};
}

} // namespace mfg

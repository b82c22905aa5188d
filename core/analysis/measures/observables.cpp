#include "core/analysis/measures/observables.h"

#include "core/analysis/economics/sales.h"
#include "core/solve/step_means.h"

#include <algorithm>
#include <cmath>

namespace mfg {
namespace {

double betweenRows(const Series& values, const Timeline& timeline, double time, bool inSteps) {
    const double place = time / timeline.dt();
    const int row = std::clamp(static_cast<int>(place + 1e-9), 0, timeline.timeSteps - 1);
    return inSteps ? values[row] : std::lerp(values[row], values[row + 1], place - row);
}

std::vector<Observables::Turnover> turnoversOf(const Market& market, const Trades& trades,
                                               const Series& weights) {
    std::vector<Observables::Turnover> all;
    const auto add = [&](PartyId party, const Series& sales) {
        all.push_back({party, (weights * (0 - sales).max(0)).sum(), (weights * sales.max(0)).sum()});
    };
    for (const Group& group : market.groups)
        add({PartyKind::Group, group.index}, -group.size * trades.demandOf(group.index));
    const std::vector<Party>& parties = market.outside.parties;
    Eigen::ArrayXXd sales(weights.size(), std::ssize(parties));
    for (int k = 0; !parties.empty() && k < weights.size(); ++k) {
        const double price = trades.price[k];
        const double response = responseWithin(
            market.outside.band, price, market.offers.responseOn(k).quantitiesAt(price), trades.outside[k]);
        sales.row(k) = market.offers.salesOn(k, price, response).head(sales.cols());
    }
    for (Eigen::Index n = 0; const Party& party : parties)
        add(party.id, sales.col(n++));
    return all;
}

std::vector<Observables::Turnover> turnoversOf(const SchemeSolution& solution) {
    const StepTree& steps = *solution.market().steps;
    std::vector<Observables::Turnover> all = turnoversOf(
        solution.market(), solution.trades, Series::NullaryExpr(steps.size(), [&](Eigen::Index k) {
            return steps[static_cast<int>(k)].chance * steps.dtOf(static_cast<int>(k));
        }));
    if (!solution.coarser)
        return all;
    // The trades are those with an added impact, so they are extrapolated as the price was.
    for (std::size_t n = 0; const Observables::Turnover& coarser : turnoversOf(*solution.coarser)) {
        all[n].bought = std::max(2 * all[n].bought - coarser.bought, 0.0);
        all[n].sold = std::max(2 * all[n].sold - coarser.sold, 0.0);
        ++n;
    }
    return all;
}

Series meanHoldingsOf(const Fields& fields, const Grid& grid) {
    const Eigen::VectorXd holdings =
        Eigen::VectorXd::LinSpaced(fields.density.cols(), grid.domain.min - fields.padding.left * grid.dx(),
                                   grid.domain.max + fields.padding.right * grid.dx());
    return (fields.density.matrix() * holdings).array() / fields.density.rowwise().sum();
}

} // namespace

double Observables::priceAt(double time) const {
    const int row = std::clamp(static_cast<int>(time / timeline.dt() + 1e-9), 0, timeline.timeSteps - 1);
    const double hair = 1e-9 * timeline.dt();
    for (const double jump : jumps)
        if (jump > timeline.t(row) + hair && jump < timeline.t(row + 1) + hair)
            return price[time < jump - hair ? row : row + 1];
    return betweenRows(price, timeline, time, priceIsStepped);
}

double Observables::holdingsAt(int group, double time) const {
    return betweenRows(meanHoldings.at(static_cast<std::size_t>(group)), timeline, time, false);
}

Observables observablesOf(const Solution& solution, const std::optional<Welfare>& welfare,
                          bool priceIsStepped) {
    const IterationLog& log = solution.log;
    const Market& market = *log.market;
    if (solution.summary.failed())
        return {market.scenario, "The solve did not converge."};

    const Series& rows = log.last().price;
    const Series means = stepMeansOf(log).price;
    const Eigen::Index last = rows.size() - 1;
    Observables found{.scenario = market.scenario,
                      .failure = {},
                      .timeline = market.timeline,
                      .price = Series(last + 2),
                      .priceIsStepped = priceIsStepped,
                      .meanPrice = means.mean(),
                      .welfare = welfare,
                      .whyNoWelfare = whyNoWelfare(market).value_or("")};
    std::ranges::transform(market.news.forks, std::back_inserter(found.jumps), &Fork::time);
    for (const TimeCut& cut : market.events.cuts)
        if (cut.join == Join::Jump)
            found.jumps.push_back(cut.place * market.timeline.dt());
    // No row lies at the horizon. The price goes on as it went, unless the last step's mean shows that it did
    // not: a jump must not be extrapolated.
    const double before = last > 0 ? rows[last] - rows[last - 1] : 0;
    const double within = 2 * (means[last] - rows[last]);
    const double rise = priceIsStepped || before * within <= 0    ? 0
                        : std::abs(within) < 2 * std::abs(before) ? within
                                                                  : before;
    found.price << rows, std::clamp(rows[last] + rise, market.outside.band.min, market.outside.band.max);

    for (int group = 0; market.scenario.hasCrowd() && group < market.groupCount(); ++group)
        found.meanHoldings.push_back(meanHoldingsOf(*solution.fields[group], market.group(group).grid));
    if (log.last().scheme && !market.risk)
        found.turnovers = turnoversOf(*log.last().scheme);
    else if (!market.risk)
        found.turnovers = turnoversOf(
            market, log.last(),
            weightsOfInstants(Series::Constant(rows.size(), market.timeline.dt()), market.timeline));
    return found;
}

} // namespace mfg

#include "core/solve/semi_lagrangian/rows.h"

#include "core/market/cancellation.h"
#include "core/solve/semi_lagrangian/row_quotes.h"

#include <numeric>

namespace mfg {
namespace {

template <class Values>
double between(const Values& values, double place) {
    const auto last = static_cast<int>(values.size() - 1);
    place = std::clamp(place, 0.0, 1.0 * last);
    const auto below = static_cast<int>(place);
    return values[below] + (place - below) * (values[std::min(below + 1, last)] - values[below]);
}

/// The nodes of a fine row that lie on a coarser grid.
struct Coarsening {
    int factor;
    int first;
    int count;

    Series pick(const Series& fine) const { return fine(Eigen::seqN(first, count, factor)); }

    /// Shares each fine node between the two coarse ones beside it, as the forward pass would.
    Series gather(const Series& fine) const {
        if (factor == 1)
            return fine;
        Series coarse = Series::Zero(count);
        for (Eigen::Index i = 0; i < fine.size(); ++i) {
            const double place = std::clamp(static_cast<double>(i - first) / factor, 0.0, count - 1.0);
            const int below = std::min(static_cast<int>(place), count - 2);
            coarse[below] += (below + 1 - place) * fine[i];
            coarse[below + 1] += (place - below) * fine[i];
        }
        return coarse / factor;
    }
};

/// An agent's rate as one step ends and the next begins. `later` is the weight of the next.
Series ratesBetween(const Series& before, const Series& after, double later, const TradeConstraints& terms,
                    double cellsPerRate) {
    if (later == 1)
        return after;
    const Series cells = cellsPerRate * (terms.efficiency * before.max(0) +
                                         1 / terms.efficiency * before.min(0) - terms.usage);
    return Series::NullaryExpr(after.size(), [&](Eigen::Index i) {
        const double arriving = between(before, static_cast<double>(i) - cells[i]);
        return arriving + later * (after[i] - arriving);
    });
}

/// Whoever rests, at a wall or a kink, goes on resting, and whoever is at a limit stays there, if the others
/// suffice.
void shiftToMeet(Series& rates, const Series& mass, double demand, const TradeConstraints& terms,
                 double typicalRate) {
    const double hair = 1e-9 * typicalRate;
    const bool limited = std::isfinite(std::min(terms.maxBuy, terms.maxSell));
    rates = rates.max(-terms.maxSell).min(terms.maxBuy);
    for (int round = 0; round < (limited ? 30 : 1); ++round) {
        const double missing = demand - (rates * mass).sum();
        if (round > 0 && std::abs(missing) <= 1e-4 * hair)
            return;
        const Series able =
            (missing > 0 ? Series(terms.maxBuy - rates) : Series(rates + terms.maxSell)).min(hair) / hair;
        Series moving = able * (rates.abs() > hair).cast<double>();
        if ((moving * mass).sum() < 0.01)
            moving = able;
        if (const double share = (moving * mass).sum(); share > 0)
            rates = (rates + moving * missing / share).max(-terms.maxSell).min(terms.maxBuy);
    }
}

/// Where between two steps' demands a row's lies, if they differ enough to tell.
double placeOfDemand(double demand, double before, double after, double typicalRate) {
    return std::abs(after - before) < 0.02 * typicalRate
               ? 0.5
               : std::clamp((demand - before) / (after - before), 0.0, 1.0);
}

Outcome bestOf(const Iteration& iteration) {
    return {iteration.price, iteration.demand, iteration.trades};
}

Outcome trialOf(const Iteration& iteration) {
    return {iteration.trialPrice, iteration.trialDemand, iteration.trialTrades};
}

std::vector<int> allStepsOf(const Market& market) {
    std::vector<int> steps(static_cast<std::size_t>(market.steps->size()));
    std::iota(steps.begin(), steps.end(), 0);
    return steps;
}

void showPlainOnRows(Iteration& shown, const RowMap& map, const Market& working, const Market& market) {
    for (Series* price : {&shown.trialPrice, &shown.price})
        *price = market.postedPrice ? *market.postedPrice : map.follow(*price);
    // Reading off the gap, and not the demand itself, opens none.
    for (Series* demand : {&shown.trialDemand, &shown.demand})
        *demand = market.postedPrice ? map.follow(*demand)
                                     : market.supply.total + map.blend(*demand - working.supply.onSteps);
}

void showTradesOnRows(Iteration& shown, bool isAnswer, const Market& working, const Market& market) {
    const std::vector<int> rows = market.steps->rowsOf(market.news.shown);
    const Outcome best = (isAnswer ? clearedOnRows : blendedOnRows)(working, bestOf(shown), market, rows);
    const Outcome trial = market.postedPrice ? best : blendedOnRows(working, trialOf(shown), market, rows);
    std::tie(shown.price, shown.demand, shown.trades) = std::tie(best.price, best.demand, best.trades);
    std::tie(shown.trialPrice, shown.trialDemand, shown.trialTrades) =
        std::tie(trial.price, trial.demand, trial.trades);
}

} // namespace

Series priceOnRows(const IterationLog& working, const Market& shown) {
    return shown.plain
               ? rowMapBetween(*working.market, shown).follow(working.last().price)
               : clearedOnRows(*working.market, bestOf(working.last()), shown, allStepsOf(shown)).price;
}

Outcome onAllBranches(const IterationLog& log, int iteration, Reading reading) {
    const IterationLog& working = log.scheme();
    return (reading == Reading::Answer ? clearedOnRows : blendedOnRows)(
        *working.market, (reading == Reading::Trial ? trialOf : bestOf)(working[iteration]), *log.market,
        allStepsOf(*log.market));
}

RowMap rowMapBetween(const Market& working, const Market& shown) {
    const Group& agents = shown.agents();
    const auto slope = [&](double rate) { return agents.impact.slope(rate); };
    RowMap::Guide guide;
    if (shown.postedPrice) {
        const double curvature =
            (slope(agents.typicalRate) - slope(-agents.typicalRate)) / (2 * agents.typicalRate);
        guide = {-working.postedOnSteps / curvature, -*shown.postedPrice / curvature};
    } else {
        guide = {-working.supply.onSteps.unaryExpr(slope), -shown.supply.total.unaryExpr(slope)};
    }
    return {working.timeline, working.agents().centred, shown.timeline, std::move(guide)};
}

void showOnRows(IterationLog& log, const IterationLog& working, Stage stage) {
    const Market& market = *log.market;
    const auto map = market.plain ? std::optional(rowMapBetween(*working.market, market)) : std::nullopt;
    if (stage == Stage::Finished && log.size() == working.size())
        log.iterations.pop_back();
    for (int n = log.size(); n < working.size(); ++n) {
        auto shown = std::make_shared<Iteration>(working[n]);
        if (map)
            showPlainOnRows(*shown, *map, *working.market, market);
        else
            showTradesOnRows(*shown, stage == Stage::Finished && n + 1 == working.size(), *working.market,
                             market);
        shown->clearingResidual = std::max(market.postedPrice ? 0 : shown->clearingResidual,
                                           maxNorm(shown->demand - shown->supply(market.supply.total)));
        log.iterations.push_back(std::move(shown));
    }
    log.working = std::make_shared<const IterationLog>(working);
}

// Each row is written over one that has been read already, so a large grid needs no second set of fields.
Fields fieldsOnRows(const IterationLog& log, Fields fields, const Series& demand,
                    const std::stop_token& stop) {
    if (!log.working)
        return fields;
    const Group& fine = log.working->market->group(fields.group);
    const Group& group = log.market->group(fields.group);
    const Grid& grid = group.grid;
    const SampledCosts& costs = *log.working->costs(fields.group);
    const auto map =
        log.market->plain ? std::optional(rowMapBetween(*log.working->market, *log.market)) : std::nullopt;
    const int inTime = fine.grid.timeSteps / grid.timeSteps;
    const int inSpace = fine.grid.spaceSteps / grid.spaceSteps;
    const Padding padding{fields.padding.left / inSpace, fields.padding.right / inSpace};
    const Coarsening nodes{inSpace, fields.padding.left % inSpace, grid.columns(padding)};
    const auto ownPart = [&](const auto& row) -> Series {
        return row.segment(costs.padding.left - fields.padding.left, fields.value.cols());
    };

    const StepTree& steps = *fine.steps;
    std::vector<int> path = steps.rowsOf(log.market->news.shown);
    path.push_back(steps.endOf(log.market->news.shown));

    Series before = fields.control.row(path.front());
    double demandBefore = 0;
    for (int row = 0; row <= grid.timeSteps; ++row) {
        throwIfStopped(stop);
        const int step = path[static_cast<std::size_t>(row) * static_cast<std::size_t>(inTime)];
        const Series fineDensity = fields.density.row(step);
        const Series density = nodes.gather(fineDensity);
        fields.density.row(row).head(nodes.count) = density;
        if (row == grid.timeSteps) {
            fields.value.row(row).head(nodes.count) = nodes.pick(ownPart(costs.terminal));
            break;
        }
        fields.value.row(row).head(nodes.count) =
            nodes.pick(fields.value.row(step).transpose() -
                       (fine.centred ? fine.grid.dt() * steps.lengthBefore(step) / 2 : 0) *
                           ownPart(costs.potentialAt(row * inTime)));

        const Series after = fields.control.row(step);
        double later = map ? std::clamp(map->placeOf(row) - step + 1, 0.0, 1.0) : 1;
        if (!map && fine.centred && row > 0 && steps[steps[step].parent].known == steps[step].known)
            later = placeOfDemand(demand[row], demandBefore, (after * fineDensity).sum() * fine.grid.dx(),
                                  fine.typicalRate);
        const int previous = std::max(steps[step].parent, 0);
        const Series fineRates = ratesBetween(before, after, later, fine.constraintsOn(previous),
                                              steps[previous].length * fine.grid.dt() / fine.grid.dx());
        const int last =
            steps[path[static_cast<std::size_t>(row + 1) * static_cast<std::size_t>(inTime)]].parent;
        if (!map)
            demandBefore = (last == step ? (after * fineDensity).sum()
                                         : (fields.control.row(last) * fields.density.row(last)).sum()) *
                           fine.grid.dx();
        before = fields.control.row(last);
        Series rates = nodes.pick(fineRates);
        if (const double nobody = 1e-6 / grid.domain.width(); inSpace > 1)
            rates = (nodes.gather(fineRates * fineDensity) + nobody * rates) / (density + nobody);
        shiftToMeet(rates, density * grid.dx(), demand[row], group.frictions.at(row), fine.typicalRate);
        fields.control.row(row).head(nodes.count) = rates;
    }
    fields.padding = padding;
    fields.value.conservativeResize(grid.timeSteps + 1, nodes.count);
    fields.density.conservativeResize(grid.timeSteps + 1, nodes.count);
    fields.control.conservativeResize(grid.timeSteps, nodes.count);
    return fields;
}

} // namespace mfg

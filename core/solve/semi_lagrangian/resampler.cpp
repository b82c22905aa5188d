#include "core/solve/semi_lagrangian/resampler.h"

#include <numeric>

namespace mfg {
namespace {

/// A second difference of the price above this share of its range is a turn, …
constexpr double sharpTurn = 0.1;
/// … and within one step, a bend above this share makes the mean price differ from that for the mean supply.
constexpr double noticeableBend = 1e-2;

/// Where a step's values belong.
double anchorOf(const Step& step, bool centred) {
    return step.place + (centred ? step.length / 2 : 0);
}

/// The next step in a direction, or the same one if a jump or news is in the way.
int beside(const StepTree& steps, Branch branch, int step, int direction) {
    const int later = std::max(step, step + direction);
    return later > branch.first && later < branch.end && steps[later].join == Join::Continuous
               ? step + direction
               : step;
}

/// The mean of the price over a step, as its supply changes evenly by `change` and marginal values stay.
double meanPriceOver(const SchemeSolution& solution, int step, double change, Interval stuckWithin,
                     SpotMarket& spot) {
    constexpr int parts = 16;
    const Market& market = solution.market();
    std::vector<StepDemand> demands;
    for (const Group& group : market.groups)
        demands.emplace_back(solution, group, step, group.constraintsOn(step));
    const InstantMarket instant(market, std::move(demands), solution.trades.price[step], stuckWithin);
    const double supply = solution.trades.demand[step] - solution.trades.outside[step];
    const Interval span = market.steps->spanOf(step);
    const auto priceAt = [&](double share) {
        return instant.priceFor((*market.steps)[step].at(span.centre() + share * span.width()),
                                supply + share * change, spot);
    };
    constexpr double outermost = 0.5 - 0.5 / parts;
    const double bend = priceAt(-outermost) - 2 * solution.trades.price[step] + priceAt(outermost);
    if (std::abs(bend) < noticeableBend * stuckWithin.width())
        return solution.trades.price[step];
    double sum = 0;
    for (int part = 0; part < parts; ++part)
        sum += priceAt((part + 0.5) / parts - 0.5);
    return std::clamp(sum / parts, stuckWithin.min, stuckWithin.max);
}

} // namespace

Resampler::Resampler(const Market& scheme, const Model& shown, Rows rows) : scheme_(scheme), shown_(shown) {
    std::vector<int> wanted = shown.rows->rowsOf(shown.news.shown);
    if (rows == Rows::All) {
        wanted.resize(static_cast<std::size_t>(shown.rows->size()));
        std::iota(wanted.begin(), wanted.end(), 0);
    }
    for (const int row : wanted)
        stencils_.push_back(stencilFor(row));
}

Resampler::Stencil Resampler::stencilFor(int row) const {
    const StepTree& steps = *scheme_.steps;
    const double place = (*shown_.rows)[row].place;
    const Branch branch = steps.branchLike((*shown_.rows)[row]);
    int near = steps.stepAt(branch, place);
    if (steps[near].place == place && steps[near].join == Join::JumpAfter && near > branch.first)
        --near;
    const auto anchor = [&](int step) { return anchorOf(steps[step], scheme_.centred); };
    int direction = place < anchor(near) ? -1 : 1;
    if (beside(steps, branch, near, direction) == near)
        direction = -direction;
    const int far = beside(steps, branch, near, direction);
    return {row, near, far, beside(steps, branch, far, direction),
            far == near ? 0 : std::max((place - anchor(near)) / (anchor(far) - anchor(near)), -1.0)};
}

InstantMarket Resampler::marketAt(const Stencil& stencil, const SchemeSolution& solution,
                                  const Series& imbalances) const {
    const double price = stencil.of(solution.trades.price);
    const auto demandOf = [&](const Group& group) {
        const auto on = [&](int step) {
            StepDemand demand(solution, group, step, group.constraintsAt((*shown_.rows)[stencil.row].row));
            demand.add(group.share *
                       (stencil.of(imbalances) - imbalances[step])); // What the search left is no trend.
            return demand;
        };
        const StepDemand near = on(stencil.near);
        if (stencil.weight == 0)
            return near;
        const StepDemand far = on(stencil.far);
        // A trend is carried on only if the next step bears it out. Limits would hide it, so it is judged on
        // straight lines.
        const auto level = [&](int step) {
            return solution.trades.demandOf(group.index)[step] +
                   (1 - on(step).stuck()) * (solution.trades.price[step] - price) / group.curvature;
        };
        if (stencil.weight < 0 && stencil.farther != stencil.far &&
            std::abs(level(stencil.near) - level(stencil.far)) >
                2 * std::abs(level(stencil.far) - level(stencil.farther)) + group.negligibleRate())
            return near;
        return near.toward(far, stencil.weight).value_or(near);
    };
    std::vector<StepDemand> demands;
    std::ranges::transform(solution.market().groups, std::back_inserter(demands), demandOf);
    const auto [low, high] =
        std::minmax(solution.trades.price[stencil.near], solution.trades.price[stencil.far]);
    return {solution.market(), std::move(demands), price, {2 * low - high, 2 * high - low}};
}

// Where a station starts or storage runs out between two steps, the row is like one of them and unlike their
// mean. The one that has to move less to meet the row's own data is the one.
Resampler::Stencil Resampler::towardItsRegime(Stencil stencil, const SchemeSolution& solution,
                                              const Series& imbalances, SpotMarket& spot) const {
    const Trades& trades = solution.trades;
    const auto distance = [&](int step, double price, const auto& rateOf) { // As a change in price.
        double sum = std::abs(price - trades.price[step]);
        for (const Group& group : solution.market().groups)
            sum += group.size * group.share * group.curvature *
                   std::abs(rateOf(group) - trades.demandOf(group.index)[step]);
        return sum;
    };
    const auto between = [&](int step, int other) {
        return distance(step, trades.price[other],
                        [&](const Group& group) { return trades.demandOf(group.index)[other]; });
    };
    const auto mostAgentsSwitch = [&](const Group& group) {
        return std::abs(solution.ratesOn(group.index, stencil.near).interior -
                        solution.ratesOn(group.index, stencil.far).interior) > 0.5;
    };
    if (stencil.weight <= 0 ||
        (!shown_.outside && std::ranges::none_of(solution.market().groups, mostAgentsSwitch)))
        return stencil;
    const Step& row = (*shown_.rows)[stencil.row];
    const int behind =
        beside(*scheme_.steps, scheme_.steps->branchLike(row), stencil.near, stencil.near - stencil.far);
    const double change = between(stencil.near, stencil.far);
    const double usual =
        std::min(behind == stencil.near ? change : between(behind, stencil.near),
                 stencil.farther == stencil.far ? change : between(stencil.far, stencil.farther));
    if (change <= tolerance::jumpOverTrend * usual + tolerance::atRest * shown_.priceLevel)
        return stencil;
    const auto doubtOf = [&](int step) {
        const InstantMarket own = marketAt({stencil.row, step, step, step, 0}, solution, imbalances);
        const double price = own.priceFor(row.at(shown_.timeline.t(row.row)),
                                          shown_.supply.atStarts[stencil.row] + imbalances[step], spot);
        const double moved =
            distance(step, price, [&](const Group& group) { return own.rateAt(group, price); });
        return std::pow(std::max({moved, 2 * usual, 1e-3 * change}) / change, 4);
    };
    const double near = (1 - stencil.weight) / doubtOf(stencil.near);
    const double far = stencil.weight / doubtOf(stencil.far);
    stencil.weight = far / (near + far);
    return stencil;
}

double Resampler::weightOfLaterStep(int row) const {
    const Stencil& stencil = stencils_[static_cast<std::size_t>(row)];
    if ((*scheme_.steps)[stencil.near].place < (*shown_.rows)[stencil.row].place)
        return 0;
    return stencil.far < stencil.near ? 1 - stencil.weight : 1;
}

Trades Resampler::interpolated(const Trades& onSteps) const {
    const auto read = [&](const Series& values) {
        Series atRows(std::ssize(stencils_));
        std::ranges::transform(stencils_, atRows.begin(),
                               [&](const Stencil& stencil) { return stencil.of(values); });
        return atRows;
    };
    Series missed = -read(scheme_.supplyOnSteps);
    for (Eigen::Index n = 0; const Stencil& stencil : stencils_)
        missed[n++] += shown_.supply.atStarts[stencil.row];
    Series price(missed.size());
    std::ranges::transform(stencils_, price.begin(),
                           [&](const Stencil& stencil) { return stencil.withTrend(onSteps.price); });
    Trades trades{shown_.outside.withinBand(price), read(onSteps.demand) + missed, read(onSteps.outside), {}};
    for (const GroupModel& group : shown_.groupModels)
        trades.groups.emplace_back(read(onSteps.demandOf(group.index)) + group.share * missed);
    return trades;
}

Trades Resampler::atInstants(const SchemeSolution& solution) const {
    Trades trades = interpolated(solution.trades);
    const Series imbalances =
        shown_.postedPrice ? Series::Zero(solution.trades.price.size()) : solution.imbalance();
    SpotMarket spot(shown_);
    for (Eigen::Index n = 0; n < trades.price.size(); ++n) {
        Stencil stencil = stencils_[static_cast<std::size_t>(n)];
        const Step& step = (*shown_.rows)[stencil.row];
        if (!step.startsRow())
            continue;
        if (!shown_.postedPrice)
            stencil = towardItsRegime(stencil, solution, imbalances, spot);
        const InstantMarket row = marketAt(stencil, solution, imbalances);
        const Instant time = shown_.rows->startOf(stencil.row);
        const double supply = shown_.supply.atStarts[stencil.row] + stencil.of(imbalances);
        const double price = trades.price[n] =
            shown_.postedPrice ? (*shown_.postedPrice)[step.row] : row.priceFor(time, supply, spot);
        const Interval offered = spot.offeredAt(time, price);
        trades.demand[n] = row.demandAt(price);
        trades.outside[n] = std::clamp(trades.demand[n] - supply, offered.min, offered.max);
        for (const Group& group : solution.market().groups)
            trades.groups[static_cast<std::size_t>(group.index)][n] = row.rateAt(group, price);
    }
    return trades;
}

Series Resampler::clearingPrice(const SchemeSolution& solution) const {
    Series price = atInstants(solution).price;
    const Series none = Series::Zero(solution.trades.price.size());
    SpotMarket spot(shown_);
    for (Eigen::Index n = 0; const Stencil& stencil : stencils_) {
        InstantMarket row = marketAt(stencil, solution, none);
        row.loosen(price[n]);
        price[n++] =
            row.priceFor(shown_.rows->startOf(stencil.row), shown_.supply.atStarts[stencil.row], spot);
    }
    return price;
}

StepPrice meanPriceOf(const SchemeSolution& solution) {
    const Market& market = solution.market();
    const StepTree& steps = *market.steps;
    const Series& price = solution.trades.price;
    StepPrice means = solution.stepPrice();
    if (!market.centred || market.postedPrice)
        return means;
    SpotMarket spot(market);
    for (const Branch& branch : steps.branches()) {
        for (int k = branch.first; k < branch.end; ++k) {
            const int before = beside(steps, branch, k, -1);
            const int after = beside(steps, branch, k, 1);
            const auto [low, high] = std::minmax({price[before], price[k], price[after]});
            if (std::abs(price[before] - 2 * price[k] + price[after]) <=
                sharpTurn * (high - low) + tolerance::atRest * std::abs(price[k]))
                continue;
            const double slope = (market.supplyOnSteps[after] - market.supplyOnSteps[before]) /
                                 (anchorOf(steps[after], true) - anchorOf(steps[before], true));
            means.price[k] = meanPriceOver(solution, k, slope * steps[k].length, {low, high}, spot);
        }
    }
    return means;
}

Series meansOnSteps(const StepPrice& known, const StepTree& steps) {
    const StepTree& from = *known.steps;
    return Series::NullaryExpr(steps.size(), [&](Eigen::Index n) {
        const Step& step = steps[static_cast<int>(n)];
        const Branch branch = from.branchLike(step);
        double sum = 0;
        for (int k = from.stepAt(branch, step.place); k < branch.end && from[k].place < step.end(); ++k)
            sum +=
                (std::min(from[k].end(), step.end()) - std::max(from[k].place, step.place)) * known.price[k];
        return sum / step.length;
    });
}

Series onOtherSteps(const StepPrice& known, const StepTree& steps, bool centred) {
    const StepTree& from = *known.steps;
    if (from.newsCount() > 0 &&
        (from.pathCount() != steps.pathCount() || from.newsCount() != steps.newsCount()))
        return onOtherSteps(
            {from.expectedOnRows(known.price), std::make_shared<const StepTree>(from.timeline())}, steps,
            centred);
    return Series::NullaryExpr(steps.size(), [&](Eigen::Index k) {
        const Step& step = steps[static_cast<int>(k)];
        const double place = anchorOf(step, centred) * from.timeline().timeSteps / steps.timeline().timeSteps;
        const Branch branch = from.branchLike(step);
        const int near = from.stepAt(branch, place);
        const double beyond = place - anchorOf(from[near], centred);
        const int far = std::clamp(near + (beyond < 0 ? -1 : 1), branch.first, branch.end - 1);
        if (far == near || from[std::max(near, far)].join != Join::Continuous)
            return known.price[near];
        return std::lerp(known.price[near], known.price[far],
                         beyond / (anchorOf(from[far], centred) - anchorOf(from[near], centred)));
    });
}

} // namespace mfg

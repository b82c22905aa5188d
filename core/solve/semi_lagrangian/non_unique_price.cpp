#include "core/solve/semi_lagrangian/non_unique_price.h"

#include "core/solve/semi_lagrangian/replay.h"

namespace mfg {
namespace {

/// The value that is expected after a step.
Series valueAfter(const StepTree& steps, const Fields& fields, int step) {
    if (!steps[step].forks)
        return fields.value.row(steps[step].isLast ? steps.endOf(steps[step].path) : step + 1);
    Series mean = Series::Zero(fields.value.cols());
    for (const Branch& branch : steps.branches())
        if (steps[branch.first].parent == step)
            mean +=
                steps[branch.first].chance / steps[step].chance * fields.value.row(branch.first).transpose();
    return mean;
}

/// Narrows a step's prices to those at which no agent of a group would trade otherwise, given what follows.
/// With `onlyBuyers` it only keeps them from buying.
void narrowBy(const Group& group, const Fields& fields, int step, bool onlyBuyers, Interval& prices) {
    const Grid& grid = group.grid;

    const Series next = valueAfter(*group.steps, fields, step);
    const double fading = grid.discountOver(group.steps->dtOf(step) / (group.centred ? 2 : 1)) *
                          group.keptTimeOf(step) / group.steps->dtOf(step);
    for (Eigen::Index i = 0; i < next.size(); ++i) {
        if (fields.density(step, i) * grid.dx() < 100 * tolerance::emptyNode)
            continue;
        const TradeCost cost{group.impact,
                             group.constraintsOn(step).at(grid.x(static_cast<int>(i) - fields.padding.left))};
        for (const double side : {-1.0, 1.0}) {
            const double rate = fields.control(step, i) + side * group.negligibleRate();
            const double place =
                static_cast<double>(i) + cost.constraints.inflowAt(rate) / group.ratePerCell(step);
            if ((onlyBuyers && (side < 0 || rate < 0)) || cost.constraints.allowed(rate) != rate ||
                place < 0 || place >= static_cast<double>(next.size() - 1))
                continue;
            const auto cell = static_cast<Eigen::Index>(place);
            const double turning = cost.priceFor(rate, fading * (next[cell] - next[cell + 1]) / grid.dx());
            prices = side > 0 ? Interval{std::max(prices.min, turning), prices.max}
                              : Interval{prices.min, std::min(prices.max, turning)};
        }
    }
}

/// From the first to the last run of steps that are not `closed`. One that is shorter than a row is only the
/// instant at which the price jumps.
std::optional<Interval> timesOfRuns(const StepTree& steps, const std::vector<bool>& closed) {
    std::optional<Interval> times;
    Series runs = Series::Zero(steps.size());
    for (int k = 0; k < steps.size(); ++k) {
        if (closed[static_cast<std::size_t>(k)])
            continue;
        runs[k] = steps[k].length + (steps[k].parent < 0 ? 0 : runs[steps[k].parent]);
        if (const Interval own{roundToDigits(steps.timeAt(std::max(steps[k].end() - runs[k], 0.0)), 12),
                               steps.spanOf(k).max};
            runs[k] > 1 - tolerance::shortestStep)
            times = Interval{std::min(times.value_or(own).min, own.min),
                             std::max(times.value_or(own).max, own.max)};
    }
    return times;
}

/// Straight lines across the steps that are not `fixed`, level where they reach an end of their branch.
Series bridged(const StepTree& steps, Series price, const std::vector<bool>& fixed) {
    for (const Branch& branch : steps.branches()) {
        for (int first = branch.first, end = 0; first < branch.end; first = end + 1) {
            for (end = first; end < branch.end && !fixed[static_cast<std::size_t>(end)];)
                ++end;
            const double left = first > branch.first ? price[first - 1]
                                : end < branch.end   ? price[end]
                                                     : price.segment(first, end - first).mean();
            const double right = end < branch.end ? price[end] : left;
            for (int k = first; k < end; ++k)
                price[k] = std::lerp(left, right, (k - first + 1.0) / (end - first + 1));
        }
    }
    return price;
}

/// As when the oil is gone. Only markets with producers or consumers can tell, since others net their two
/// sides.
bool nothingTrades(const SchemeSolution& solution, int step) {
    const Market& market = solution.market();
    const Trades& trades = solution.trades;
    double flow = std::abs(market.supplyOnSteps[step]) +
                  market.offers.salesOn(step, trades.price[step], trades.outside[step]).abs().sum();
    for (const Group& group : market.groups)
        flow += group.size * std::abs(trades.demandOf(group.index)[step]);
    return !market.outside.parties.empty() && flow < tolerance::atRest * market.volume;
}

} // namespace

std::optional<NonUniquePrice> findNonUniquePrice(const SchemeSolution& solution,
                                                 const std::stop_token& stop) {
    const Market& market = solution.market();
    const Trades& answer = solution.trades;
    const StepTree& tree = *market.steps;
    const double noticeable = 2e-3 * market.priceLevel;
    Series middles = answer.price;
    Series least = answer.price;
    Series most = answer.price;
    std::vector<bool> closed(static_cast<std::size_t>(tree.size()), true);
    std::vector<bool> fixed = closed;
    std::vector<bool> unremarkable = closed;
    std::vector<Fields> fields;

    for (int k = 0; k < tree.size(); ++k) {
        // The quantity may stand a hair beside a flat part.
        const auto pricesOn = [&](const OfferCurve& curve) {
            const double hair = 1e-6 * market.volume;
            return Interval{curve.pricesAt(answer.outside[k] - hair).min,
                            curve.pricesAt(answer.outside[k] + hair).max};
        };
        const auto answersThePrice = [&](const Group& group) {
            return solution.ratesOn(group.index, k).interior > 1e-3;
        };
        if (pricesOn(market.offers.offerOn(k)).width() < noticeable)
            continue;
        // The grid's blur leaves a trace of sellers long after the goods are gone. They have no say in the
        // price.
        const bool idle = nothingTrades(solution, k);
        if (!idle && std::ranges::any_of(market.groups, answersThePrice))
            continue;
        for (const bool first = fields.empty(); const Group& group : market.groups)
            if (first && group.size > 0)
                fields.push_back(replay(solution, group.index, stop));
        // The middle is taken as if there were no band, so that one which does not bind changes nothing.
        Interval prices = pricesOn(market.offers.responseOn(k));
        if (const Interval atZero = market.offers.responseOn(k).pricesAt(0); idle && atZero.width() > 0)
            prices = atZero;
        for (const Fields& own : fields)
            narrowBy(market.group(own.group), own, k, idle, prices);
        const Interval allowed{std::max(prices.min, market.outside.band.min),
                               std::min(prices.max, market.outside.band.max)};
        if (allowed.width() < noticeable)
            continue;
        least[k] = allowed.min;
        most[k] = allowed.max;
        closed[static_cast<std::size_t>(k)] = false;
        if (idle && std::isfinite(std::min(std::abs(allowed.min), std::abs(allowed.max)))) {

            middles[k] =
                std::isfinite(allowed.min) ? allowed.min : allowed.max; // Where the first buyer would return.
            continue;
        }
        unremarkable[static_cast<std::size_t>(k)] = false;
        if (prices.width() < 2 * market.highestPrice)
            middles[k] = std::clamp(prices.centre(), allowed.min, allowed.max);
        else
            fixed[static_cast<std::size_t>(k)] = false;
    }
    if ((least == most).all())
        return std::nullopt;
    const Series joined = bridged(tree, middles, fixed);
    const Series straight = bridged(tree, answer.price, closed);
    return NonUniquePrice{timesOfRuns(tree, unremarkable),
                          (least < most).cast<double>(),
                          {market.outside.withinBand(joined), market.outside.withinBand(straight),
                           joined.max(least).min(most), straight.max(least).min(most), middles}};
}

} // namespace mfg

#include "core/solve/semi_lagrangian/open_price.h"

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
void narrowBy(const Group& group, const Fields& fields, int step, Interval& prices) {
    const Grid& grid = group.grid;
    const TradeConstraints terms = group.constraintsOn(step);
    const Series next = valueAfter(*group.steps, fields, step);
    const double fading =
        std::exp(-grid.discount * grid.dt() * (*group.steps)[step].length / (group.centred ? 2 : 1));
    const double hair = 1e-4 * group.typicalRate;
    for (Eigen::Index i = 0; i < next.size(); ++i) {
        if (fields.density(step, i) * grid.dx() < 1e-7)
            continue;
        for (const double side : {-1.0, 1.0}) {
            const double rate = fields.control(step, i) + side * hair;
            const double place = static_cast<double>(i) + terms.inflowAt(rate) / group.ratePerCell(step);
            if (terms.allowed(rate) != rate || place < 0 || place >= static_cast<double>(next.size() - 1))
                continue;
            const auto cell = static_cast<Eigen::Index>(place);
            const double marginalValue = fading * (next[cell] - next[cell + 1]) / grid.dx();
            const double turning =
                (rate > 0 ? marginalValue * terms.efficiency : marginalValue / terms.efficiency) -
                group.impact.slope(rate - side * 0.99 * hair);
            prices = side > 0 ? Interval{std::max(prices.min, turning), prices.max}
                              : Interval{prices.min, std::min(prices.max, turning)};
        }
    }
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

} // namespace

std::optional<OpenPrice> findOpenPrice(const IterationLog& log, const std::stop_token& stop) {
    const Market& market = *log.market;
    const Iteration& answer = log.last();
    const StepTree& tree = *market.steps;
    const int steps = tree.size();
    const double noticeable = 2e-3 * market.priceLevel;
    Series middles = answer.price;
    Series least = answer.price;
    Series most = answer.price;
    std::vector<bool> fixed(static_cast<std::size_t>(steps), true);
    FieldSet fields;
    std::optional<Interval> times;
    for (int k = 0; k < steps; ++k) {
        const OfferCurve& offer = market.outside.offerOn(tree[k].row);
        // The quantity may stand a hair beside a flat part.
        const double quantity = answer.trades.outside[k];
        Interval prices{offer.pricesAt(quantity - 1e-6 * market.volume).min,
                        offer.pricesAt(quantity + 1e-6 * market.volume).max};
        const auto answersThePrice = [&](const Group& group) {
            return group.size > 0 && answer.trades.free[static_cast<std::size_t>(group.index)][k] > 1e-3;
        };
        if (prices.width() < noticeable || std::ranges::any_of(market.groups, answersThePrice))
            continue;
        if (!fields)
            fields = replayAll(log, log.size() - 1, stop);
        for (const Group& group : market.groups)
            if (group.size > 0)
                narrowBy(group, *fields[group.index], k, prices);
        if (prices.width() < noticeable)
            continue;
        const Interval own{tree.timeAt(tree[k].place), tree.timeAt(tree[k].place + tree[k].length)};
        times =
            Interval{std::min(times.value_or(own).min, own.min), std::max(times.value_or(own).max, own.max)};
        least[k] = prices.min;
        most[k] = prices.max;
        if (prices.width() < 2 * market.highestPrice)
            middles[k] = prices.centre();
        else
            fixed[static_cast<std::size_t>(k)] = false;
    }
    if (!times)
        return std::nullopt;
    std::vector<bool> closed(fixed.size());
    for (int k = 0; k < steps; ++k)
        closed[static_cast<std::size_t>(k)] = least[k] == most[k];
    const Series joined = bridged(tree, middles, fixed);
    const Series straight = bridged(tree, answer.price, closed);
    return OpenPrice{*times,
                     {market.outside.withinBand(joined), market.outside.withinBand(straight),
                      joined.max(least).min(most), straight.max(least).min(most), middles}};
}

} // namespace mfg

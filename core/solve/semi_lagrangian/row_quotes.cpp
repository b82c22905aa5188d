#include "core/solve/semi_lagrangian/row_quotes.h"

#include "core/solve/semi_lagrangian/neighbours.h"
#include "core/solve/semi_lagrangian/spot_market.h"

namespace mfg {
namespace {

Quote quoteIn(const Outcome& outcome, const Series& fixedSupply, int step) {
    Quote quote{outcome.price[step]};
    for (Eigen::Index group = 0; const Series& rates : outcome.trades.groups)
        quote.rates[group++] = rates[step];
    for (Eigen::Index group = 0; const Series& shares : outcome.trades.free)
        quote.free[group++] = shares[step];
    quote.outside = outcome.trades.outside[step];
    quote.gap = outcome.demand[step] - fixedSupply[step] - quote.outside;
    return quote;
}

Quote between(const Quote& a, const Quote& b, double share) {
    const auto mix = [share]<class Value>(const Value& from, const Value& to) -> Value {
        return from + share * (to - from);
    };
    return {mix(a.price, b.price), mix(a.rates, b.rates), mix(a.gap, b.gap), 0, mix(a.free, b.free)};
}

class RowReader {
public:
    RowReader(const Market& working, const Outcome& onSteps, const Market& shown)
        : working_(working), onSteps_(onSteps), shown_(shown), spot_(shown) {}

    Quote operator()(int step) {
        const Neighbours steps(*working_.steps, working_.agents().centred, *shown_.steps, step);
        const Instant now{(*shown_.steps)[step].row, shown_.supply.atStarts[step]};
        const Reading first = readFrom(steps.before, now);
        if (steps.before == steps.after || (steps.later == 0 && steps.tooEarly == 0))
            return first.quote;
        const Reading second = readFrom(steps.after, now);

        // Where all is smooth the two readings' errors cancel. At a jump, the one that had to move less is
        // right.
        const double usual =
            std::min(changeAfter(steps.before - 1, steps.branch), changeAfter(steps.after, steps.branch)) +
            1e-9 * shown_.priceLevel;
        const double early = (1 - steps.later) / std::pow(std::max(first.misfit, 2 * usual), 4);
        const double late = steps.later / std::pow(std::max(second.misfit, 2 * usual), 4);
        double share = late / (early + late);
        if (steps.tooEarly > 0 && changeAfter(steps.before, steps.branch) <= 2 * usual)
            share = -steps.tooEarly;
        return settled(now, between(first.quote, second.quote, share), spot_.constraintsAt(now.row));
    }

private:
    struct Reading {
        Quote quote;
        double misfit; ///< How much the row differs from the step, as a change in price.
    };

    Quote settled(Instant now, const Quote& known, const std::vector<TradeConstraints>& before) {
        return shown_.postedPrice ? spot_.answered(now, (*shown_.postedPrice)[now.row], known, before)
                                  : spot_.cleared(now, known, before);
    }

    /// As a change in price.
    double changeAfter(int step, Branch branch) const {
        if (step < branch.first || step + 1 >= branch.end)
            return shown_.highestPrice;
        double change = std::abs(onSteps_.price[step + 1] - onSteps_.price[step]);
        for (int group = 0; const Series& rates : onSteps_.trades.groups)
            change += shown_.group(group++).curvature * std::abs(rates[step + 1] - rates[step]);
        return change;
    }

    Reading readFrom(int step, Instant instant) {
        const Quote known = quoteIn(onSteps_, working_.supply.onSteps, step);
        std::vector<TradeConstraints> before;
        for (const Group& group : working_.groups)
            before.push_back(group.constraintsOn(step));
        Reading reading{settled(instant, known, before), 0};
        reading.misfit = std::abs(reading.quote.price - known.price);
        const auto distance = [](double a, double b) { return a == b ? 0 : std::abs(a - b); };
        for (const Group& group : shown_.groups) {
            const TradeConstraints& then = before[static_cast<std::size_t>(group.index)];
            const TradeConstraints now = group.frictions.at(instant.row);
            reading.misfit +=
                group.curvature * (distance(reading.quote.rates[group.index], known.rates[group.index]) +
                                   distance(now.usage, then.usage) + distance(now.maxBuy, then.maxBuy) +
                                   distance(now.maxSell, then.maxSell));
        }
        return reading;
    }

    const Market& working_;
    const Outcome& onSteps_;
    const Market& shown_;
    SpotMarket spot_;
};

Outcome emptyOutcome(const Market& market, const std::vector<int>& wanted) {
    const Series zeros = Series::Zero(std::ssize(wanted));
    return {zeros, zeros, {std::vector<Series>(market.groups.size(), zeros), zeros}};
}

} // namespace

Outcome clearedOnRows(const Market& working, const Outcome& onSteps, const Market& shown,
                      const std::vector<int>& wanted) {
    Outcome outcome = emptyOutcome(shown, wanted);
    RowReader read(working, onSteps, shown);
    for (int row = 0; row < std::ssize(wanted); ++row) {
        const Quote quote = read(wanted[static_cast<std::size_t>(row)]);
        outcome.price[row] = quote.price;
        outcome.trades.outside[row] = quote.outside;
        for (const Group& group : shown.groups) {
            outcome.trades.groups[static_cast<std::size_t>(group.index)][row] = quote.rates[group.index];
            outcome.demand[row] += group.size * quote.rates[group.index];
        }
    }
    return outcome;
}

Outcome blendedOnRows(const Market& working, const Outcome& onSteps, const Market& shown,
                      const std::vector<int>& wanted) {
    Outcome outcome = emptyOutcome(shown, wanted);
    for (int row = 0; row < std::ssize(wanted); ++row) {
        const int step = wanted[static_cast<std::size_t>(row)];
        const Neighbours steps(*working.steps, working.agents().centred, *shown.steps, step);
        outcome.price[row] = steps.of(onSteps.price);
        outcome.trades.outside[row] = steps.of(onSteps.trades.outside);
        // Reading off the gap, and not the demand itself, opens none.
        outcome.demand[row] =
            shown.supply.atStarts[step] + steps.of(onSteps.demand) - steps.of(working.supply.onSteps);
        for (std::size_t group = 0; group < shown.groups.size(); ++group)
            outcome.trades.groups[group][row] = steps.of(onSteps.trades.groups[group]);
    }
    return outcome;
}

Series correctedPrice(const Market& market, const Outcome& onRows) {
    SpotMarket spot(market);
    return Series::NullaryExpr(onRows.price.size(), [&](Eigen::Index step) {
        const auto row = static_cast<int>(step);
        Quote known = quoteIn(onRows, market.supply.total, row);
        known.gap = 0;
        return spot
            .cleared({row, market.supply.total[row]}, known, spot.constraintsAt(row),
                     SpotMarket::Stuck::Barely)
            .price;
    });
}

} // namespace mfg

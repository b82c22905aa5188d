#include "core/solve/semi_lagrangian/row_quotes.h"

#include "core/solve/semi_lagrangian/spot_market.h"

namespace mfg {
namespace {

/// The two steps around a row, and the weight of the later.
struct Neighbours {
    int before;
    int after;
    double later;

    Neighbours(const Market& working, const Market& shown, int row) {
        const int steps = working.timeline.timeSteps;
        const double place = std::max(0.0, 1.0 * row * steps / shown.timeline.timeSteps -
                                               (working.agents().centred ? 0.5 : 0));
        before = std::min(static_cast<int>(place), steps - 1);
        after = std::min(before + 1, steps - 1);
        later = place - before;
    }

    double of(const Series& values) const {
        return values[before] + later * (values[after] - values[before]);
    }
};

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

    Quote operator()(int row) {
        const Neighbours steps(working_, shown_, row);
        const Reading first = readFrom(steps.before, row);
        const bool beforeAllSteps = row == 0 && working_.agents().centred;
        if (steps.before == steps.after || (steps.later == 0 && !beforeAllSteps))
            return first.quote;
        const Reading second = readFrom(steps.after, row);
        // Where all is smooth the two readings' errors cancel. At a jump, the one that had to move less is
        // right.
        const double usual =
            std::min(changeAfter(steps.before - 1), changeAfter(steps.after)) + 1e-9 * shown_.priceLevel;
        const double early = (1 - steps.later) / std::pow(std::max(first.misfit, 2 * usual), 4);
        const double late = steps.later / std::pow(std::max(second.misfit, 2 * usual), 4);
        double share = late / (early + late);
        if (beforeAllSteps && changeAfter(0) <= 2 * usual)
            share = -0.5;
        return settled(row, between(first.quote, second.quote, share), spot_.termsAt(row));
    }

private:
    struct Reading {
        Quote quote;
        double misfit; ///< How much the row differs from the step, as a change in price.
    };

    Quote settled(int row, const Quote& known, const std::vector<Terms>& before) {
        return shown_.postedPrice ? spot_.answered(row, (*shown_.postedPrice)[row], known, before)
                                  : spot_.cleared(row, known, before);
    }

    /// As a change in price.
    double changeAfter(int step) const {
        if (step < 0 || step + 1 >= onSteps_.price.size())
            return shown_.highestPrice;
        double change = std::abs(onSteps_.price[step + 1] - onSteps_.price[step]);
        for (int group = 0; const Series& rates : onSteps_.trades.groups)
            change += shown_.group(group++).curvature * std::abs(rates[step + 1] - rates[step]);
        return change;
    }

    Reading readFrom(int step, int row) {
        const Quote known = quoteIn(onSteps_, working_.supply.onSteps, step);
        std::vector<Terms> before;
        for (const Group& group : working_.groups)
            before.push_back(group.frictions.on(step));
        Reading reading{settled(row, known, before), 0};
        reading.misfit = std::abs(reading.quote.price - known.price);
        const auto distance = [](double a, double b) { return a == b ? 0 : std::abs(a - b); };
        for (const Group& group : shown_.groups) {
            const Terms& then = before[static_cast<std::size_t>(group.index)];
            const Terms now = group.frictions.at(row);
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

Outcome emptyOutcome(const Market& market) {
    const Series zeros = Series::Zero(market.timeline.timeSteps);
    return {zeros, zeros, {std::vector<Series>(market.groups.size(), zeros), zeros}};
}

} // namespace

Outcome clearedOnRows(const Market& working, const Outcome& onSteps, const Market& shown) {
    Outcome outcome = emptyOutcome(shown);
    RowReader read(working, onSteps, shown);
    for (int row = 0; row < shown.timeline.timeSteps; ++row) {
        const Quote quote = read(row);
        outcome.price[row] = quote.price;
        outcome.trades.outside[row] = quote.outside;
        for (const Group& group : shown.groups) {
            outcome.trades.groups[static_cast<std::size_t>(group.index)][row] = quote.rates[group.index];
            outcome.demand[row] += group.size * quote.rates[group.index];
        }
    }
    return outcome;
}

Outcome blendedOnRows(const Market& working, const Outcome& onSteps, const Market& shown) {
    Outcome outcome = emptyOutcome(shown);
    for (int row = 0; row < shown.timeline.timeSteps; ++row) {
        const Neighbours steps(working, shown, row);
        outcome.price[row] = steps.of(onSteps.price);
        outcome.trades.outside[row] = steps.of(onSteps.trades.outside);
        // Reading off the gap, and not the demand itself, opens none.
        outcome.demand[row] =
            shown.supply.total[row] + steps.of(onSteps.demand) - steps.of(working.supply.onSteps);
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
        return spot.cleared(row, known, spot.termsAt(row), SpotMarket::Stuck::Barely).price;
    });
}

} // namespace mfg

#include "core/solve/semi_lagrangian/rows.h"

#include "core/market/cancellation.h"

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
Series ratesBetween(const Series& before, const Series& after, double later, double cellsPerRate) {
    if (later == 1)
        return after;
    return Series::NullaryExpr(after.size(), [&](Eigen::Index i) {
        const double arriving = between(before, static_cast<double>(i) - before[i] * cellsPerRate);
        return arriving + later * (after[i] - arriving);
    });
}

/// Whoever rests, at a wall or a kink, goes on resting.
void shiftToMeet(Series& rates, const Series& mass, double demand, double typicalRate) {
    Series moving = (rates.abs() > 1e-9 * typicalRate).cast<double>();
    if ((moving * mass).sum() < 0.01)
        moving.setOnes();
    rates += moving * (demand - (rates * mass).sum()) / (moving * mass).sum();
}

} // namespace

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

void showOnRows(History& history, const History& working) {
    const Market& market = *history.market;
    const RowMap map = rowMapBetween(*working.market, market);
    // Reading off the gap, and not the demand itself, opens none.
    const auto demandOnRows = [&](const Series& demand) -> Series {
        return market.postedPrice ? map.follow(demand)
                                  : market.supply.total + map.blend(demand - working.market->supply.onSteps);
    };
    for (int n = history.size(); n < working.size(); ++n) {
        auto shown = std::make_shared<Iteration>(working[n]);
        for (Series* price : {&shown->trialPrice, &shown->price})
            *price = market.postedPrice ? *market.postedPrice : map.follow(*price);
        for (Series* demand : {&shown->trialDemand, &shown->demand})
            *demand = demandOnRows(*demand);
        shown->clearingResidual = std::max(market.postedPrice ? 0 : shown->clearingResidual,
                                           largestSize(shown->demand - market.supply.total));
        history.iterations.push_back(std::move(shown));
    }
    history.working = std::make_shared<const History>(working);
}

// Each row is written over one that has been read already, so a large grid needs no second set of fields.
Fields fieldsOnRows(const History& history, Fields fields, const Series& demand,
                    const std::stop_token& stop) {
    if (!history.working)
        return fields;
    const Group& fine = history.working->market->agents();
    const Grid& grid = history.market->agents().grid;
    const Lattice& lattice = *history.working->lattice;
    const RowMap map = rowMapBetween(*history.working->market, *history.market);
    const int inTime = fine.grid.timeSteps / grid.timeSteps;
    const int inSpace = fine.grid.spaceSteps / grid.spaceSteps;
    const Padding padding{fields.padding.left / inSpace, fields.padding.right / inSpace};
    const Coarsening nodes{inSpace, fields.padding.left % inSpace, grid.columns(padding)};
    const auto ownPart = [&](const auto& row) -> Series {
        return row.segment(lattice.padding.left - fields.padding.left, fields.value.cols());
    };

    Series before = fields.control.row(0);
    for (int row = 0; row <= grid.timeSteps; ++row) {
        throwIfStopped(stop);
        const int step = row * inTime;
        const Series fineDensity = fields.density.row(step);
        const Series density = nodes.gather(fineDensity);
        fields.density.row(row).head(nodes.count) = density;
        if (row == grid.timeSteps) {
            fields.value.row(row).head(nodes.count) = nodes.pick(ownPart(lattice.terminal));
            break;
        }
        fields.value.row(row).head(nodes.count) =
            nodes.pick(fields.value.row(step).transpose() -
                       (fine.centred ? fine.grid.dt() / 2 : 0) * ownPart(lattice.potentialAt(step)));

        const Series after = fields.control.row(step);
        const Series fineRates =
            ratesBetween(before, after, std::clamp(map.placeOf(row) - step + 1, 0.0, 1.0),
                         fine.grid.dt() / fine.grid.dx());
        before = fields.control.row(step + inTime - 1);
        Series rates = nodes.pick(fineRates);
        if (const double nobody = 1e-6 / grid.domain.width(); inSpace > 1)
            rates = (nodes.gather(fineRates * fineDensity) + nobody * rates) / (density + nobody);
        shiftToMeet(rates, density * grid.dx(), demand[row], fine.typicalRate);
        fields.control.row(row).head(nodes.count) = rates;
    }
    fields.padding = padding;
    fields.value.conservativeResize(grid.timeSteps + 1, nodes.count);
    fields.density.conservativeResize(grid.timeSteps + 1, nodes.count);
    fields.control.conservativeResize(grid.timeSteps, nodes.count);
    return fields;
}

Series onOtherSteps(const Series& price, int steps, bool centred) {
    const double half = centred ? 0.5 : 0;
    const double ratio = static_cast<double>(price.size()) / steps;
    return Series::NullaryExpr(steps, [&](Eigen::Index k) {
        return between(price, (static_cast<double>(k) + half) * ratio - half);
    });
}

} // namespace mfg

#include "core/analysis/experiments/random_supply.h"

#include "core/market/cancellation.h"
#include "core/market/large_field.h"
#include "core/market/quadrature.h"
#include "core/solve/response/forward_step.h"
#include "core/solve/search.h"

namespace mfg {
namespace {

/// Each agent's best reply to the price and to the value, both of which the formula gives. Nothing here knows
/// the supply, so the demand is a measurement.
class ExactSnapshot : public Snapshot {
public:
    ExactSnapshot(Series price, Series meanPrice, std::vector<Parabola> values, Series stretches)
        : price_(std::move(price)), meanPrice_(std::move(meanPrice)), values_(std::move(values)),
          stretches_(std::move(stretches)) {}

    const Parabola& valueAt(int step) const { return values_[static_cast<std::size_t>(step)]; }

    double rateAt(const Market& market, int step, double holdings) const {
        return market.agents()
            .impact.quadratic()
            ->bestTrade(-price_[step] - valueAt(step).slopeAt(holdings))
            .rate;
    }

    /// Where an agent's trades take it by the next step.
    double onward(int step, double holdings) const {
        return valueAt(step + 1).centre + stretches_[step] * (holdings - valueAt(step).centre);
    }

    Fields fields(const Market& market, const std::stop_token& stop) const override {
        const Grid& grid = market.agents().grid;
        const Padding padding = market.agents().padding();
        const int columns = grid.columns(padding);
        const Series holdings = grid.holdings(padding);
        Fields fields{padding, allocateField(grid.timeSteps + 1, columns),
                      allocateField(grid.timeSteps + 1, columns), allocateField(grid.timeSteps, columns)};
        carry(market, stop, [&](int k, const Population& agents, const Series& rates) {
            fields.value.row(k) = valueAt(k)(holdings);
            fields.density.row(k).setZero();
            fields.density.row(k).segment(agents.first(), agents.count()) = agents.mass() / grid.dx();
            if (k < grid.timeSteps)
                fields.control.row(k) = rates;
        });
        return fields;
    }

    Series meanPrice(const Market& /*market*/) const override { return meanPrice_; }

    Series demand(const Market& market, const std::stop_token& stop) const {
        Series mean(market.timeline.timeSteps + 1);
        carry(market, stop, [&](int k, const Population& agents, const Series& rates) {
            mean[k] = agents.mean(rates.data());
        });
        return mean.head(market.timeline.timeSteps);
    }

private:
    void carry(const Market& market, const std::stop_token& stop,
               const std::function<void(int, const Population&, const Series&)>& visit) const {
        const Group& group = market.agents();
        const Grid& grid = group.grid;
        const Series holdings = grid.holdings(group.padding());
        // The nodes' mean is a little off the density formula's, on which the price rests.
        Population start(static_cast<int>(holdings.size()));
        start.reset(group.initialMass, group.padding().left);
        Series move =
            Series::Constant(holdings.size(), (valueAt(0).centre - group.meanHoldings[0]) / grid.dx());
        start.steer(move, move[0]);
        start.advance(move.data());
        Population agents(group, group.padding());
        agents.reset(start.mass(), start.first());
        const GroupNoise noise(group, static_cast<int>(holdings.size()));
        Series rates;
        for (int k = 0; k < grid.timeSteps; ++k) {
            throwIfStopped(stop);
            rates = holdings.unaryExpr([&](double x) { return rateAt(market, k, x); });
            visit(k, agents, rates);
            move = holdings.unaryExpr([&](double x) { return onward(k, x) - x; }) / grid.dx();
            agents.steer(move, (valueAt(k + 1).centre - agents.mean(holdings.data())) / grid.dx());
            agents.advance(move.data(), noise.on(k));
        }
        visit(grid.timeSteps, agents, rates);
    }

    Series price_;
    Series meanPrice_;
    std::vector<Parabola> values_;
    Series stretches_;
};

/// What agents could save by trading a little more or less at each time and keeping the difference to the
/// end. It adds up the costs' own slopes along their paths, and so checks the value too. `surprises` is what
/// each step's news did to the value's slope, which nobody could have planned for.
double regretOf(const ExactSnapshot& behaviour, const Market& market, const Series& price,
                const Series& surprises) {
    const Group& group = market.agents();
    const Grid& grid = group.grid;
    Differentiator potential(group.potential);
    const Series offsets = grid.holdings() - group.meanHoldings[0];
    const double spread = std::sqrt((group.initialMass * offsets.square()).sum());
    double regret = 0;
    for (const double side : {-1, 1}) { // Everything is linear in holdings, so two agents stand for all.
        Series path = Series::Constant(grid.timeSteps + 1, behaviour.valueAt(0).centre + side * spread);
        for (int k = 0; k < grid.timeSteps; ++k)
            path[k + 1] = behaviour.onward(k, path[k]);
        double marginalCost = Differentiator(group.terminal)(path[grid.timeSteps]).slope;
        for (int k = grid.timeSteps - 1; k >= 0; --k) {
            marginalCost +=
                grid.dt() * potential((path[k] + path[k + 1]) / 2, grid.t(k) + grid.dt() / 2).slope;
            const double unused =
                group.impact.slope(behaviour.rateAt(market, k, path[k])) + price[k] + marginalCost;
            regret += grid.dt() * unused * unused / (4 * group.impact.quadratic()->curvature);
            marginalCost -= surprises[k];
        }
    }
    return regret;
}

} // namespace

ExactRandomMarket::ExactRandomMarket(std::shared_ptr<const Market> market, const SupplyRisk& risk,
                                     ClosedForm calm)
    : market_(std::move(market)), risk_(risk), calm_(std::move(calm)),
      impact_(market_->agents().impact.quadratic()->curvature), perGoods_(market_->timeline.timeSteps + 1),
      perDeviation_(Series::Zero(perGoods_.size())) {
    const Grid& grid = market_->agents().grid;
    Evaluator potential(market_->agents().potential);
    perGoods_[grid.timeSteps] = calm_.valueAt(grid.timeSteps).curvature;
    for (int k = grid.timeSteps - 1; k >= 0; --k) {
        const double curvature =
            Parabola::through(potential, grid.domain, grid.t(k) + grid.dt() / 2).curvature;
        perGoods_[k] = perGoods_[k + 1] + grid.dt() * curvature;
        perDeviation_[k] = risk_.remainder() * perDeviation_[k + 1] + risk_.goods() * perGoods_[k + 1] +
                           risk_.goodsTime() * curvature;
    }
}

Series ExactRandomMarket::goodsFrom(const Series& deviation) const {
    Series goods = Series::Zero(deviation.size() + 1);
    for (Eigen::Index k = 0; k < deviation.size(); ++k)
        goods[k + 1] = goods[k] + risk_.goods() * deviation[k];
    return goods;
}

SupplyPath ExactRandomMarket::along(const Series& deviation) const {
    const Eigen::Index steps = deviation.size();
    const double dt = market_->timeline.dt();
    const Series goods = goodsFrom(deviation);
    const Series spot = calm_.price() - impact_ * deviation;
    SupplyPath path{market_->supply.expected + deviation,
                    spot - (perGoods_ * goods).head(steps) - perDeviation_.head(steps) * deviation, spot};
    double foreseen = perGoods_[steps] * goods[steps];
    for (Eigen::Index k = steps - 1; k >= 0; --k) {
        foreseen += (perGoods_[k] - perGoods_[k + 1]) * (goods[k] + risk_.goodsTime() / dt * deviation[k]);
        path.foresightPrice[k] -= foreseen;
    }
    return path;
}

// The price is −c·Q less the mean agent's marginal cost. That is continuous between two shocks, so the
// trapezoid rule gives its mean.
Series ExactRandomMarket::meanPriceAlong(const Series& deviation) const {
    const Timeline& timeline = market_->timeline;
    const Series goods = goodsFrom(deviation);
    const Series supply =
        SupplyCurve(*market_->supplyCurve)
            .meansOver(timeline, tolerance::quadrature * market_->volume, halvingsOfAStep, {});
    const auto marginalCost = [&](int k, double then) {
        return calm_.valueAt(k).slope + perGoods_[k] * goods[k] + perDeviation_[k] * then;
    };
    return Series::NullaryExpr(timeline.timeSteps, [&](Eigen::Index row) {
        const auto k = static_cast<int>(row);
        return -market_->agents().impact.slope(supply[k] + risk_.goods() / timeline.dt() * deviation[k]) -
               (marginalCost(k, deviation[k]) + marginalCost(k + 1, risk_.remainder() * deviation[k])) / 2;
    });
}

// What the mean agent expects to pay beyond the calm market's cost is a quadratic form in (1, goods,
// deviation).
std::vector<Parabola> ExactRandomMarket::valuesAlong(const Series& deviation) const {
    const int steps = market_->timeline.timeSteps;
    const double dt = market_->timeline.dt();
    const Series goods = goodsFrom(deviation);
    const Eigen::Matrix3d nextState{{1, 0, 0}, {0, 1, risk_.goods()}, {0, 0, risk_.remainder()}};
    Eigen::Matrix3d extraCost{{0, calm_.valueAt(steps).slope, 0}, {0, perGoods_[steps] / 2, 0}, {0, 0, 0}};
    std::vector<Parabola> values(static_cast<std::size_t>(steps) + 1);
    const Parabola terminal = calm_.valueAt(steps);
    const double lastMean = terminal.centre + goods[steps];
    values.back() = {lastMean, terminal(lastMean), terminal.slopeAt(lastMean), terminal.curvature};
    for (int k = steps - 1; k >= 0; --k) {
        Parabola value = calm_.valueAt(k);
        const double supply = market_->supply.expected[k];
        const double coming = extraCost(2, 2) * risk_.shockSize() * risk_.shockSize();
        extraCost = (nextState.transpose() * extraCost * nextState).eval();
        // Over the step it pays −c·Q²/2 − slope·Q + V.
        extraCost += Eigen::Matrix3d{
            {coming, value.slope - calm_.valueAt(k + 1).slope - dt * perGoods_[k] * supply,
             -risk_.goods() * (value.slope + (impact_ + perDeviation_[k]) * supply)},
            {0, (perGoods_[k] - perGoods_[k + 1]) / 2, -risk_.goods() * perGoods_[k]},
            {0, 0, -risk_.goods() * (1 + risk_.remainder()) / 2 * (impact_ / 2 + perDeviation_[k])}};
        const Eigen::Vector3d state(1, goods[k], deviation[k]);
        value.centre += goods[k];
        value.value += state.dot(extraCost * state);
        value.slope += perGoods_[k] * goods[k] + perDeviation_[k] * deviation[k];
        values[static_cast<std::size_t>(k)] = value;
    }
    return values;
}

Solution ExactRandomMarket::solve(const SolveOptions& options) const {
    const auto search = [this](IterationLog& log, const SolveOptions& given) {
        const Series stretches = Series::NullaryExpr(market_->timeline.timeSteps, [this](Eigen::Index k) {
            return calm_.stretchDuring(static_cast<int>(k));
        });
        const Series deviation = market_->supply.deviation();
        const Series price = along(deviation).price;
        const auto snapshot = std::make_shared<const ExactSnapshot>(price, meanPriceAlong(deviation),
                                                                    valuesAlong(deviation), stretches);
        recordSnapshot(log, price, snapshot->demand(*market_, given.stop), snapshot, given);
        Series surprises = deviation;
        surprises.tail(deviation.size() - 1) -= risk_.remainder() * deviation.head(deviation.size() - 1);
        surprises *= perDeviation_.head(deviation.size());
        const Series centres = Series::NullaryExpr(deviation.size() + 1, [&](Eigen::Index k) {
            return snapshot->valueAt(static_cast<int>(k)).centre;
        });
        const bool cleared =
            log.last().clearingResidual <
            std::max(market_->scenario.solver.tolerance.value(), 1e-9 * market_->agents().typicalRate());
        return SearchResult{{.reason = cleared ? StopReason::Converged : StopReason::AgentsEscape,
                             .exploitability = regretOf(*snapshot, *market_, price, surprises)},
                            centres};
    };
    return solveBy(search, market_, options);
}

Outlook ExactRandomMarket::outlook(const std::stop_token& stop) const {
    Outlook outlook{along(market_->supply.deviation()).foresightPrice, calm_.price(), {}};
    for (const Series& deviation : deviationsOfTheFan(risk_, market_->timeline, stop))
        outlook.fan.push_back(along(deviation));
    return outlook;
}

std::optional<ExactRandomMarket> ExactRandomMarket::of(const std::shared_ptr<const Market>& market,
                                                       const std::stop_token& stop) {
    if (!market->risk || market->beyondThePaper() || !market->agents().isOpen() ||
        !market->agents().impact.quadratic())
        return std::nullopt;
    std::optional<ClosedForm> calm = ClosedForm::of(*market, stop);
    return calm ? std::optional(ExactRandomMarket(market, *market->risk, std::move(*calm))) : std::nullopt;
}

std::vector<Series> deviationsOfTheFan(const SupplyRisk& risk, const Timeline& timeline,
                                       const std::stop_token& stop) {
    std::vector<Series> deviations(static_cast<std::size_t>(std::clamp(300'000 / timeline.timeSteps, 1, 30)));
    for (int n = 0; Series & deviation : deviations)
        deviation = risk.deviationAfter(risk.drawShocks({CounterRng::Use::Fan, n++}, stop));
    return deviations;
}

} // namespace mfg

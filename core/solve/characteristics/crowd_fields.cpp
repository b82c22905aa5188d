#include "core/solve/characteristics/crowd_fields.h"

#include "core/market/between_nodes.h"
#include "core/market/cancellation.h"
#include "core/market/large_field.h"
#include "core/market/quadrature.h"
#include "core/scenario/limits.h"
#include "core/solve/characteristics/density_table.h"
#include "core/solve/characteristics/fan.h"
#include "core/solve/characteristics/hermite.h"
#include "core/solve/characteristics/smooth_costs.h"
#include "core/solve/semi_lagrangian/replay.h"

namespace mfg::characteristics {
namespace {

/// The fractional index of the path through each of some rising holdings, and the reverse.
Series pathsThrough(const Series& front, const Series& holdings) {
    Series paths(holdings.size());
    interpolateHermite(front, indices(front.size()), risingSlopesByIndex(front).inverse(), holdings, paths);
    return paths;
}

Series holdingsOn(const Series& front, const Series& paths) {
    Series holdings(paths.size());
    interpolateHermite(indices(front.size()), front, risingSlopesByIndex(front), paths, holdings);
    return holdings;
}

/// Where agents who start evenly spaced over the window are at each time, and how far any path from the
/// window, whenever it starts, leaves it.
struct Flow {
    std::vector<Series> markers;
    Interval reach;
};

Flow followMarkers(const Fan& fan, Interval window, const std::stop_token& stop) {
    const Series& first = fan.moments.front().front.holdings;
    Flow flow{{}, window};
    Series paths = pathsThrough(first, Series::LinSpaced(first.size(), window.min, window.max));
    Series outermost = paths(Eigen::seq(0, paths.size() - 1, first.size() - 1));
    for (const Fan::Moment& moment : fan.moments) {
        throwIfStopped(stop);
        for (std::size_t n = moment.before.size(); n-- > 0;)
            for (Series* carried : {&paths, &outermost})
                *carried =
                    pathsThrough(moment.before[n].later, holdingsOn(moment.before[n].earlier, *carried));
        const Series& front = moment.front.holdings;
        flow.markers.push_back(holdingsOn(front, paths));
        const Series ends = holdingsOn(front, outermost);
        flow.reach = {std::min(flow.reach.min, ends[0]), std::max(flow.reach.max, ends[1])};
        outermost =
            pathsThrough(front, Eigen::Array2d(std::min(ends[0], window.min), std::max(ends[1], window.max)));
    }
    return flow;
}

/// Puts the initial density where the markers have carried it.
class DensityCarrier {
public:
    DensityCarrier(const Market& market, const DensityPoints& density, Series holdings)
        : grid_(market.agents().grid), density_(density), initial_(market), holdings_(std::move(holdings)) {}

    void fill(const Series& markers, Eigen::Ref<Series>&& row) {
        if (!sampleAtNodes(markers, row))
            shareAmongNodes(markers, row);
    }

private:
    /// m(x, t) = m(y, 0)·∂y/∂x. False if the nodes are too far apart to show the population's mass.
    bool sampleAtNodes(const Series& markers, Eigen::Ref<Series> row) {
        const double slack = 1e-9 * grid_.dx();
        const auto first =
            std::lower_bound(holdings_.begin(), holdings_.end(), markers[0] - slack) - holdings_.begin();
        const auto count =
            std::upper_bound(holdings_.begin(), holdings_.end(), markers[markers.size() - 1] + slack) -
            holdings_.begin() - first;
        if (count < 8)
            return false;
        const Series starts = Series::LinSpaced(markers.size(), grid_.domain.min, grid_.domain.max);
        const Series spacing = risingSlopesByIndex(markers);
        const Series squeeze = (starts[1] - starts[0]) / spacing;
        Series origins(count);
        row.setZero();
        auto occupied = row.segment(first, count);
        interpolateHermite(markers, starts, squeeze, holdings_.segment(first, count), origins);
        interpolateHermite(markers, squeeze / density_.mass,
                           slopesByIndex(squeeze) / (spacing * density_.mass),
                           holdings_.segment(first, count), occupied);
        initial_.lookUp(origins);
        occupied = (occupied * origins).max(0);
        // A jump in the density may put up to one node's mass on the wrong side.
        const double mass = occupied.sum() * grid_.dx();
        const double heaviest = occupied.maxCoeff() * grid_.dx();
        return std::abs(mass - 1) < (heaviest < 0.02 ? std::max(1e-4, heaviest) : 1e-4);
    }

    void shareAmongNodes(const Series& markers, Eigen::Ref<Series> row) const {
        const auto intervals = static_cast<double>(markers.size() - 1);
        const Series places =
            holdingsOn(markers, (density_.holdings - grid_.domain.min) * (intervals / grid_.domain.width()));
        row.setZero();
        for (Eigen::Index n = 0; n < places.size(); ++n)
            BetweenNodes((places[n] - holdings_[0]) / grid_.dx(), row.size())
                .deposit(density_.shares[n] / grid_.dx(), row);
    }

    const Grid& grid_;
    const DensityPoints& density_;
    DensityTable initial_;
    Series holdings_;
};

std::optional<Padding> paddingFor(const Grid& grid, Interval reach) {
    const double left = std::ceil((grid.domain.min - reach.min) / grid.dx() - 1e-6);
    const double right = std::ceil((reach.max - grid.domain.max) / grid.dx() - 1e-6);
    if ((left + right + grid.columns()) * (grid.timeSteps + 1) > limits::gridNodes)
        return std::nullopt;
    return Padding{static_cast<int>(left), static_cast<int>(right)};
}

class CrowdSnapshot final : public Snapshot {
public:
    CrowdSnapshot(Marginals marginals, Series price, std::shared_ptr<const DensityPoints> density)
        : marginals_(std::move(marginals)), price_(std::move(price)), density_(std::move(density)) {}

    Fields fields(const Market& market, const std::stop_token& stop) const override {
        if (const std::optional<Fan> fan = traceFan(market, marginals_, stop)) {
            const Flow flow = followMarkers(*fan, market.agents().grid.domain, stop);
            if (const std::optional<Padding> padding = paddingFor(market.agents().grid, flow.reach))
                return sampled(market, *fan, flow, *padding, stop);
        }
        Fields rough = answerPrice(market.agents(), price_, stop);
        rough.standIn = true;
        return rough;
    }

    Series meanPrice(const Market& market) const override {
        SmoothCosts costs(market);
        SupplyCurve supply = *market.supplyCurve;
        const auto price = [&](double time) {
            return costs.clearingPrice(marginals_.at(time), marginals_.shares, supply(time));
        };
        const StepTree& steps = *market.rowsCutAtEvents;
        Series means(steps.size());
        for (int k = 0; k < steps.size(); ++k)
            means[k] = meanOverSpan(price, steps.spanOf(k), tolerance::quadrature * maxNorm(price_),
                                    halvingsOfAStep);
        return steps.meansOverRows(means, 0);
    }

private:
    Fields sampled(const Market& market, const Fan& fan, const Flow& flow, Padding padding,
                   const std::stop_token& stop) const {
        const Grid& grid = market.agents().grid;
        const int columns = grid.columns(padding);
        Fields result{padding, allocateField(grid.timeSteps + 1, columns),
                      allocateField(grid.timeSteps + 1, columns), allocateField(grid.timeSteps, columns)};
        const Series holdings = grid.holdings(padding);
        DensityCarrier carrier(market, *density_, holdings);
        SmoothCosts costs(market);
        Series slopes(columns);
        for (int k = 0; k <= grid.timeSteps; ++k) {
            throwIfStopped(stop);
            fan.moments[static_cast<std::size_t>(k)].front.sample(holdings, result.value.row(k).transpose(),
                                                                  slopes);
            carrier.fill(flow.markers[static_cast<std::size_t>(k)], result.density.row(k).transpose());
            if (k == grid.timeSteps)
                break;
            if (const QuadraticImpact* quadratic = market.agents().impact.quadratic())
                result.control.row(k) = (-price_[k] - quadratic->fee - slopes) * (1 / quadratic->curvature);
            else
                result.control.row(k) =
                    slopes.unaryExpr([&](double p) { return costs.bestTrade(-price_[k] - p).rate; });
        }
        return result;
    }

    Marginals marginals_;
    Series price_;
    std::shared_ptr<const DensityPoints> density_;
};

} // namespace

std::shared_ptr<const Snapshot> snapshotOf(Marginals marginals, Series price,
                                           std::shared_ptr<const DensityPoints> density) {
    return std::make_shared<const CrowdSnapshot>(std::move(marginals), std::move(price), std::move(density));
}

} // namespace mfg::characteristics

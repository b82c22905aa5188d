#include "core/analysis/accuracy/exact_price.h"

#include "core/analysis/accuracy/cost_shape.h"
#include "core/market/cancellation.h"
#include "core/market/initial_density.h"
#include "core/market/quadrature.h"
#include "core/solve/spot_market.h"

namespace mfg {
namespace {

/// The marginal value of a unit is what it saves of g and of V until the end, taken along mean holdings. All
/// groups may be given the same mean: where they share their curvatures, only the total moves the price.
class ExactPrice {
public:
    ExactPrice(const Market& market, const std::stop_token& stop)
        : market_(market), stop_(stop),
          refinement_(999 / market.timeline.timeSteps + 1), mesh_{market.timeline.horizon,
                                                                  refinement_ * market.timeline.timeSteps,
                                                                  market.timeline.discount} {
        for (const Group& group : market.groups)
            totalSize_ += group.size;
    }

    std::optional<Series> withLinearCosts() const { return priceOnRows(Series::Zero(mesh_.timeSteps + 1)); }

    std::optional<Series> withQuadraticCosts() const {
        const auto isQuadratic = [](const Group& group) { return group.impact.quadratic() != nullptr; };
        if (!std::ranges::all_of(market_.groups, isQuadratic) || !groupsShareCurvatures())
            return std::nullopt;
        double start = 0;
        for (const Group& group : market_.groups)
            start += group.size * measureDensity(market_, group.index).mean();
        const Series supply =
            SupplyCurve(*market_.supplyCurve).meansOver(mesh_, 1e-9 * market_.volume, halvingsOfAStep, stop_);
        if (market_.news)
            return market_.outside ? std::nullopt : withNews(start, supply);
        const Series mean = meanHoldings(start, supply);
        if (!market_.outside)
            return priceOnRows(mean);
        const std::optional<double> last = finalMeanWithResponse(mean[mesh_.timeSteps], supply);
        return last ? priceOnRows(Series::Constant(mean.size(), *last)) : std::nullopt;
    }

private:
    Series meanHoldings(double start, const Series& supply) const {
        Series mean = Series::Constant(mesh_.timeSteps + 1, start / totalSize_);
        for (int n = 0; n < mesh_.timeSteps; ++n)
            mean[n + 1] = mean[n] + mesh_.dt() * supply[n] / totalSize_;
        return mean;
    }

    /// After each news, the price for the supply that is then expected.
    std::optional<Series> withNews(double start, Series expected) const {
        const News& news = market_.news;
        const std::vector<Interval> spans = StepTree(mesh_).spans();
        std::vector<Series> surprises;
        for (std::size_t n = 0; n < news.forks.size(); ++n) {
            Series mean = Series::Zero(mesh_.timeSteps);
            for (const Fork::Outcome& outcome : news.forks[n].outcomes)
                mean += outcome.chance * news.forks[n].shockOver(outcome, spans, false);
            expected += mean;
            surprises.emplace_back(news.forks[n].shockOver(news.outcomeOn(news.shown, n), spans, false) -
                                   mean);
        }
        const std::vector<int> rows = market_.rows->rowsOf(news.shown);
        Series price(std::ssize(rows));
        std::optional<Series> present;
        for (int row = 0, known = 0; row < price.size(); ++row) {
            for (; known < (*market_.rows)[rows[static_cast<std::size_t>(row)]].known; present.reset())
                expected += surprises[static_cast<std::size_t>(known++)];
            if (!present)
                present = priceOnRows(meanHoldings(start, expected));
            if (!present)
                return std::nullopt;
            price[row] = (*present)[row];
        }
        return price;
    }

    static double curvatureOf(const Group& group, const Formula& cost, double time) {
        Evaluator evaluator(cost);
        return Parabola::through(evaluator, group.grid.domain, time).curvature;
    }

    bool groupsShareCurvatures() const {
        const Group& first = market_.agents();
        const auto shares = [&](const Group& group, Formula Group::*cost, double time) {
            const double own = curvatureOf(group, group.*cost, time) / group.impact.quadratic()->curvature;
            const double firsts = curvatureOf(first, first.*cost, time) / first.impact.quadratic()->curvature;
            return std::abs(own - firsts) <= 1e-9 * (own + firsts + 1 / mesh_.horizon);
        };
        return std::ranges::all_of(market_.groups, [&](const Group& group) {
            bool all = shares(group, &Group::terminal, 0);
            for (int k = 0; all && k < group.costs->potential.rows(); ++k)
                all = shares(group, &Group::potential, group.costs->times[k]);
            return all && group.potential.dependsOnTime() == first.potential.dependsOnTime();
        });
    }

    /// With V″ = 0 only the final mean matters, and a straight response makes it the root of a linear
    /// equation.
    std::optional<double> finalMeanWithResponse(double withoutResponse, const Series& supply) const {
        if (market_.outside.hasBand() || market_.outside.variesInTime() ||
            market_.agents().potential.dependsOnTime() ||
            std::abs(curvatureOf(market_.agents(), market_.agents().potential, 0)) * mesh_.horizon *
                    mesh_.horizon >
                1e-9 * market_.agents().curvature)
            return std::nullopt;
        const auto response = [&](double price) {
            return market_.offers.responseOn(0).quantitiesAt(price).min;
        };
        const double reach = 10 * market_.highestPrice;
        const double steepness = (response(reach) - response(0)) / reach;
        for (const OfferCurve::Point& knot : market_.offers.responseOn(0).knots())
            if (const double price = std::clamp(knot.price, -reach, reach);
                std::abs(response(price) - response(0) - steepness * price) > 1e-10 * steepness * reach ||
                std::abs(response(-reach) - response(0) + steepness * reach) > 1e-10 * steepness * reach)
                return std::nullopt;
        const auto outcomeOf = [&](double guess) {
            Series wanted = -supply - response(0);
            double slope = steepness;
            for (const Group& group : market_.groups) {
                const QuadraticImpact& impact = *group.impact.quadratic();
                const Series marginalValue =
                    marginalValueOf(group, Series::Constant(mesh_.timeSteps + 1, guess));
                wanted += group.size *
                          ((marginalValue.head(mesh_.timeSteps) + marginalValue.tail(mesh_.timeSteps)) / 2 -
                           impact.fee) /
                          impact.curvature;
                slope += group.size / impact.curvature;
            }
            return withoutResponse +
                   mesh_.horizon * (response(0) + steepness * wanted.mean() / slope) / totalSize_;
        };
        const double width = market_.agents().grid.domain.width();
        return outcomeOf(0) / (1 - (outcomeOf(width) - outcomeOf(0)) / width);
    }

    /// At each time of the mesh.
    Series marginalValueOf(const Group& group, const Series& mean) const {
        Evaluator terminal(group.terminal);
        Evaluator potential(group.potential);
        Parabola holding = Parabola::through(potential, group.grid.domain, 0);
        const double fading =
            mesh_.discountOver(mesh_.dt() / 2) * std::exp(-group.frictions.decay() * mesh_.dt() / 2);
        Series marginalValue(mean.size());
        marginalValue[mesh_.timeSteps] =
            -Parabola::through(terminal, group.grid.domain, mesh_.horizon).slopeAt(mean[mesh_.timeSteps]);
        for (int n = mesh_.timeSteps - 1; n >= 0; --n) {
            if (group.potential.dependsOnTime())
                holding = Parabola::through(potential, group.grid.domain, mesh_.t(n) + mesh_.dt() / 2);
            marginalValue[n] = fading * (fading * marginalValue[n + 1] -
                                         mesh_.dt() * holding.slopeAt((mean[n] + mean[n + 1]) / 2));
        }
        return marginalValue;
    }

    std::optional<Series> priceOnRows(const Series& mean) const {
        std::vector<Series> marginalValues;
        for (const Group& group : market_.groups)
            marginalValues.push_back(marginalValueOf(group, mean));
        SpotMarket spot(market_);
        const std::vector<Instant> instants = market_.shownInstants();
        Series price(market_.timeline.timeSteps);
        for (int row = 0; row < price.size(); ++row) {
            throwIfStopped(stop_);
            const auto demand = [&](double trial) {
                double sum = -market_.supply.total[row];
                for (const Group& group : market_.groups)
                    sum += group.size * group.tradeCostAt(row).bestRate(
                                            trial, marginalValues[static_cast<std::size_t>(group.index)]
                                                                 [Eigen::Index{row} * refinement_]);
                return sum;
            };
            // Where a range of prices clears the market, these are its two ends.
            const double far = 4 * market_.highestPrice;
            const std::optional<double> lowest =
                spot.priceFor(instants[static_cast<std::size_t>(row)], demand, -far);
            const std::optional<double> highest =
                spot.priceFor(instants[static_cast<std::size_t>(row)], demand, far);
            if (!lowest || !highest || *lowest == -far || *highest == far)
                return std::nullopt;
            price[row] = (*lowest + *highest) / 2;
        }
        return price;
    }

    const Market& market_;
    const std::stop_token& stop_;
    int refinement_;
    Timeline mesh_;
    double totalSize_ = 0;
};

} // namespace

std::optional<Series> exactPriceOf(const Market& market, const std::stop_token& stop) {
    try {
        CostShape shape = CostShape::Linear;
        for (const Group& group : market.groups)
            shape = std::max(shape, shapeOfCosts(group, stop));
        if (shape == CostShape::Other || !market.hasAgents() || !market.refillingGroups().empty())
            return std::nullopt;
        const ExactPrice exact(market, stop);
        const std::optional<Series> price =
            shape == CostShape::Linear ? exact.withLinearCosts() : exact.withQuadraticCosts();
        return price && price->allFinite() ? price : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt; // A formula that fails between the grid's points has no exact solution to offer.
    }
}

} // namespace mfg

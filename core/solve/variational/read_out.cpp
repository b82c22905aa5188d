#include "core/solve/variational/read_out.h"

#include "core/market/between_nodes.h"
#include "core/market/cancellation.h"
#include "core/solve/response/backward_step.h"
#include "core/solve/response/clearing_shift.h"

namespace mfg::variational {
namespace {

/// The barrier leaves a trace of mass everywhere. Below this share of the agents, a cell is empty.
constexpr double traceMass = 1e-10;

/// The value is found on cells this many times finer, which keeps interpolation from blurring it.
constexpr int valueRefinement = 4;

/// From the middles of the steps to the start of step `k`.
double atStepStart(int k, int steps, const std::function<double(int)>& middle) {
    if (k > 0)
        return (middle(k - 1) + middle(k)) / 2;
    const Series first =
        Series::NullaryExpr(std::min(steps, 4), [&](Eigen::Index n) { return middle(static_cast<int>(n)); });
    double start = first[0];
    if (steps > 1)
        start -= (first[1] - first[0]) / 2;
    if (steps > 3) {
        // The bend counts only as far as the next one bears it out, so a kink is not extrapolated.
        const double bend = first[0] - 2 * first[1] + first[2];
        const double next = 2 * (first[1] - 2 * first[2] + first[3]);
        start += std::clamp(bend, std::min(next, 0.0), std::max(next, 0.0)) / 2;
    }
    return start;
}

/// The price at which the agents of one step would take another supply than they do.
class InverseDemand {
public:
    InverseDemand(const Impact& impact, Series slopes, const Series& mass, double price, double supply)
        : impact_(impact), slopes_(std::move(slopes)), shares_(mass / mass.sum()) {
        // Where l′ is steep, the few agents that the barrier leads astray would otherwise set the price.
        const double mean = (slopes_ * shares_).sum();
        const double reach = 4 * std::sqrt(((slopes_ - mean).square() * shares_).sum());
        slopes_ = slopes_.max(mean - reach).min(mean + reach);
        base_ = price - clearingShift(impact_, slopes_, shares_, supply);
    }

    double operator()(double supply) const {
        return base_ + clearingShift(impact_, slopes_, shares_, supply);
    }

private:
    const Impact& impact_;
    Series slopes_;
    Series shares_;
    double base_;
};

Series refined(const Series& coarse) {
    return resampledEvenly(coarse, (coarse.size() - 1) * valueRefinement + 1);
}

Series onNodes(const Series& fine) {
    return Eigen::Map<const Series, 0, Eigen::InnerStride<valueRefinement>>(
        fine.data(), (fine.size() - 1) / valueRefinement + 1);
}

class MassSnapshot : public Snapshot {
public:
    MassSnapshot(std::shared_ptr<const Problem> problem, const Field& mass, PriceReadOut reading)
        : problem_(std::move(problem)), mass_((mass < traceMass).select(0, mass).cast<float>()),
          reading_(std::move(reading)) {}

    Fields fields(const Market& market, const std::stop_token& stop) const override {
        Field mass = mass_.cast<double>();
        mass.colwise() /= Series(mass.rowwise().sum());
        Fields fields{problem_->padding, Field(mass.rows(), mass.cols()), mass / market.agents().grid.dx(),
                      Field(problem_->steps(), mass.cols())};
        planBackward(market, fields, stop);
        meetDemand(mass, fields.control);
        return fields;
    }

    Series meanPrice(const Market& /*market*/) const override { return reading_.stepPrice; }

private:
    /// The best response to the price, with V by the trapezoidal rule. Unlike the multipliers and the fluxes,
    /// it means something where nobody is, and does not ripple.
    void planBackward(const Market& market, Fields& fields, const std::stop_token& stop) const {
        const Problem& problem = *problem_;
        const double dx = market.agents().grid.dx() / valueRefinement;
        const double dt = market.timeline.dt();
        Series value = refined(problem.terminal);
        Series move(value.size());
        Series halfPotential = refined(problem.potential.row(problem.steps())) / 2;
        BackwardStep step(market.agents().impact, dx, dt, static_cast<int>(value.size()));
        fields.value.row(problem.steps()) = problem.terminal;
        for (int k = problem.steps() - 1; k >= 0; --k) {
            throwIfStopped(stop);
            const Series nextValue = value + dt * halfPotential;
            halfPotential = refined(problem.potential.row(k)) / 2;
            step(reading_.stepPrice[k], {nextValue.data(), halfPotential.data(), value.data(), move.data()});
            fields.value.row(k) = onNodes(value);
            fields.control.row(k) = onNodes(move) * (dx / dt);
        }
    }

    /// The rates are means over steps, so those off the walls are shifted together to meet the demand at the
    /// step's start.
    void meetDemand(const Field& mass, Field& control) const {
        const int inner = problem_->cells() - 2;
        for (int k = 0; k < problem_->steps(); ++k)
            if (const double free = mass.row(k).segment(1, inner).sum(); free > 0.01)
                control.row(k).segment(1, inner) +=
                    (reading_.demand[k] - (control.row(k) * mass.row(k)).sum()) / free;
    }

    std::shared_ptr<const Problem> problem_;
    Eigen::Array<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> mass_;
    PriceReadOut reading_;
};

} // namespace

// The price is as rough as the supply, but the price at which a step's agents would take a fixed supply
// changes smoothly. So that is what is interpolated.
PriceReadOut readOutOf(const Market& market, const Problem& problem, const Point& point,
                       const std::stop_token& stop) {
    const Series excess = point.flux.rowwise().sum() * problem.ratePerMove() - problem.meanSupply;
    PriceReadOut reading{point.price / market.agents().grid.dx(), Series(problem.steps()),
                         market.supply.total + excess};
    const Field edgeMass = edgeMassOf(point.mass);
    std::vector<InverseDemand> prices;
    for (int k = 0; k < problem.steps(); ++k) {
        throwIfStopped(stop);
        prices.emplace_back(market.agents().impact, point.marginalValue.row(k) / market.agents().grid.dx(),
                            edgeMass.row(k), reading.stepPrice[k], problem.meanSupply[k]);
    }
    for (int k = 0; k < problem.steps(); ++k) {
        throwIfStopped(stop);
        reading.price[k] = atStepStart(k, problem.steps(), [&](int step) {
            return prices[static_cast<std::size_t>(step)](market.supply.total[k]);
        });
    }
    return reading;
}

std::shared_ptr<const Snapshot> snapshotOf(std::shared_ptr<const Problem> problem, const Point& point,
                                           PriceReadOut reading) {
    return std::make_shared<const MassSnapshot>(std::move(problem), point.mass, std::move(reading));
}

} // namespace mfg::variational

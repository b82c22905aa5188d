#include "core/analysis/accuracy/cost_shape.h"

#include "core/market/cancellation.h"

namespace mfg {
namespace {

constexpr double sameShape = 1e-11;

class ShapeTest {
public:
    explicit ShapeTest(const Group& group)
        : domain_(group.grid.domain), holdings_(group.grid.holdings(group.padding())) {}

    template <class Samples>
    CostShape operator()(Evaluator& cost, const Samples& samples, double time) const {
        const Parabola fit = Parabola::through(cost, domain_, time);
        const double size = samples.abs().maxCoeff();
        if ((fit(holdings_) - samples).abs().maxCoeff() > sameShape * size)
            return CostShape::Other;
        for (const double windows : {-16.3, -4.1, -1.7, 1.3, 3.9, 15.7}) {
            const double x = domain_.centre() + windows * domain_.width();
            if (!(std::abs(fit(x) - cost.unchecked(x, time)) <=
                  sameShape * size * (1 + 4 * windows * windows)))
                return CostShape::Other;
        }
        if (std::abs(fit.curvature) * domain_.width() * domain_.width() <= sameShape * size)
            return CostShape::Linear;
        return fit.curvature > 0 ? CostShape::ConvexQuadratic : CostShape::Other;
    }

private:
    Interval domain_;
    Series holdings_;
};

} // namespace

Parabola Parabola::through(Evaluator& cost, Interval span, double time) {
    const double left = cost(span.min, time);
    const double middle = cost(span.centre(), time);
    const double right = cost(span.max, time);
    return {span.centre(), middle, (right - left) / span.width(),
            4 * (left - 2 * middle + right) / (span.width() * span.width())};
}

CostShape shapeOfCosts(const Group& group, const std::stop_token& stop) {
    const ShapeTest test(group);
    const SampledCosts& costs = *group.costs;
    Evaluator terminal(group.terminal);
    Evaluator potential(group.potential);
    CostShape shape = test(terminal, costs.terminal, group.grid.horizon);
    for (int k = 0; k < costs.potential.rows() && shape != CostShape::Other; ++k) {
        throwIfStopped(stop);
        shape = std::max(shape, test(potential, costs.potential.row(k).transpose(), costs.times[k]));
    }
    return shape;
}

} // namespace mfg

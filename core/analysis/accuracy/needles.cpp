#include "core/analysis/accuracy/needles.h"

namespace mfg {
namespace {

double tallestNeedleIn(const Fields& fields, double ratePerCell) {
    const auto atAWholeSpeed = [&](double rate) {
        const double cells = std::abs(rate) / ratePerCell;
        return cells > 0.5 && std::abs(cells - std::round(cells)) < 0.2;
    };
    Series tallest = Series::Zero(fields.control.rows());
    for (Eigen::Index k = 0; k < tallest.size(); ++k) {
        const auto m = fields.density.row(k);
        const double peak = m.maxCoeff();
        for (Eigen::Index i = 4; i + 4 < m.size(); ++i) {
            const Eigen::Index side = m[i - 2] > m[i + 2] ? -2 : 2;
            const double hill = m[i + side];
            const double height = m[i] - hill;
            const bool standsOnAHill = hill > 0.3 * peak && std::abs(hill - m[i + 2 * side]) < height / 2;
            if (height < hill && standsOnAHill && atAWholeSpeed(fields.control(k, i)))
                tallest[k] = std::max(tallest[k], height / hill);
        }
    }
    // Needles last. A real pile that moves passes through such a speed only now and then.
    std::sort(tallest.begin(), tallest.end());
    return tallest[tallest.size() * 3 / 4];
}

} // namespace

double tallestNeedle(const Solution& solution) {
    double tallest = 0;
    for (const Group& group : solution.log.solvedOn().groups)
        if (!group.constrained && group.size > 0) // Limits gather agents in real piles that move.
            tallest = std::max(tallest,
                               tallestNeedleIn(*solution.fields[group.index],
                                               group.grid.dx() * solution.log.solvedOn().gridSize.timeSteps /
                                                   group.grid.horizon));
    return tallest;
}

} // namespace mfg

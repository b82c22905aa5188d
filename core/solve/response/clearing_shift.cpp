#include "core/solve/response/clearing_shift.h"

#include <boost/math/tools/toms748_solve.hpp>

namespace mfg {

double clearingShift(const Impact& impact, const Eigen::Ref<const Series>& slopes,
                     const Eigen::Ref<const Series>& shares, double supply) {
    if (impact.quadratic())
        return (slopes * shares).sum() - impact.slope(supply);

    const ImpactTable& table = *impact.table();
    const auto excess = [&](double shift) {
        const auto rates =
            slopes.unaryExpr([&](double slope) { return table.bestTrade(slope - shift).rate; });
        return (rates * shares).sum() - supply;
    };

    // At the first shift everyone trades at least the supply, at the second at most.
    const Interval shifts{slopes.minCoeff() - table.slope(supply), slopes.maxCoeff() - table.slope(supply)};
    const double atMin = excess(shifts.min);
    const double atMax = excess(shifts.max);
    if (atMin <= 0 || atMax >= 0)
        return atMin <= 0 ? shifts.min : shifts.max;
    std::uintmax_t evaluations = 100;
    const auto narrow = [&](double low, double high) { return high - low <= 1e-14 * shifts.width(); };
    const auto root =
        boost::math::tools::toms748_solve(excess, shifts.min, shifts.max, atMin, atMax, narrow, evaluations);
    return (root.first + root.second) / 2;
}

} // namespace mfg
